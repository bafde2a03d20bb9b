// Linking, unlinking and deleting many records of a list at once.

import { createHash } from 'node:crypto';
import type { Linking } from '../binding/bulk-form.js';
import { newRowId } from '../binding/names.js';
import { validateRow } from '../binding/validate.js';
import { Sql } from '../dialects/sql.js';
import { keyOf, optionalKeyOf, rowOfKey, type Row } from '../fields/keys.js';
import { textsOf } from '../fields/texts.js';
import type { Model, Reference } from '../schema/description.js';
import { inputOf } from '../schema/inputs.js';
import { counted, lowered, numeral } from '../schema/words.js';
import { planDelete, tollOf } from '../store/read/delete-plan.js';
import { meetsCriteria, type Criteria } from '../store/read/records.js';
import { pairKey, readStoredLinks } from '../store/read/stored-links.js';
import { readRecords } from '../store/rows.js';
import type { Session } from '../store/session.js';
import { among } from '../store/sql/fragments.js';
import { countUpTo } from '../store/sql/select.js';
import { Refusal, refuseIfAny, type Problem } from '../store/write/edit.js';
import { withMirroredRows } from '../store/write/mirrors.js';
import type { OwnedChange } from '../store/write/save-links.js';
import { saveLinks } from '../store/write/save-many.js';
import type { Writer } from '../store/write/writer.js';

export interface BulkAction {
  model: Model;
  /** The ticked records, or all that meet the list's criteria. */
  records: Row[] | Criteria;
  /** Missing for a delete. */
  linking: Linking | undefined;
  /** For a delete: the foreign keys of the links that are to go too, although they would block it. */
  along: Reference[];
}

export interface BulkResult {
  /** How many links were added or removed, or how many records deleted. */
  count: number;
  /** Pairs that were as asked already. */
  leftAlone: number;
  /** Differs between two runs unless they are about the same records. */
  fingerprint: string;
}

/** It is one transaction and one entry in the history, and both are held in memory. */
const MAX_CHANGES = 100_000;

export function chosenBy(db: Session, { model, records }: BulkAction): Sql {
  return Array.isArray(records) ? among(model.key, records) : meetsCriteria(db, model, records);
}

export async function runBulkAction(writer: Writer, action: BulkAction): Promise<BulkResult> {
  const { db, journal } = writer;
  const { model, linking, along } = action;
  const where = chosenBy(db, action);
  const limit = Math.floor(MAX_CHANGES / Math.max(linking?.targets.length ?? 1, 1));
  if ((await countUpTo(db, model, where, limit + 1)) > limit) {
    throw new Refusal([
      { at: {}, message: `That is more than ${numeral(MAX_CHANGES)} changes at once. Narrow the list down first.` },
    ]);
  }
  const records = await readRecords(
    db,
    model,
    linking ? [...model.key, ...linking.link.near.targetFields] : model.fields,
    { where },
  );
  const keys = records.map((record) => keyOf(model.key, record)).sort();
  const toll = linking ? [] : tollOf(await planDelete(db, model, where, along));
  const fingerprint = createHash('sha256')
    .update(JSON.stringify([keys, toll, linking?.targets, linking?.texts]))
    .digest('base64url');

  if (!linking) {
    await writer.delete(model, await withMirroredRows(db, model, records), {}, along);
    journal.subject = { model: model.name };
    journal.summary = `deleted ${counted(records.length, model.title)}`;
    return { count: records.length, leftAlone: 0, fingerprint };
  }
  const { link, targets, verb } = linking;
  const { added, removed } = await saveLinks(writer, link, await linkChanges(db, linking, records));
  const count = added + removed;
  journal.summary = `${verb === 'link' ? 'added' : 'removed'} ${counted(count, 'link')} between ${lowered(model.pluralTitle)} and ${lowered(link.title)}`;
  return { count, leftAlone: Math.max(records.length * targets.length - count, 0), fingerprint };
}

/** A link that exists keeps its payload. */
async function linkChanges(
  db: Session,
  { verb, link, targets, payload, texts }: Linking,
  records: Row[],
): Promise<OwnedChange[]> {
  const owners = new Map(records.map((record) => [optionalKeyOf(link.near.targetFields, record), record]));
  const stored = await readStoredLinks(
    db,
    link,
    records,
    targets.map((target) => rowOfKey(link.far.targetFields, target)),
  );
  if (verb === 'unlink') {
    return stored.map(({ owner, id, row }) => ({
      owner: owners.get(owner),
      change: { action: 'remove', id, was: textsOf(link.payload, row), confirmed: false },
      at: {},
    }));
  }

  const existing = new Set(stored.map(({ owner, target }) => pairKey(owner, target)));
  const far = inputOf(link, link.far);
  const changes: OwnedChange[] = [];
  for (const target of targets) {
    const row = {
      id: link.editor === 'rows' ? newRowId(target) : target,
      was: undefined,
      texts: { ...texts, [far.name]: target },
      linked: true,
      confirmed: false,
    };
    const problems: Problem[] = [];
    const change = await validateRow(link, [...payload, far], row, {}, problems);
    refuseIfAny(problems);
    for (const [key, owner] of owners) {
      const isItself = key === target && (link.join.symmetric || link.join.acyclic);
      if (change && !isItself && !existing.has(pairKey(key ?? '', target)))
        changes.push({ owner, change, at: { link } });
    }
  }
  return changes;
}
