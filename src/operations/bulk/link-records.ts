import { type Key, optionalKeyOf, type Row, parseValidKey } from '../../model/fields/keys.js';
import { type FormTexts, toFormTexts } from '../../model/fields/form-texts.js';
import type { Input, Link } from '../../model/schema/description.js';
import { inputForEnd } from '../../model/schema/inputs.js';
import { forEachPaced } from '../../store/paced.js';
import { pairKey, readStoredLinks } from '../../store/read/stored-links.js';
import type { Session } from '../../store/session.js';
import { type Problem, refuseIfAny } from '../../store/write/edit.js';
import type { OwnerLinkChange } from '../../store/write/save-links.js';
import { newRowDraft } from '../drafts/draft.js';
import { newRowId } from '../drafts/field-names.js';
import { validateRow } from '../validation/validate.js';

/** The changes that link or unlink records. An existing link keeps its payload, and is counted as `leftAlone`. */
export async function linkChanges(
  db: Session,
  { verb, link, targets, texts }: LinkTask,
  records: Row[],
): Promise<{ changes: OwnerLinkChange[]; leftAlone: number }> {
  const owners = new Map<Key | undefined, Row>();
  await forEachPaced(db, records, (record) => owners.set(optionalKeyOf(link.near.targetFields, record), record));
  const targetKeys = targets.map((target) => parseValidKey(link.far.targetFields, target));
  const stored = await readStoredLinks(db, link, records, targetKeys);
  const existing = new Set(stored.map(({ owner, target }) => pairKey(owner, target)));
  if (verb === 'unlink') {
    const removals = stored.map(({ owner, id, row }): OwnerLinkChange => ({
      owner: owners.get(owner),
      change: { action: 'remove', id, was: toFormTexts(link.payload, row), confirmed: false },
      at: {},
    }));
    return { changes: removals, leftAlone: records.length * targets.length - existing.size };
  }

  const far = inputForEnd(link, link.far);
  const changes: OwnerLinkChange[] = [];
  for (const target of targets) {
    const row = newRowDraft(link.identity === 'row' ? newRowId(target) : target, { ...texts, [far.name]: target });
    const problems: Problem[] = [];
    const change = await validateRow(link, db.viewer, row, {}, problems);
    refuseIfAny(problems);
    await forEachPaced(db, [...owners], ([key, owner]) => {
      const isItself = key === target && (link.join.symmetric || link.join.acyclic);
      if (change && !isItself && !existing.has(pairKey(key ?? '', target)))
        changes.push({ owner, change, at: { link } });
    });
  }
  return { changes, leftAlone: existing.size };
}

/** The bulk task that links the records to some targets, or unlinks them. */
export interface LinkTask {
  verb: 'link' | 'unlink';
  link: Link;
  targets: Key[];
  /** The payload that the page asks for. Every new link gets the same `texts`. */
  payload: Input[];
  texts: FormTexts;
}
