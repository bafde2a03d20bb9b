import type { ContextRunner } from 'express-validator';
import { defaultText, type Texts } from '../fields/texts.js';
import type { Input, Link } from '../schema/description.js';
import { isEditable } from '../schema/inputs.js';
import type { CellChange, Edit, LinkChange, Place, Problem } from '../store/write/edit.js';
import { runAppRules } from './app-rules.js';
import { isTouched, type Draft, type Editable, type RowDraft } from './draft.js';
import { validateCell } from './validate-cell.js';

/** The app's rules run first, since what their sanitizers change is what gets validated and saved. */
export async function validateForm(
  draft: Draft,
  editable: Editable,
  rules: readonly ContextRunner[],
): Promise<{ edit: Edit; problems: Problem[] }> {
  const brokenRules = await runAppRules(rules, editable.model, draft);
  const { edit, problems } = await validateDraft(draft, editable);
  return { edit, problems: [...problems, ...brokenRules] };
}

/**
 * Reduces a draft to what the person changed, as values. Only changes are checked: a stored value that breaks a
 * newer rule does not keep anyone from editing the rest of its record.
 */
export async function validateDraft(
  draft: Draft,
  { model, key, inputs, links }: Editable,
): Promise<{ edit: Edit; problems: Problem[] }> {
  const problems = [...draft.problems];
  const edit: Edit = {
    model,
    key,
    cells:
      key === undefined
        ? await newCells(model.inputs, draft.texts, {}, problems, inputs)
        : await changedCells(inputs, draft.texts, draft.was, {}, problems),
    links: [],
  };
  for (const [link, { rows, hasBaseline }] of draft.links) {
    const changes: LinkChange[] = [];
    for (const row of rows) {
      const change = await validateRow(link, links.get(link) ?? [], row, { link, row: row.id }, problems);
      if (change) changes.push(hasBaseline ? change : overwriting(change));
    }
    if (changes.length > 0) edit.links.push({ link, rows: changes });
  }
  return { edit, problems };
}

/** An unticked row is not looked at, whatever it holds. */
export async function validateRow(
  link: Link,
  payload: Input[],
  row: RowDraft,
  at: Place,
  problems: Problem[],
): Promise<LinkChange | undefined> {
  const { id, was, texts, linked, confirmed } = row;
  if (!linked) return was && { action: 'remove', id, was, confirmed };
  if (!was) return { action: 'add', id, cells: await newCells(link.payload, texts, at, problems, payload) };
  if (!isTouched(link, row)) return undefined;
  const cells = await changedCells(payload, texts, was, at, problems);
  return cells.length > 0 ? { action: 'change', id, cells } : undefined;
}

/** A required input that is not among the `offered` ones is still missed, rather than left to fail in the database. */
async function newCells(
  all: Input[],
  texts: Texts,
  at: Place,
  problems: Problem[],
  offered: Input[],
): Promise<CellChange[]> {
  const cells: CellChange[] = [];
  for (const input of all.filter((candidate) => isEditable(candidate, true))) {
    if (!offered.includes(input) && (!input.required || input.fillsItself)) continue;
    const start = defaultText(input);
    const { cell, error } = await validateCell(input, texts[input.name] ?? start, start, true);
    if (error) problems.push({ at: { ...at, input }, message: error });
    if (cell) cells.push(cell);
  }
  return cells;
}

async function changedCells(
  inputs: Input[],
  texts: Texts,
  was: Texts,
  at: Place,
  problems: Problem[],
): Promise<CellChange[]> {
  const cells: CellChange[] = [];
  for (const input of inputs) {
    const text = texts[input.name];
    if (text === undefined || text === was[input.name]) continue;
    const { cell, error } = await validateCell(input, text, was[input.name], false);
    if (error) problems.push({ at: { ...at, input }, message: error });
    if (cell && cell.text !== cell.was) cells.push(cell);
  }
  return cells;
}

/** A program that posts no baseline has seen nothing to conflict with. What it fills in is what it wants. */
export function overwriting(change: LinkChange): LinkChange {
  if (change.action === 'remove') return change;
  return {
    ...change,
    cells: change.cells.map((cell) => (cell.text === cell.was ? cell : { ...cell, was: undefined })),
  };
}
