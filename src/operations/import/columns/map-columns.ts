import { joinOr } from '../../../model/schema/words.js';
import { classifyColumn, isIntegerColumn } from '../../../sheets/yes-no-marks.js';
import { quoteCell, isFilled, cellText, type Line, type Sheet } from '../../../sheets/sheet.js';
import { zip } from '../../../util/collections.js';
import { countHeading, type SheetColumn } from '../../spreadsheets/columns.js';
import type { HeadingMatch, HeadingMatcher } from '../../spreadsheets/headings.js';
import { MARKS_PREFIX } from '../choices.js';
import type { Lookups } from '../parsing/lookups.js';
import type { ImportReport } from '../report/report.js';
import { headingsOf, type ImportRequest } from '../request.js';
import { detectLinkGrid, detectRecordGrid } from './detect-grid.js';
import { findFileColumns, isMapped, PROBLEM_HEADING, type FileColumn, type MappedColumn } from './file-columns.js';

/** The first step of an import: decides what each column of the file means. The surest methods are tried first. */
export async function mapColumns(
  sheet: Sheet,
  request: ImportRequest,
  lookups: Lookups,
  report: ImportReport,
): Promise<FileColumn[]> {
  const matcher = headingsOf(request);
  const { header, sample } = sheet;
  const width = Math.max(header.cells.length, ...sample.map(({ cells }) => cells.findLastIndex(isFilled) + 1));
  const columns: FileColumn[] = [];
  for (let index = 0; index < width; index++)
    columns.push({ index, heading: cellText(header.cells[index]), how: 'unknown' });

  const unknown = (): FileColumn[] => columns.filter(({ how }) => how === 'unknown');
  const taken = (): SheetColumn[] => columns.filter(isMapped).map((column) => column.mapsTo);
  const assign = ({ index, heading }: FileColumn, how: MappedColumn['how'], match: HeadingMatch | undefined): void => {
    if (heading && match) columns[index] = { ...match, index, heading, how, holdsMarks: false };
  };
  const guess = (candidates: FileColumn[]): void => {
    for (const column of candidates) {
      const match = matcher.matchNumbered(column.heading);
      if (request.link ?? match?.mapsTo.link) assign(column, 'guessed', match);
    }
    const unavailable = taken();
    const available = matcher.columns.filter((known) => !unavailable.includes(known));
    const remaining = candidates.filter(({ index }) => columns[index]?.how === 'unknown');
    const guesses = remaining.map(({ heading }) => matcher.guess(heading, available));
    // If "Start date" and "End date" are both guessed to be Date, neither guess is used.
    for (const [column, match] of zip(remaining, guesses))
      if (guesses.filter((other) => other?.mapsTo === match?.mapsTo).length === 1) assign(column, 'guessed', match);
  };

  for (const mapping of request.choices.mappings) applyMapping(mapping, columns, matcher, report);
  ignoreComputedColumns(columns, sample, matcher, request, report);
  for (const column of unknown()) assign(column, 'exact', matcher.matchExact(column.heading));
  // Above names, "Tag 2" is a second column of tags. Above marks it may be the name of a tag, so those columns wait.
  guess(unknown().filter(({ index }) => classifyColumn(sample, index) === 'text'));
  // Once a relation has a column of names, another numbered column of it holds names too, even if it is nearly empty.
  const relations = taken().filter(({ link }) => link);
  guess(unknown().filter(({ heading }) => relations.some((known) => known === matcher.matchNumbered(heading)?.mapsTo)));
  const detectGrid = request.link ? detectLinkGrid : detectRecordGrid;
  for (const column of await detectGrid(sheet, columns, matcher.columns, lookups)) columns[column.index] = column;
  guess(unknown());
  return columns;
}

/** Counts, an app's computed columns and the problems of an earlier import hold nothing to import. */
function ignoreComputedColumns(
  columns: FileColumn[],
  sample: Line[],
  matcher: HeadingMatcher,
  { model, link, rights, computed }: ImportRequest,
  report: ImportReport,
): void {
  const countHeadings = [...rights.linksOf(model), ...rights.childrenOf(model)].map(countHeading);
  const exported = [PROBLEM_HEADING, ...(link ? [] : [...computed, ...countHeadings])];
  const fieldHeadings = matcher.columns.flatMap((known) => (known.link ? [] : [known.heading, known.input.title]));
  for (const { index, heading, how } of columns) {
    if (how !== 'unknown' || fieldHeadings.includes(heading)) continue;
    const isExported = exported.includes(heading);
    if (!isExported && !(matcher.isCount(heading) && isIntegerColumn(sample, index))) continue;
    columns[index] = { index, heading, how: 'computed' };
    if (!isExported) report.notes.add(`${quoteCell(heading)} is taken for a count, and is ignored.`);
  }
}

/** Applies one `Heading=Field` that the person has chosen. */
function applyMapping(mapping: string, columns: FileColumn[], matcher: HeadingMatcher, report: ImportReport): void {
  const equalsAt = mapping.lastIndexOf('=');
  const [from, to] = [mapping.slice(0, Math.max(equalsAt, 0)).trim(), mapping.slice(equalsAt + 1).trim()];
  const holdsMarks = to.startsWith(MARKS_PREFIX);
  const match = matcher.matchExact(holdsMarks ? to.slice(MARKS_PREFIX.length) : to);
  const isIgnored = !match && /^(|-|ignore|skip|none)$/i.test(to);
  if (!from || !(isIgnored || (match && (!holdsMarks || match.mapsTo.input.reference)))) {
    const fields = joinOr(matcher.columns.map(({ heading }) => heading));
    const message = `The mapping ${quoteCell(mapping)} must be a heading, “=”, and ${fields}. With nothing after the “=”, the column is ignored.`;
    report.addError({ message });
    return;
  }
  const found = findFileColumns(from, columns);
  if (found.length === 0) report.notes.add(`The file has no column ${quoteCell(from)} to map.`);
  const target = match && { ...match, holdsMarks };
  for (const { index, heading } of found) columns[index] = { ...target, index, heading, how: 'chosen' };
}
