import { optionalKeyOf, type Row } from '../../model/fields/keys.js';
import { toFormText } from '../../model/fields/form-texts.js';
import type { Link } from '../../model/schema/description.js';
import { readRecord } from '../../store/read/records.js';
import { streamStoredLinks } from '../../store/read/stored-links.js';
import { readRunnerFor } from '../../store/read/batches.js';
import { Refusal, type Conflict, type Edit, type LinkChange } from '../../store/write/edit.js';
import { maskedFields, withoutMasked } from '../../store/write/masks.js';
import { saveEdit, type SavedEdit } from '../../store/write/save.js';
import type { LinkChangeCounts } from '../../store/write/save-links.js';
import { saveLinks } from '../../store/write/save-many.js';
import type { Writer } from '../../store/write/writer.js';
import { mapSeries } from '../../util/collections.js';
import { TextSet } from '../../util/packed-collections.js';
import type { Editable } from '../drafts/draft.js';
import { copyRows } from './copy-rows.js';
import { toCellChanges, copiedInputs, type ExtraRelation, type Original } from './original.js';

/** What a Create page copies from. */
export interface Copy {
  original: Original;
  editable: Editable;
  /** The original's relations and `extras` that are ticked to be copied. */
  links: Link[];
  extras: ExtraRelation[];
}

/**
 * Saves a new record as a copy. Its form shows only a page of the original's links, so the edit says only how the copy
 * is to differ. All other links are read from the original and written here, a batch at a time.
 */
export async function saveCopy(writer: Writer, edit: Edit, copy: Copy): Promise<SavedEdit> {
  const { original, editable, links, extras } = copy;
  const { db } = writer;
  const { model } = edit;
  const source = await readRecord(db, model, original.key);
  const notOnForm = copiedInputs(editable).filter((input) => !editable.inputs.includes(input));
  // A client extension may show a mask in place of a value, and the copy must not store that mask.
  const masked = await maskedFields(db, model, [source]);
  const cells = [...edit.cells, ...toCellChanges(notOnForm, source)].filter(
    ({ input, text }) => !input.fields.some((field) => masked.includes(field)) || text !== toFormText(input, source),
  );
  const uncopiedLinks = edit.links.filter(({ link }) => !links.includes(link));
  const saved = await saveEdit(writer, { ...edit, cells, links: uncopiedLinks });
  const record = await readRecord(db.unscoped, model, saved.key);
  const linkCounts = await mapSeries(links, (link) =>
    copyLinks(writer, link, source, record, edit.links.find((own) => own.link === link)?.rows ?? []),
  );
  const copied = await mapSeries(extras, async (extra) => ({
    title: extra.reference.model.title,
    count: await copyRows(writer, extra, source, record),
  }));
  return { ...saved, links: [...linkCounts, ...saved.links], copied };
}

async function copyLinks(
  writer: Writer,
  link: Link,
  source: Row,
  owner: Row,
  changes: LinkChange[],
): Promise<LinkChangeCounts> {
  const { db, journal } = writer;
  const byId = new Map(changes.map((change) => [change.id, change]));
  const inputs = link.payload.filter((input) => db.viewer.canChange(link.join.model, input, true));
  const add = async (additions: LinkChange[]): Promise<number> => {
    const writes = additions.map((change) => ({ owner, change, at: { link, row: change.id }, stored: [] }));
    const { added } = await saveLinks(writer, link, writes);
    await journal.endPartIfFull();
    return added;
  };

  let added = 0;
  const seen = new TextSet();
  const key = optionalKeyOf(link.near.targetFields, source);
  for await (const stored of streamStoredLinks(readRunnerFor(db), link, key === undefined ? [] : [key])) {
    const rows = stored.map(({ row }) => row);
    const unmasked = await withoutMasked(db, link.join.model, inputs, rows);
    const additions: LinkChange[] = [];
    for (const { id, row } of stored) {
      if (seen.has(id)) continue;
      seen.add(id);
      const change = byId.get(id);
      if (change && change.action !== 'change') continue;
      const typed = change?.cells ?? [];
      const kept = unmasked.filter((input) => !typed.some((cell) => cell.input === input));
      additions.push({ action: 'add', id, cells: [...toCellChanges(kept, row), ...typed] });
    }
    added += await add(additions);
  }
  const lost = changes.filter(({ action, id }) => action === 'change' && !seen.has(id));
  const conflicts = lost.map(({ id }): Conflict => ({ kind: 'theyRemovedWhatYouChange', at: { link, row: id } }));
  if (conflicts.length > 0) throw new Refusal([], conflicts);
  added += await add(changes.filter(({ action }) => action === 'add'));
  return { link, added, removed: 0, changed: 0, reordered: false };
}
