// Works out what each column of a file is.

import { oneOf } from '../../model/schema/words.js';
import { contentOf, holdsWholeNumbers } from '../../sheets/marks.js';
import { inQuotes, isFilled, shown, type Sheet } from '../../sheets/sheet.js';
import { countHeadingsOf } from '../spreadsheets/columns.js';
import { Headings, type Match } from '../spreadsheets/headings.js';
import { AS_MARKS } from './choices.js';
import { columnsCalled, isUsed, PROBLEM_HEADING, type FileColumn, type UsedColumn } from './file-columns.js';
import { gridColumns } from './grid.js';
import { Lookups } from './lookups.js';
import { ImportReport } from './report.js';
import { headingsOf, type ImportRequest } from './request.js';

/** The surer a reading is, the earlier it gets its turn. */
export async function layOut(
  sheet: Sheet,
  request: ImportRequest,
  lookups: Lookups,
  report: ImportReport,
): Promise<FileColumn[]> {
  const headings = headingsOf(request);
  const width = sheet.sample.reduce(
    (widest, { cells }) => Math.max(widest, cells.findLastIndex(isFilled) + 1),
    sheet.header.cells.length,
  );
  const columns = Array.from({ length: width }, (_, index): FileColumn => ({
    index,
    heading: shown(sheet.header.cells[index]),
    how: 'unknown',
  }));
  const unknown = (): FileColumn[] => columns.filter(({ how }) => how === 'unknown');
  const settle = (
    some: FileColumn[],
    how: UsedColumn['how'],
    matchOf: (heading: string) => Match | undefined,
  ): void => {
    for (const { index, heading } of some) {
      const match = heading ? matchOf(heading) : undefined;
      if (match) columns[index] = { ...match, index, heading, how, holdsMarks: false };
    }
  };
  const guess = (some: FileColumn[]): void => {
    settle(some, 'guessed', (heading) =>
      [headings.numbered(heading)].find((match) => match && (request.link ?? match.column.link)),
    );
    const taken = columns.filter(isUsed).map(({ column }) => column);
    const open = headings.columns.filter((column) => !taken.includes(column));
    const guesses = some
      .filter(({ index }) => columns[index]?.how === 'unknown')
      .map(({ heading }) => headings.guessed(heading, open));
    // Of "Start date" and "End date", neither is the date.
    const isAlone = (match: Match | undefined): boolean =>
      guesses.filter((other) => other?.column === match?.column).length === 1;
    settle(
      some.filter(({ index }) => columns[index]?.how === 'unknown'),
      'guessed',
      (heading) => [headings.guessed(heading, open)].find(isAlone),
    );
  };

  for (const mapping of request.choices.mappings) applyMapping(mapping, columns, headings, report);
  const isOwn = (heading: string): boolean =>
    headings.columns.some((own) => !own.link && [own.heading, own.input.title].includes(heading));
  const computed = [
    PROBLEM_HEADING,
    ...(request.link ? [] : [...request.computed, ...countHeadingsOf(request.model, request.rights)]),
  ];
  for (const column of unknown().filter(({ heading }) => computed.includes(heading) && !isOwn(heading)))
    columns[column.index] = { ...column, how: 'computed' };
  for (const column of unknown().filter(
    ({ heading, index }) => headings.isCount(heading) && holdsWholeNumbers(sheet.sample, index) && !isOwn(heading),
  )) {
    columns[column.index] = { ...column, how: 'computed' };
    report.notes.add(`${inQuotes(column.heading)} is taken for a count, and is ignored.`);
  }
  settle(unknown(), 'exact', (heading) => headings.exactly(heading));
  // "Tag 2" above names is a second tag. Above marks, it may be what a tag is called.
  guess(unknown().filter(({ index }) => contentOf(sheet.sample, index) === 'text'));
  const named = columns.filter(isUsed).map(({ column }) => column);
  // Beside such a column, one that is nearly empty is the next of them.
  guess(
    unknown().filter(({ heading }) =>
      named.some((column) => column.link && column === headings.numbered(heading)?.column),
    ),
  );
  for (const column of await gridColumns(sheet, columns, headings.columns, request, lookups))
    columns[column.index] = column;
  guess(unknown());
  return columns;
}

function applyMapping(mapping: string, columns: FileColumn[], headings: Headings, report: ImportReport): void {
  const split = mapping.lastIndexOf('=');
  const [from, to] = [mapping.slice(0, Math.max(split, 0)).trim(), mapping.slice(split + 1).trim()];
  const holdsMarks = to.startsWith(AS_MARKS);
  const match = headings.exactly(holdsMarks ? to.slice(AS_MARKS.length) : to);
  const isIgnored = !match && /^(|-|ignore|skip|none)$/i.test(to);
  if (!from || !(isIgnored || (match && (!holdsMarks || match.column.input.reference)))) {
    const fields = oneOf(headings.columns.map(({ heading }) => heading));
    report.fail({
      message: `The mapping ${inQuotes(mapping)} must be a heading, “=”, and ${fields}. With nothing after the “=”, the column is ignored.`,
    });
    return;
  }
  const mapped = columnsCalled(from, columns);
  if (mapped.length === 0) report.notes.add(`The file has no column ${inQuotes(from)} to map.`);
  for (const { index, heading } of mapped)
    columns[index] = match
      ? { ...match, index, heading, holdsMarks, how: 'chosen' }
      : { index, heading, how: 'chosen' };
}
