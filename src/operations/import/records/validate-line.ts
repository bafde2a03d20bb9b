// Validates one line of an imported file of records, and describes its changes for the preview.

import { optionalKeyOf, type Row } from '../../../model/fields/keys.js';
import { toFormTexts, type FormTexts } from '../../../model/fields/form-texts.js';
import type { Input, Model } from '../../../model/schema/description.js';
import { isSubset } from '../../../model/schema/joins.js';
import { lowerFirst, truncate } from '../../../model/schema/words.js';
import { formatLabel } from '../../../store/read/names.js';
import type { CellChange, Problem } from '../../../store/write/edit.js';
import { emptyDraft, type Editable } from '../../drafts/draft.js';
import type { NameDirectory } from '../../spreadsheets/name-directory.js';
import { validateForm } from '../../validation/validate.js';
import type { ScannedColumn } from '../columns/file-columns.js';
import type { ImportRun } from '../import-run.js';
import { applyLine, type ParsedLine } from '../parsing/import-file.js';

/** Validates an imported line as a form with the same values would be validated, and returns the cells that change. */
export async function validateLine(
  { request, report }: ImportRun,
  line: ParsedLine,
  editable: Editable,
  stored: Row | undefined,
): Promise<{ cells: CellChange[]; problems: Problem[] }> {
  const { model, rights } = editable;
  const item = line.number;
  const problems: Problem[] = [];
  const inputs = model.inputs.filter(({ name }) => name in line.texts);
  const was = stored ? toFormTexts(inputs, stored) : {};
  const wanted = applyLine(was, line);

  const texts: FormTexts = {};
  for (const input of inputs) {
    const text = wanted[input.name] ?? '';
    if (editable.inputs.includes(input)) texts[input.name] = text;
    else if (text === (was[input.name] ?? '')) continue;
    else if (!isSubset(input.fields, model.key))
      report.notes.add(`The column ${input.title} cannot be changed, and is ignored.`);
    else if (!stored) {
      const advice = model.softDelete ? 'Restore it if it has been deleted, or leave this' : 'Leave it';
      const message = `No ${lowerFirst(model.title)} has this ${lowerFirst(input.title)}. ${advice} empty to add one.`;
      problems.push({ at: { input, item }, message });
    }
  }
  const draft = { ...emptyDraft(), was, texts };
  const { edit, schemaProblems, problems: allProblems } = await validateForm(request.context, draft, editable);
  const isChange = !stored || edit.cells.length > 0;
  // As on a form, a stored value that breaks a newer rule matters only once the record is changed.
  for (const { at, message } of isChange ? allProblems : schemaProblems)
    problems.push({ at: { ...at, item }, message });
  if (isChange && !rights.can(model, stored ? 'edit' : 'create')) {
    const refusal = `You may not ${stored ? 'change' : 'add'} ${lowerFirst(model.pluralTitle)}.`;
    problems.push({ at: { item }, message: rights.whyImpossible(model, 'create') ?? refusal });
  }
  return { cells: edit.cells, problems };
}

/** Describes changed cells for the preview, as in "job: Fitter → Lead, phone extension: 0042". */
export function describeCells(cells: CellChange[], isNew: boolean, columns: ScannedColumn[]): string {
  const format = (input: Input, text = ''): string =>
    text === '' ? '(empty)' : truncate(findDirectory(columns, input)?.labelOf(text) ?? text, 60);
  const describe = ({ input, was, text }: CellChange): string =>
    `${lowerFirst(input.title)}: ${isNew ? '' : `${format(input, was)} → `}${format(input, text)}`;
  const listed = isNew ? cells.filter(({ text }) => text !== '') : cells;
  return listed.map(describe).join(', ');
}

/** Labels a stored record for the preview. A label can include a parent's name only if the file has that column. */
export function describeRecord(model: Model, record: Row, columns: ScannedColumn[]): string {
  return formatLabel(model, record, (input, row) => {
    const [key, directory] = [optionalKeyOf(input.fields, row), findDirectory(columns, input)];
    return key === undefined || !directory ? undefined : { key, label: directory.labelOf(key) };
  });
}

function findDirectory(columns: ScannedColumn[], input: Input): NameDirectory | undefined {
  return columns.find((column) => column.mapsTo.input === input)?.lookup?.directory;
}
