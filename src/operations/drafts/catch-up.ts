// A browser may bring back a form that has been saved. Its baseline then lags behind its own save:
// a row that it added would be added again, and a value that it changed would seem to be someone else's.

import type { Key } from '../../model/fields/keys.js';
import { defaultTexts, type Texts } from '../../model/fields/texts.js';
import type { Input, Link } from '../../model/schema/description.js';
import { inputOf } from '../../model/schema/inputs.js';
import type { CellChange, Edit, LinkChange } from '../../store/write/edit.js';
import type { LinkTally } from '../../store/write/save-links.js';
import { isTouched, type Draft, type RowDraft } from './draft.js';

/** What one submission of a form saved. */
export interface EarlierSave {
  edit: Edit;
  tallies: LinkTally[];
}

/**
 * How a form comes to be posted again. `asSent`: what it no longer has was taken back. `asShown`: it may lack what was
 * typed after it was shown. `reused`: a program posts one form many times, each time with another change.
 */
export type Return = 'asSent' | 'asShown' | 'reused';

/** Moves the baseline on, as if the form had been opened after that save. */
export function catchUp(draft: Draft, { edit, tallies }: EarlierSave, how: Return): void {
  const shown = edit.cells.filter(({ input }) => input.name in draft.was);
  Object.assign(draft.was, savedTexts(shown, draft, how));

  for (const { link, rows: changes } of edit.links) {
    const editor = draft.links.get(link);
    if (!editor?.hasBaseline) continue;
    const rows = new Map(editor.rows.map((row) => [row.id, row]));
    const newRows = [...(tallies.find((tally) => tally.link === link)?.newRows ?? [])];
    // Removals first, as they were written: a new row may have got the key of a removed one.
    for (const change of changes.toSorted((a, b) => Number(b.action === 'remove') - Number(a.action === 'remove'))) {
      if (change.action === 'add' && link.identity === 'row') adoptNewRow({ link, rows, how }, change, newRows);
      else catchUpRow({ link, rows, how }, change);
    }
    editor.rows = [...rows.values()];
  }
}

interface Editor {
  link: Link;
  rows: Map<Key, RowDraft>;
  how: Return;
}

function savedTexts(cells: CellChange[], { texts, was }: Pick<RowDraft, 'texts' | 'was'>, how: Return): Texts {
  const counting = cells.filter(({ input: { name } }) => how === 'asSent' || texts[name] !== was?.[name]);
  return Object.fromEntries(counting.map(({ input, text }) => [input.name, text]));
}

function catchUpRow({ link, rows, how }: Editor, change: LinkChange): void {
  const { id } = change;
  // A listbox posts nothing for what is not selected.
  const unselected = { id, was: undefined, texts: {}, linked: false, confirmed: false };
  const row = rows.get(id) ?? (link.editor === 'listbox' ? unselected : undefined);
  if (!row || (how !== 'asSent' && !isTouched(link, row))) return;
  if (change.action !== 'remove') {
    const was = { ...(row.was ?? defaultTexts(link.payload)), ...savedTexts(change.cells, row, how) };
    rows.set(id, { ...row, was });
  } else if (row.linked) rows.set(id, { ...row, was: undefined });
  else rows.delete(id);
}

/** A new row of a row list has only its place on the form, and another may have taken that. */
function adoptNewRow(
  { link, rows, how }: Editor,
  { id, cells }: { id: Key; cells: CellChange[] },
  unclaimed: NonNullable<LinkTally['newRows']>,
): void {
  const was = {
    ...defaultTexts(link.payload),
    ...Object.fromEntries(cells.map(({ input, text }) => [input.name, text])),
  };
  // A child is its own far end, and is known again by its name.
  const far = (link.children ? nameAmongPayload(link) : inputOf(link, link.far))?.name ?? '';
  const telling = how === 'reused' ? Object.keys(was) : [far];
  const same = [rows.get(id), ...rows.values()].find(
    (row) => row && !row.was && telling.every((name) => row.texts[name] === was[name]),
  );
  const place = unclaimed.findIndex(({ target }) => link.children !== undefined || target === was[far]);
  const [stored] = place < 0 ? [] : unclaimed.splice(place, 1);
  if (!stored || (!same && how !== 'asSent')) return;
  if (same) rows.delete(same.id);
  rows.set(stored.key, { texts: was, linked: false, confirmed: false, ...same, id: stored.key, was });
}

function nameAmongPayload({ payload, target }: Link): Input | undefined {
  return payload.find((input) => target.labels[0]?.includes(input)) ?? payload[0];
}
