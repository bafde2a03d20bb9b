import type { ContextRunner } from 'express-validator';
import { defaultText, type Texts } from '../../model/fields/texts.js';
import { Rights } from '../../model/policies/rights.js';
import type { Input, Link, Model } from '../../model/schema/description.js';
import { formInputsOf, isEditable, isSecret } from '../../model/schema/inputs.js';
import type { CellChange, Edit, LinkChange, Place, Problem } from '../../store/write/edit.js';
import { isTouched, type Draft, type Editable, type RowDraft } from '../drafts/draft.js';
import { runAppRules } from './app-rules.js';
import { validateCell } from './validate-cell.js';
import { validateSecret } from './validate-secret.js';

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
  { rights, model, key, inputs, copied = [] }: Editable,
): Promise<{ edit: Edit; problems: Problem[] }> {
  const problems = [...draft.problems];
  const check = { rights, model, at: {}, problems };
  const kept = copied.filter(({ input, text }) => draft.texts[input.name] === text);
  const typed = formInputsOf(model).filter((input) => !kept.some((cell) => cell.input === input));
  const edit: Edit = {
    model,
    key,
    cells:
      key === undefined
        ? [...kept, ...(await newCells(check, typed, inputs, draft.texts))]
        : await changedCells(check, inputs, draft.texts, draft.was),
    links: [],
  };
  for (const [link, { rows, hasBaseline }] of draft.links) {
    const changes: LinkChange[] = [];
    for (const row of rows.filter((one) => isTouched(link, one))) {
      const change = await validateRow(link, rights, row, { link, row: row.id }, problems);
      if (change) changes.push(hasBaseline ? change : overwriting(change));
    }
    if (changes.length > 0) edit.links.push({ link, rows: changes });
  }
  return { edit, problems };
}

/** An unticked row is not looked at, whatever it holds. */
export async function validateRow(
  link: Link,
  rights: Rights,
  row: RowDraft,
  at: Place,
  problems: Problem[],
): Promise<LinkChange | undefined> {
  const { id, was, texts, linked, confirmed, arrives } = row;
  if (!linked) return was && { action: 'remove', id, was, confirmed };
  if (was && !isTouched(link, row)) return undefined;
  const check = { rights, model: link.join.model, at, problems };
  const payload = link.payload.filter((input) => rights.canType(link, input, !was || row.isCopy === true));
  if (!was) return { action: 'add', id, cells: await newCells(check, link.payload, payload, texts) };
  const cells = await changedCells(check, payload, texts, was);
  if (arrives) return { action: 'move', id, cells };
  return cells.length > 0 ? { action: 'change', id, cells } : undefined;
}

interface Check {
  rights: Rights;
  model: Model;
  at: Place;
  problems: Problem[];
}

/** A required input that is not among the `offered` ones is still missed, rather than left to fail in the database. */
async function newCells(check: Check, all: Input[], offered: Input[], texts: Texts): Promise<CellChange[]> {
  const cells: CellChange[] = [];
  for (const input of all.filter((candidate) => isEditable(candidate, true))) {
    const isOffered = offered.includes(input);
    if (!isOffered && (!input.required || input.fillsItself || check.rights.isFilled(check.model, input))) continue;
    const start = isSecret(input) ? '' : defaultText(input);
    const cell = await checkedCell(check, input, (isOffered ? texts[input.name] : undefined) ?? start, start, true);
    if (cell) cells.push(cell);
  }
  return cells;
}

async function changedCells(check: Check, inputs: Input[], texts: Texts, was: Texts): Promise<CellChange[]> {
  const cells: CellChange[] = [];
  for (const input of inputs) {
    const text = texts[input.name];
    if (text === undefined || text === was[input.name]) continue;
    const cell = await checkedCell(check, input, text, was[input.name], false);
    if (cell && cell.text !== cell.was) cells.push(cell);
  }
  return cells;
}

async function checkedCell(
  { rights, at, problems }: Check,
  input: Input,
  text: string,
  was: string | undefined,
  isNew: boolean,
): Promise<CellChange | undefined> {
  const { cell, error } = await (isSecret(input)
    ? validateSecret(rights, input, text)
    : validateCell(input, text, was, isNew));
  if (error) problems.push({ at: { ...at, input }, message: error });
  return cell;
}

/** A program that posts no baseline has seen nothing to conflict with. What it fills in is what it wants. */
export function overwriting(change: LinkChange): LinkChange {
  if (change.action === 'remove') return change;
  return {
    ...change,
    cells: change.cells.map((cell) => (cell.text === cell.was ? cell : { ...cell, was: undefined })),
  };
}
