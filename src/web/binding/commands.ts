// Without JavaScript, searching, paging, filling down, adding a row and moving a row each post the whole form and get
// it back, unsaved. The pressed button's value, its command, says which of these was asked for.

import type { Key } from '../../model/fields/keys.js';
import type { Input, Link } from '../../model/schema/description.js';
import type { RepostKind } from '../../operations/drafts/catch-up.js';
import type { Draft, RowDraft } from '../../operations/drafts/draft.js';
import { AS_SENT, stateField, COMMAND } from '../../operations/drafts/field-names.js';
import { zip } from '../../util/collections.js';
import { parsePageNumber, searchText, type PostedForm } from './posted-form.js';

type Verb = 'refresh' | 'page' | 'all' | 'add' | 'up' | 'down' | 'fill';

const MAX_SPARE_ROWS = 50;

export function commandFor(verb: Verb, link?: Link, argument: Key | number = ''): string {
  return link ? `${verb}:${link.formName}:${argument}` : verb;
}

/** Enter in a search box presses Save. So a form with a search that has not been run yet counts as a refresh. */
export function commandOf(form: PostedForm): string | undefined {
  return form.one(COMMAND) ?? (hasNewSearch(form) ? 'refresh' : undefined);
}

export function hasNewSearch(form: PostedForm): boolean {
  return form
    .withPrefix(stateField.searched(''))
    .some(([name, shown]) => searchText(form.one(name) ?? shown) !== shown);
}

export function applyCommand(draft: Draft, command: string): void {
  const [, verb, formName, argument = ''] = /^(\w+):(\w+):(.*)$/s.exec(command) ?? [];
  const [link, editor] = [...draft.links].find(([candidate]) => candidate.formName === formName) ?? [];
  if (!link || !editor) return;

  if (verb === 'page') editor.page = parsePageNumber(argument);
  if (verb === 'all') editor.addsAllMatches = true;
  if (verb === 'add') editor.spareRows = Math.min(editor.spareRows + 1, MAX_SPARE_ROWS);
  if (verb === 'fill' && link.identity === 'target') fillDown(link, editor.rows, argument);
  if (link.position && (verb === 'up' || verb === 'down')) moveRow(editor.rows, link.position, argument, verb);
}

/**
 * Copies the value of the first ticked row to the ticked rows below it. `argument` names the column. A script may add
 * the indexes of the rows that it means: `Ext:2,3,7`.
 */
function fillDown(link: Link, rows: RowDraft[], argument: string): void {
  const [name = '', indexes] = argument.split(':');
  const listed = indexes?.split(',').flatMap((index) => (index ? (rows[Number(index)] ?? []) : []));
  const [first, ...below] = (listed ?? rows).filter((row) => row.linked);
  const text = link.payload.some((input) => input.name === name) ? first?.texts[name] : undefined;
  if (text !== undefined) for (const row of below) row.texts[name] = text;
}

/** Moves a row up or down. The rows' existing positions are reused, so links that are not on the form keep theirs. */
function moveRow(rows: RowDraft[], position: Input, id: Key, direction: 'up' | 'down'): void {
  const ordered = sortByPosition(rows, position).filter((row) => row.linked);
  const step = direction === 'up' ? -1 : 1;
  const from = ordered.findIndex((row) => row.id === id);
  if (from < 0 || !ordered[from + step]) return;

  let previous: number | undefined;
  const positions = ordered.map((row) => {
    const own = positionOf(row.texts[position.name]);
    // Rows that tie, or have no position yet, get the next free one.
    previous = Number.isFinite(own) && (previous === undefined || own > previous) ? own : (previous ?? 0) + 1;
    return previous;
  });
  ordered.splice(from + step, 0, ...ordered.splice(from, 1));
  for (const [row, value] of zip(ordered, positions)) row.texts[position.name] = String(value);
}

/** Rows without a position come last. */
export function sortByPosition<T extends { texts: RowDraft['texts'] }>(rows: readonly T[], position: Input): T[] {
  const rank = (row: T): number => Math.min(positionOf(row.texts[position.name]), Number.MAX_SAFE_INTEGER);
  return rows.toSorted((a, b) => rank(a) - rank(b));
}

function positionOf(text = ''): number {
  return /^-?\d+$/.test(text) ? Number(text) : Infinity;
}

export function repostKindOf(form: PostedForm, accepted = ''): RepostKind {
  return form.has(AS_SENT) ? 'asSent' : accepted.includes('text/html') ? 'asShown' : 'reused';
}
