// The controls on an import's preview that fix a file's problems without editing the file: mapping a column to a field,
// correcting a misspelt name, and skipping a line.

import { joinAnd, lowerFirst, truncate } from '../../../model/schema/words.js';
import { MARKS_PREFIX, HIDDEN_LINES } from '../../../operations/import/choices.js';
import {
  findFileColumns,
  isMapped,
  type FileColumn,
  type MappedFile,
} from '../../../operations/import/columns/file-columns.js';
import { ImportReport } from '../../../operations/import/report/report.js';
import { headingsOf, type ImportRequest } from '../../../operations/import/request.js';
import { columnTitle, isLinkEnd, type SheetColumn } from '../../../operations/spreadsheets/columns.js';
import { foldName } from '../../../operations/spreadsheets/name-directory.js';
import { columnLetter, quoteCell, isFilled, cellText } from '../../../sheets/sheet.js';
import { distinct, groupBy } from '../../../util/collections.js';
import { correctionValue } from '../../binding/import-form.js';
import type { HiddenField } from '../cells.js';

interface Checkbox {
  label: string;
  value: string;
  checked: boolean;
}

export interface ImportFixes {
  /** The line number of the file's header. */
  header: number | undefined;
  columns: ColumnChoice[];
  /** Whether to expand the list of columns: there are errors, or a column was guessed, remapped or not understood. */
  needsALook: boolean;
  /** The corrections already made, and a suggestion for each unknown name that is close to a record's name. */
  corrections: Checkbox[];
  /** The missing records that the import could create: "job tags: “First aid” and “Welding”". */
  creatable: string[];
  warnings: { text: string; skip: Checkbox | undefined }[];
  /** The lines that the person has already chosen to skip. */
  skipped: Checkbox[];
  /** Column mappings that have no dropdown on the page, and so are posted back as hidden fields. */
  kept: HiddenField[];
}

/** One column of the file, with the dropdown that says what to read it as. */
interface ColumnChoice {
  name: string;
  letter: string;
  heading: string;
  sample: string;
  options: { value: string; label: string; selected: boolean }[];
}

/** A file may have thousands of columns. After this many, only columns that need a decision are listed. */
const ALWAYS_LISTED_COLUMNS = 60;
const MAX_LISTED_COLUMNS = 200;

export function buildImportFixes(request: ImportRequest, report: ImportReport | undefined): ImportFixes {
  const { mappings, skipped, corrections } = request.choices;
  const file = report?.file;
  const unknownNames = [...(report?.unknownNames.values() ?? [])];
  const hasError = ({ index }: FileColumn): boolean =>
    report?.errors.some(({ column }) => column?.split(' ')[0] === columnLetter(index)) === true;
  const known = headingsOf(request).columns;
  const layout = file?.allColumns ?? [];
  const needsDecision = (column: FileColumn): boolean =>
    !isMapped(column) || column.how === 'chosen' || hasError(column);
  const isInexact = (column: FileColumn): boolean =>
    column.heading !== '' && column.how !== 'exact' && !(isMapped(column) && column.holdsMarks);
  const columns = layout
    .filter((column) => column.index < ALWAYS_LISTED_COLUMNS || needsDecision(column))
    .slice(0, MAX_LISTED_COLUMNS)
    .flatMap((column) => (file && toColumnChoice(column, file, known, request)) ?? []);
  const selectedOptions = columns.flatMap(({ options }) => options.filter((option) => option.selected));
  const isInDropdown = (mapping: string): boolean =>
    selectedOptions.some(({ value }) => value === mapping) || mapsOnlyListedColumns(mapping, file);
  const creatable = unknownNames.filter(({ canBeCreated }) => canBeCreated);
  const skipCheckbox = (value: string, checked: boolean): Checkbox => ({
    value,
    checked,
    label: value === HIDDEN_LINES ? 'Leave out the hidden lines' : `Leave out line ${value}`,
  });
  const correction = ([written, meant]: [string, string], checked: boolean): Checkbox => ({
    label: `Read ${quoteCell(written)} as ${quoteCell(meant)}`,
    value: correctionValue([written, meant]),
    checked,
  });
  return {
    header: file?.sheet.header.number,
    columns,
    needsALook: (report?.errorCount ?? 0) > 0 || layout.some(isInexact),
    corrections: [
      ...corrections.map((pair) => correction(pair, true)),
      ...unknownNames.flatMap(({ text, suggestion }) =>
        suggestion === undefined ? [] : [correction([text, suggestion], false)],
      ),
    ],
    creatable: [...groupBy(creatable, ({ model }) => model)].map(
      ([model, names]) =>
        `${lowerFirst(model.pluralTitle)}: ${truncate(joinAnd(names.map(({ text }) => quoteCell(text))), 400)}`,
    ),
    warnings: (report?.warnings ?? []).map(({ text, skip: value }) => ({
      text,
      skip: value === undefined ? undefined : skipCheckbox(value, false),
    })),
    skipped: skipped.map((value) => skipCheckbox(value, true)),
    kept: mappings.filter((mapping) => !isInDropdown(mapping)).map((value) => ({ name: 'Map', value })),
  };
}

/** Whether every column that the mapping (`Heading=Field`) applies to is among those that are always listed. */
function mapsOnlyListedColumns(mapping: string, file: MappedFile | undefined): boolean {
  const heading = mapping.replace(/=[^=]*$/, '').trim();
  return !!file && findFileColumns(heading, file.allColumns).every(({ index }) => index < ALWAYS_LISTED_COLUMNS);
}

/** `known` are the columns that the model can import. Returns nothing for a file column that is entirely empty. */
function toColumnChoice(
  column: FileColumn,
  file: MappedFile,
  known: SheetColumn[],
  request: ImportRequest,
): ColumnChoice | undefined {
  const { index, heading, how } = column;
  const sampleCells = file.sheet.sample.map(({ cells }) => cells[index]).filter(isFilled);
  const sample = distinct(sampleCells.slice(0, 20).map(cellText));
  if (!heading && sample.length === 0 && how === 'unknown') return undefined;

  // A mapping refers to its column by heading if that is unique, and otherwise by letter.
  const letter = columnLetter(index);
  const sameHeading = file.allColumns.filter((other) => foldName(other.heading) === foldName(heading));
  const source = heading !== '' && sameHeading.length === 1 ? foldName(heading) : `@${letter}`;
  // In a column of "marks", the heading names a record and each cell says whether its row is linked to that record.
  const marksLabel = (other: SheetColumn): string => `${columnTitle(other)}: yes or no for ${quoteCell(heading)}`;
  const used = isMapped(column) ? column : undefined;
  const current = used ? `${used.holdsMarks ? MARKS_PREFIX : ''}${used.mapsTo.heading}` : '';
  const unusedLabel = how === 'unknown' ? 'Not understood' : 'Ignored';
  const currentLabel = used ? (used.holdsMarks ? marksLabel : columnTitle)(used.mapsTo) : unusedLabel;
  const isRemapped = how === 'chosen';
  const choices = [
    ...known.map((other) => ({ name: other.heading, label: columnTitle(other) })),
    ...known
      .filter((other) => heading && isLinkEnd(other, request))
      .map((other) => ({ name: MARKS_PREFIX + other.heading, label: marksLabel(other) })),
    { name: '', label: 'Ignore this column' },
  ].filter(({ name }) => isRemapped || !used || name !== current);
  const selected = isRemapped ? current : undefined;
  const options = [
    { value: '', label: isRemapped ? 'As its heading says' : currentLabel, selected: !isRemapped },
    ...choices.map(({ name, label }) => ({ value: `${source}=${name}`, label, selected: name === selected })),
  ];
  return { name: `Map.${letter}`, letter, heading, sample: truncate(sample.slice(0, 3).join(' · '), 60), options };
}
