// Turns a draft into an edit, or into problems to show on the form. The app's rules run first, since what their
// sanitizers change is what gets validated and saved. stored-rules.ts runs them on changes that no form has shown.

import { defaultText, toFormText, type FormTexts } from '../../model/fields/form-texts.js';
import type { Rights } from '../../model/policies/rights.js';
import type { Input, Link, Model } from '../../model/schema/description.js';
import { formInputsOf, inputForEnd, isEditable, isSecret } from '../../model/schema/inputs.js';
import { readRecord } from '../../store/read/records.js';
import { toForeignKey } from '../../store/sql/links.js';
import type { CellChange, Edit, LinkChange, FormLocation, Problem } from '../../store/write/edit.js';
import type { OperationContext } from '../context.js';
import { emptyDraft, isTouched, type Draft, type Editable, type RowDraft } from '../drafts/draft.js';
import { runAppRules } from './app-rules.js';
import { validateCell, validateSecret } from './validate-cell.js';

/** What a child's rules see as the key of a parent that has none yet. They see the real key once it is stored. */
const NEW_PARENT = 'new';

export interface Validation {
  edit: Edit;
  problems: Problem[];
  /** Those of the problems that the schema found, rather than the app's rules. */
  schemaProblems: Problem[];
}

export async function validateForm(context: OperationContext, draft: Draft, editable: Editable): Promise<Validation> {
  const childProblems = await runChildRules(context, draft, editable);
  const ruleProblems = await runAppRules(context.app.rulesFor(editable.model), editable.model, draft);
  const { edit, problems } = await parseDraft(draft, editable);
  return { edit, problems: [...childProblems, ...problems, ...ruleProblems], schemaProblems: problems };
}

/** A child's own rules hold on its parent's form too. They see each changed row as the child's form would post it. */
async function runChildRules(context: OperationContext, draft: Draft, { model, key }: Editable): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const [link, { rows }] of draft.links) {
    const rules = link.children ? context.app.rulesFor(link.target) : [];
    const changed = rows.filter(
      (row) => rules.length > 0 && isTouched(link, row) && (row.linked || link.children?.areKept),
    );
    if (changed.length === 0) continue;
    const parent = key === undefined ? undefined : await context.read((db) => readRecord(db, model, key));
    const near = inputForEnd(link, link.near);
    const parentKey = parent ? toFormText(near, toForeignKey(link.near, parent)) : NEW_PARENT;
    for (const row of changed) {
      const texts: FormTexts = { ...row.texts, [near.name]: row.linked ? parentKey : '' };
      const broken = await runAppRules(rules, link.target, { ...emptyDraft(), texts });
      for (const { at, message } of broken.filter((problem) => !!parent || problem.at.input !== near))
        problems.push({ at: { link, row: row.id, input: link.payload.find((input) => input === at.input) }, message });
      for (const name of Object.keys(row.texts)) row.texts[name] = texts[name] ?? '';
    }
  }
  return problems;
}

/**
 * Reduces a draft to what the person changed, as values. Only changes are checked: a stored value that breaks a
 * newer rule does not keep anyone from editing the rest of its record.
 */
async function parseDraft(
  draft: Draft,
  { rights, model, key, inputs, copied = [] }: Editable,
): Promise<{ edit: Edit; problems: Problem[] }> {
  const problems = [...draft.problems];
  const check = { rights, model, at: {}, problems };
  const kept = copied.filter(({ input, text }) => draft.texts[input.name] === text);
  const typed = formInputsOf(model).filter((input) => !kept.some((cell) => cell.input === input));
  const cells =
    key === undefined
      ? [...kept, ...(await newCells(check, typed, inputs, draft.texts))]
      : await changedCells(check, inputs, draft.texts, draft.was);
  const edit: Edit = { model, key, cells, links: [] };
  for (const [link, { rows, hasBaseline }] of draft.links) {
    const changes: LinkChange[] = [];
    for (const row of rows.filter((posted) => isTouched(link, posted))) {
      const change = await validateRow(link, rights, row, { link, row: row.id }, problems);
      if (change) changes.push(hasBaseline ? change : withoutBaseline(change));
    }
    if (changes.length > 0) edit.links.push({ link, rows: changes });
  }
  return { edit, problems };
}

/** The change that one row of an editor asks for. The payload of an unticked row is ignored, whatever it holds. */
export async function validateRow(
  link: Link,
  rights: Rights,
  row: RowDraft,
  at: FormLocation,
  problems: Problem[],
): Promise<LinkChange | undefined> {
  const { id, was, texts, linked, confirmed, arrives } = row;
  if (!linked) return was && { action: 'remove', id, was, confirmed };
  if (was && !isTouched(link, row)) return undefined;
  const check = { rights, model: link.join.model, at, problems };
  const payload = link.payload.filter((input) => rights.canChangeRowInput(link, input, !was || row.isCopy === true));
  if (!was) return { action: 'add', id, cells: await newCells(check, link.payload, payload, texts) };
  const cells = await changedCells(check, payload, texts, was);
  if (arrives) return { action: 'move', id, cells };
  return cells.length > 0 ? { action: 'change', id, cells } : undefined;
}

/** The row whose cells are being checked, and the list that collects their problems. */
interface Check {
  rights: Rights;
  model: Model;
  at: FormLocation;
  problems: Problem[];
}

/** The values of a new row. A required input that the form did not offer is reported here, not left to the database. */
async function newCells(check: Check, all: Input[], offered: Input[], texts: FormTexts): Promise<CellChange[]> {
  const cells: CellChange[] = [];
  for (const input of all.filter((candidate) => isEditable(candidate, true))) {
    const isOffered = offered.includes(input);
    if (!isOffered && (!input.required || input.fillsItself || check.rights.isFilled(check.model, input))) continue;
    const start = isSecret(input) ? '' : defaultText(input);
    const cell = await checkCell(check, input, (isOffered ? texts[input.name] : undefined) ?? start, start, true);
    if (cell) cells.push(cell);
  }
  return cells;
}

async function changedCells(check: Check, inputs: Input[], texts: FormTexts, was: FormTexts): Promise<CellChange[]> {
  const cells: CellChange[] = [];
  for (const input of inputs) {
    const text = texts[input.name];
    if (text === undefined || text === was[input.name]) continue;
    const cell = await checkCell(check, input, text, was[input.name], false);
    if (cell && cell.text !== cell.was) cells.push(cell);
  }
  return cells;
}

async function checkCell(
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

/** Makes a change overwrite what is stored. A program that posts no baseline has seen nothing to conflict with. */
function withoutBaseline(change: LinkChange): LinkChange {
  if (change.action === 'remove') return change;
  const cells = change.cells.map((cell) => (cell.text === cell.was ? cell : { ...cell, was: undefined }));
  return { ...change, cells };
}
