// A browser may bring back a form that has been saved, just as it was sent. Its baseline then lags behind its own save:
// a row that it added would be added again, and a value that it changed would seem to be someone else's.

import type { Key } from '../fields/keys.js';
import { defaultTexts, type Texts } from '../fields/texts.js';
import type { Link } from '../schema/description.js';
import { inputOf } from '../schema/inputs.js';
import type { CellChange, Edit, LinkChange } from '../store/write/edit.js';
import type { LinkTally } from '../store/write/save-links.js';
import { isTouched, type Draft, type RowDraft } from './draft.js';

/** What one submission of a form saved. */
export interface EarlierSave {
  edit: Edit;
  tallies: LinkTally[];
}

/**
 * Moves the baseline on, as if the form had been opened after that save. In a browser, what the form no longer has was
 * taken back. But a program may post one form many times, each with another change, so for it only what it repeats counts.
 */
export function catchUp(draft: Draft, { edit, tallies }: EarlierSave, isFromBrowser: boolean): void {
  const shown = edit.cells.filter(({ input }) => input.name in draft.was);
  Object.assign(draft.was, savedTexts(shown, draft, isFromBrowser));

  for (const { link, rows: changes } of edit.links) {
    const editor = draft.links.get(link);
    if (!editor?.hasBaseline) continue;
    const rows = new Map(editor.rows.map((row) => [row.id, row]));
    const newRows = [...(tallies.find((tally) => tally.link === link)?.newRows ?? [])];
    for (const change of changes) {
      if (change.action === 'add' && link.editor === 'rows')
        adoptNewRow({ link, rows, isFromBrowser }, change, newRows);
      else catchUpRow({ link, rows, isFromBrowser }, change);
    }
    editor.rows = [...rows.values()];
  }
}

interface Editor {
  link: Link;
  rows: Map<Key, RowDraft>;
  isFromBrowser: boolean;
}

function savedTexts(
  cells: CellChange[],
  { texts, was }: Pick<RowDraft, 'texts' | 'was'>,
  isFromBrowser: boolean,
): Texts {
  const counting = cells.filter(({ input: { name } }) => isFromBrowser || texts[name] !== was?.[name]);
  return Object.fromEntries(counting.map(({ input, text }) => [input.name, text]));
}

function catchUpRow({ link, rows, isFromBrowser }: Editor, change: LinkChange): void {
  const { id } = change;
  // A listbox posts nothing for what is not selected.
  const unselected = { id, was: undefined, texts: {}, linked: false, confirmed: false };
  const row = rows.get(id) ?? (link.editor === 'listbox' ? unselected : undefined);
  if (!row || (!isFromBrowser && !isTouched(link, row))) return;
  if (change.action !== 'remove') {
    const was = { ...(row.was ?? defaultTexts(link.payload)), ...savedTexts(change.cells, row, isFromBrowser) };
    rows.set(id, { ...row, was });
  } else if (row.linked) rows.set(id, { ...row, was: undefined });
  else rows.delete(id);
}

/** A new row of a row list has only its place on the form, and another may have taken that. */
function adoptNewRow(
  { link, rows, isFromBrowser }: Editor,
  { id, cells }: { id: Key; cells: CellChange[] },
  unclaimed: NonNullable<LinkTally['newRows']>,
): void {
  const was = {
    ...defaultTexts(link.payload),
    ...Object.fromEntries(cells.map(({ input, text }) => [input.name, text])),
  };
  const far = inputOf(link, link.far).name;
  const telling = isFromBrowser ? [far] : Object.keys(was);
  const same = [rows.get(id), ...rows.values()].find(
    (row) => row && !row.was && telling.every((name) => row.texts[name] === was[name]),
  );
  const place = unclaimed.findIndex(({ target }) => target === was[far]);
  const [stored] = place < 0 ? [] : unclaimed.splice(place, 1);
  if (same && stored && rows.delete(same.id)) rows.set(stored.key, { ...same, id: stored.key, was });
}
