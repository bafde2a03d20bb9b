import { optionalKeyOf, type Key, type Row } from '../../model/fields/keys.js';
import { toFormText } from '../../model/fields/form-texts.js';
import type { Input, Link, Model } from '../../model/schema/description.js';
import { formatNumber } from '../../model/schema/words.js';
import { isSameValue } from '../../store/history/row-json.js';
import { pairKey, streamStoredLinks } from '../../store/read/stored-links.js';
import { readRunnerFor } from '../../store/read/batches.js';
import { Refusal, toRefusal, type CellChange } from '../../store/write/edit.js';
import type { OwnerLinkChange } from '../../store/write/save-links.js';
import { saveLinks, saveRecords } from '../../store/write/save-many.js';
import type { Writer } from '../../store/write/writer.js';
import { TextSet } from '../../util/packed-collections.js';
import { validateCell } from '../validation/validate-cell.js';

/** A bulk action holds all its records in memory. */
export const MAX_CHANGES = 100_000;

interface SetResult {
  changed: number;
  /** How many records or links had the value already. */
  leftAlone: number;
}

/** Sets one field to one value, on the records or on their links. */
export async function setValue(writer: Writer, model: Model, task: SetValueTask, records: Row[]): Promise<SetResult> {
  const { input, text = '', of: onLinks } = task;
  const { cell, error = '' } = await validateCell(input, text);
  if (!cell) throw new Refusal([{ at: { input }, message: error }]);
  if (onLinks) return setOnLinks(writer, onLinks, cell, records);
  const differing = records.filter(
    (record) =>
      toFormText(input, record) !== cell.text ||
      (!input.reference && cell.text === '' && !isSameValue(input.fields[0], record, cell.values)),
  );
  const changes = differing.map((stored) => ({ stored, cells: [cell], at: {} }));
  await saveRecords(writer, model, changes);
  return { changed: differing.length, leftAlone: records.length - differing.length };
}

async function setOnLinks(
  writer: Writer,
  { link, targets }: NonNullable<SetValueTask['of']>,
  cell: CellChange,
  records: Row[],
): Promise<SetResult> {
  const owners = new Map(records.map((record) => [optionalKeyOf(link.near.targetFields, record), record]));
  const changes: OwnerLinkChange[] = [];
  // A symmetric link is found from both its ends, and must be changed only once.
  const seen = new TextSet();
  const keys = [...owners.keys()].filter((key) => key !== undefined);
  for await (const links of streamStoredLinks(readRunnerFor(writer.db), link, keys)) {
    for (const { owner, id, row } of links.filter(({ target }) => targets.length === 0 || targets.includes(target))) {
      const [one = '', other = ''] = link.join.symmetric ? [owner, id].sort() : [owner, id];
      if (seen.has(pairKey(one, other))) continue;
      seen.add(pairKey(one, other));
      if (toFormText(cell.input, row) !== cell.text)
        changes.push({ owner: owners.get(owner), change: { action: 'change', id, cells: [cell] }, at: { link } });
    }
    if (changes.length > MAX_CHANGES) throw tooManyChanges();
  }
  await saveLinks(writer, link, changes);
  return { changed: changes.length, leftAlone: seen.size - changes.length };
}

export function tooManyChanges(): Refusal {
  return toRefusal(`That is more than ${formatNumber(MAX_CHANGES)} changes at once. Narrow the list down first.`);
}

/** The bulk task that sets one value on many records, or on their links. */
export interface SetValueTask {
  verb: 'set';
  input: Input;
  /** The name of the form control. */
  name: string;
  /** Missing until the person has been asked for the value. */
  text: string | undefined;
  /** Set where the value is payload. With no targets, it is set on all the records' links. */
  of?: { link: Link; targets: Key[] };
}
