// The controls with which a file is mended on its preview.

import { allOf, lowered, shortened } from '../../../model/schema/words.js';
import { AS_MARKS, HIDDEN_LINES } from '../../../operations/import/choices.js';
import { columnsCalled, isUsed, type FileColumn, type Reading } from '../../../operations/import/file-columns.js';
import { ImportReport } from '../../../operations/import/report.js';
import { headingsOf, type ImportRequest } from '../../../operations/import/request.js';
import { columnTitle, isEnd, type Column, type Target } from '../../../operations/spreadsheets/columns.js';
import { folded } from '../../../operations/spreadsheets/directory.js';
import { columnLetter, inQuotes, isFilled, shown } from '../../../sheets/sheet.js';
import { distinct, groupBy } from '../../../util/collections.js';
import { correctionValue } from '../../binding/import-form.js';
import type { HiddenField } from '../form/field-view.js';

interface Tick {
  label: string;
  value: string;
  checked: boolean;
}

export interface Mending {
  /** The number of the header's line. */
  header: number | undefined;
  columns: ColumnChoice[];
  /** Whether any column was guessed, chosen or not understood. */
  needsALook: boolean;
  /** Unknown names with the record that may have been meant, and the corrections made so far. */
  corrections: Tick[];
  /** "job tags: “First aid” and “Welding”" */
  creatable: string[];
  warnings: { text: string; skip: Tick | undefined }[];
  /** What has been left out so far. */
  skipped: Tick[];
  /** Mappings that no column shows, to be sent again as they are. */
  kept: HiddenField[];
}

interface ColumnChoice {
  name: string;
  letter: string;
  heading: string;
  sample: string;
  options: { value: string; label: string; selected: boolean }[];
}

/** A grid may have thousands. Beyond these, only the columns that need a decision are shown. */
const COLUMNS_SHOWN = 60;
const MAX_COLUMNS_SHOWN = 200;

export function mendingOf(request: ImportRequest, report: ImportReport | undefined): Mending {
  const { mappings, skipped, corrections } = request.choices;
  const file = report?.file;
  const unknown = [...(report?.unknownNames.values() ?? [])];
  const hasFailed = ({ index }: FileColumn): boolean =>
    report?.errors.some(({ column }) => column?.split(' ')[0] === columnLetter(index)) === true;
  const known = headingsOf(request).columns;
  const columns = (file?.layout ?? [])
    .filter((column) => column.index < COLUMNS_SHOWN || !isUsed(column) || column.how === 'chosen' || hasFailed(column))
    .slice(0, MAX_COLUMNS_SHOWN)
    .flatMap((column) => (file ? choiceOf(column, file, known, request) : []));
  const shown = columns.flatMap(({ options }) => options.filter(({ selected }) => selected).map(({ value }) => value));
  const skip = (value: string, checked: boolean): Tick => ({
    value,
    checked,
    label: value === HIDDEN_LINES ? 'Leave out the hidden lines' : `Leave out line ${value}`,
  });
  const correction = ([written, meant]: [string, string], checked: boolean): Tick => ({
    label: `Read ${inQuotes(written)} as ${inQuotes(meant)}`,
    value: correctionValue([written, meant]),
    checked,
  });
  return {
    header: file?.sheet.header.number,
    columns,
    needsALook:
      (report?.errorCount ?? 0) > 0 ||
      (file?.layout ?? []).some(
        (column) => column.heading && column.how !== 'exact' && !(isUsed(column) && column.holdsMarks),
      ),
    corrections: [
      ...corrections.map((pair) => correction(pair, true)),
      ...unknown.flatMap(({ text, suggestion }) =>
        suggestion === undefined ? [] : [correction([text, suggestion], false)],
      ),
    ],
    creatable: [
      ...groupBy(
        unknown.filter(({ canBeCreated }) => canBeCreated),
        ({ model }) => model,
      ),
    ].map(
      ([model, names]) =>
        `${lowered(model.pluralTitle)}: ${shortened(allOf(names.map(({ text }) => inQuotes(text))), 400)}`,
    ),
    warnings: (report?.warnings ?? []).map(({ text, skip: value }) => ({
      text,
      skip: value === undefined ? undefined : skip(value, false),
    })),
    skipped: skipped.map((value) => skip(value, true)),
    kept: mappings
      .filter((mapping) => !shown.includes(mapping) && !isShownOtherwise(mapping, file))
      .map((value) => ({ name: 'Map', value })),
  };
}

function isShownOtherwise(mapping: string, file: Reading | undefined): boolean {
  return (
    file !== undefined &&
    columnsCalled(mapping.replace(/=[^=]*$/, '').trim(), file.layout).every(({ index }) => index < COLUMNS_SHOWN)
  );
}

function choiceOf(column: FileColumn, { layout, sheet }: Reading, known: Column[], target: Target): ColumnChoice[] {
  const { index, heading, how } = column;
  const sample = distinct(
    sheet.sample
      .map(({ cells }) => cells[index])
      .filter(isFilled)
      .slice(0, 20)
      .map(shown),
  );
  if (!heading && sample.length === 0 && how === 'unknown') return [];
  const letter = columnLetter(index);
  const isTelling = heading !== '' && layout.filter((other) => folded(other.heading) === folded(heading)).length === 1;
  const to = (name: string): string => `${isTelling ? folded(heading) : `@${letter}`}=${name}`;
  const asMarks = (other: Column): string => `${columnTitle(other)}: yes or no for ${inQuotes(heading)}`;
  const used = isUsed(column) ? column : undefined;
  const current = !used ? '' : `${used.holdsMarks ? AS_MARKS : ''}${used.column.heading}`;
  const automatic = !used
    ? how === 'unknown'
      ? 'Not understood'
      : 'Ignored'
    : used.holdsMarks
      ? asMarks(used.column)
      : columnTitle(used.column);
  const choices = [
    ...known.map((other) => ({ name: other.heading, label: columnTitle(other) })),
    ...known
      .filter((other) => heading && isEnd(other, target))
      .map((other) => ({ name: AS_MARKS + other.heading, label: asMarks(other) })),
    { name: '', label: 'Ignore this column' },
  ].filter(({ name }) => how === 'chosen' || !used || name !== current);
  return [
    {
      name: `Map.${letter}`,
      letter,
      heading,
      sample: shortened(sample.slice(0, 3).join(' · '), 60),
      options: [
        { value: '', label: how === 'chosen' ? 'As its heading says' : automatic, selected: how !== 'chosen' },
        ...choices.map(({ name, label }) => ({
          value: to(name),
          label,
          selected: how === 'chosen' && name === current,
        })),
      ],
    },
  ];
}
