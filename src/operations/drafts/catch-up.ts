// A browser may bring back a form that it has already saved. The form's baseline then lags behind its own save: a row
// that it added would be added again, and a value that it changed would look like someone else's change.

import type { Key } from '../../model/fields/keys.js';
import { defaultTexts, type FormTexts } from '../../model/fields/form-texts.js';
import type { Input, Link } from '../../model/schema/description.js';
import { inputForEnd } from '../../model/schema/inputs.js';
import { postedShapeOf } from '../../model/schema/posted-shape.js';
import type { CellChange, Edit, LinkChange } from '../../store/write/edit.js';
import type { LinkChangeCounts } from '../../store/write/save-links.js';
import { isTouched, type Draft, type RowDraft } from './draft.js';

/** What one post of a form saved, as plain data. */
export interface SavedValues {
  texts: FormTexts;
  /** By the form name of each relation. */
  links: Partial<Record<string, { rows: SavedRow[]; newRows: NewRow[] }>>;
}

type SavedRow = Pick<LinkChange, 'action' | 'id'> & { texts: FormTexts };
type NewRow = NonNullable<LinkChangeCounts['newRows']>[number];

export function savedValuesOf({ cells, links }: Edit, linkCounts: LinkChangeCounts[]): SavedValues {
  const textsOf = (changed: CellChange[]): FormTexts =>
    Object.fromEntries(changed.map(({ input, text }) => [input.name, text]));
  const saved: SavedValues = { texts: textsOf(cells), links: {} };
  for (const { link, rows } of links)
    saved.links[link.formName] = {
      rows: rows.map((row) => ({ action: row.action, id: row.id, texts: 'cells' in row ? textsOf(row.cells) : {} })),
      newRows: linkCounts.find((counts) => counts.link === link)?.newRows ?? [],
    };
  return saved;
}

/**
 * How a form comes to be posted again.
 * - `asSent`: the browser kept all that was typed, so a saved change that the form no longer has was taken back.
 * - `asShown`: the browser may have lost what was typed after the form was shown.
 * - `reused`: a program posts one form many times, each time with another change.
 */
export type RepostKind = 'asSent' | 'asShown' | 'reused';

/** Moves a draft's baseline forward, as if the form had been opened after its earlier saves. */
export function catchUp(draft: Draft, earlierSaves: SavedValues[], how: RepostKind): void {
  // What the person has touched is judged by the form as it was posted, and not by a baseline that has moved since.
  const posted = { texts: draft.texts, was: { ...draft.was } };
  for (const { texts } of earlierSaves)
    for (const [name, text] of Object.entries(newBaseline(texts, posted, how)))
      if (name in draft.was) draft.was[name] = text;

  for (const [link, linkDraft] of draft.links) {
    const saves = earlierSaves.flatMap(({ links }) => links[link.formName] ?? []);
    if (saves.length === 0 || !linkDraft.hasBaseline) continue;
    const postedRows = new Map(linkDraft.rows.map((row) => [row.id, row]));
    const editor = { link, how, postedRows, rows: new Map(postedRows) };
    for (const { rows, newRows } of saves) {
      // Removals come first, as they did in the save: a new row may have got the key of a removed one.
      for (const change of rows.toSorted((a, b) => Number(b.action === 'remove') - Number(a.action === 'remove'))) {
        if (change.action === 'add' && link.identity === 'row') adoptNewRow(editor, change, newRows);
        else catchUpRow(editor, change);
      }
    }
    linkDraft.rows = [...editor.rows.values()];
  }
}

interface Editor {
  link: Link;
  postedRows: Map<Key, RowDraft>;
  rows: Map<Key, RowDraft>;
  how: RepostKind;
}

/** The saved values that become the baseline. Unless the form came back as sent, an untouched control stays untouched. */
function newBaseline(saved: FormTexts, { texts, was }: Pick<RowDraft, 'texts' | 'was'>, how: RepostKind): FormTexts {
  return Object.fromEntries(Object.entries(saved).filter(([name]) => how === 'asSent' || texts[name] !== was?.[name]));
}

function catchUpRow({ link, postedRows, rows, how }: Editor, change: SavedRow): void {
  const { id } = change;
  // A listbox posts nothing for what is not selected.
  const unselected = { id, was: undefined, texts: {}, linked: false, confirmed: false };
  const row = rows.get(id) ?? postedRows.get(id) ?? (postedShapeOf(link) === 'keys' ? unselected : undefined);
  // A row that `adoptNewRow` has given its key was posted as a new one.
  const posted = postedRows.get(id) ?? (row && { ...row, was: undefined });
  if (!row || !posted || (how !== 'asSent' && !isTouched(link, posted))) return;
  if (change.action !== 'remove') {
    const was = { ...(row.was ?? defaultTexts(link.payload)), ...newBaseline(change.texts, posted, how) };
    rows.set(id, { ...row, was });
  } else if (row.linked) rows.set(id, { ...row, was: undefined });
  else rows.delete(id);
}

/** Gives a row that the earlier save added its stored key. The form knows such a row only by its position. */
function adoptNewRow({ link, rows, how }: Editor, { id, texts }: SavedRow, unclaimed: NewRow[]): void {
  const was = { ...defaultTexts(link.payload), ...texts };
  // A link is recognised by its far end. A child has none, and is recognised by its name.
  const far = (link.children ? nameAmongPayload(link) : inputForEnd(link, link.far))?.name ?? '';
  const identifying = how === 'reused' ? Object.keys(was) : [far];
  const same = [rows.get(id), ...rows.values()].find(
    (row) => row && !row.was && identifying.every((name) => row.texts[name] === was[name]),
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
