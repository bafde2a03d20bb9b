import { optionalKeyOf, type Row } from '../../model/fields/keys.js';
import { textsOf, type Texts } from '../../model/fields/texts.js';
import type { Input } from '../../model/schema/description.js';
import { isSubset } from '../../model/schema/joins.js';
import { lowered, shortened } from '../../model/schema/words.js';
import type { ReferencedNames } from '../../store/read/names.js';
import type { CellChange, Problem } from '../../store/write/edit.js';
import { emptyDraft, type Editable } from '../drafts/draft.js';
import { validateForm } from '../validation/validate.js';
import { overStored, type ReadLine } from './file.js';
import type { ReadColumn } from './file-columns.js';
import type { ImportRun } from './import-run.js';

/** Checks a line just as the form would be checked that said the same. It gives what would change. */
export async function checkRecord(
  { request, report }: ImportRun,
  line: ReadLine,
  editable: Editable,
  stored: Row | undefined,
): Promise<{ cells: CellChange[]; problems: Problem[] }> {
  const { model, rights } = editable;
  const [item, problems] = [line.number, [] as Problem[]];
  const given = model.inputs.filter(({ name }) => name in line.texts);
  const was = stored ? textsOf(given, stored) : {};
  const all = overStored(was, line);

  const texts: Texts = {};
  for (const input of given) {
    const text = all[input.name] ?? '';
    if (editable.inputs.includes(input)) texts[input.name] = text;
    else if (text === (was[input.name] ?? '')) continue;
    else if (!isSubset(input.fields, model.key))
      report.notes.add(`The column ${input.title} cannot be changed, and is ignored.`);
    else if (!stored) {
      const advice = model.softDelete ? 'Restore it if it has been deleted, or leave this' : 'Leave it';
      const message = `No ${lowered(model.title)} has this ${lowered(input.title)}. ${advice} empty to add one.`;
      problems.push({ at: { input, item }, message });
    }
  }
  const draft = { ...emptyDraft(), was, texts };
  const { edit, schemaProblems, problems: found } = await validateForm(request.context, draft, editable);
  const isChange = !stored || edit.cells.length > 0;
  // As on a form, a stored value that breaks a newer rule matters only once the record is changed.
  problems.push(...(isChange ? found : schemaProblems).map(({ at, message }) => ({ at: { ...at, item }, message })));
  if (isChange && !rights.can(model, stored ? 'edit' : 'create')) {
    const refusal = `You may not ${stored ? 'change' : 'add'} ${lowered(model.pluralTitle)}.`;
    problems.push({ at: { item }, message: rights.whyImpossible(model, 'create') ?? refusal });
  }
  return { cells: edit.cells, problems };
}

/** "job: Fitter → Lead, phone extension: 0042" */
export function cellsInWords(cells: CellChange[], isNew: boolean, columns: ReadColumn[]): string {
  const inWords = (input: Input, text = ''): string => {
    const directory = columns.find(({ column }) => column.input === input)?.lookup?.directory;
    return text === '' ? '(empty)' : shortened(directory?.labelOf(text) ?? text, 60);
  };
  return cells
    .filter(({ text }) => !isNew || text !== '')
    .map(
      ({ input, was, text }) =>
        `${lowered(input.title)}: ${isNew ? '' : `${inWords(input, was)} → `}${inWords(input, text)}`,
    )
    .join(', ');
}

/** Names the records that a stored one points at, as far as the file has columns for them. */
export function parentsOf(columns: ReadColumn[]): ReferencedNames {
  return (input, row) => {
    const key = optionalKeyOf(input.fields, row);
    const lookup = columns.find(({ column }) => column.input === input)?.lookup;
    return key === undefined || !lookup ? undefined : { key, label: lookup.directory.labelOf(key) };
  };
}
