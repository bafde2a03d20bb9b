// The import's "fill down" choice, for a file that has a name once and empty cells below it that mean the same name.

import { isSubset } from '../../../model/schema/joins.js';
import { isFilled, type Line } from '../../../sheets/sheet.js';
import { isLinkEnd, type SheetSubject } from '../../spreadsheets/columns.js';
import type { MappedFile, ScannedColumn } from '../columns/file-columns.js';

/** Only columns of names are filled down. An empty cell in a column of values, such as a grade, means no value. */
export function findFillableColumns(columns: ScannedColumn[], subject: SheetSubject): ScannedColumn[] {
  const isRepeated = (column: ScannedColumn): boolean =>
    columns.some((other) => other !== column && other.mapsTo === column.mapsTo);
  const withBlanks = columns.filter(({ stats }) => stats.blankCount > 0);
  const references = withBlanks.filter(
    (column) => column.lookup && !column.holdsMarks && !column.mapsTo.link && !isRepeated(column),
  );
  if (!subject.link)
    return [...references, ...withBlanks.filter((column) => identifiesRecord(column, columns, subject))];
  // A file of links is grouped by one end only. An empty cell at the other end means a record without links.
  const ends = references.filter((column) => isLinkEnd(column.mapsTo, subject));
  const groupedBy = ends.find((end) => end === columns[0]) ?? ends.find(({ stats }) => !stats.hasSeparators);
  const required = references.filter((column) => !ends.includes(column) && column.mapsTo.input.required);
  return groupedBy ? [groupedBy, ...required] : required;
}

/** Whether a column holds the record's own label or key, in a file where a record's links may take several lines. */
export function identifiesRecord(column: ScannedColumn, columns: ScannedColumn[], { model }: SheetSubject): boolean {
  const { input, link } = column.mapsTo;
  const isLabelOrKey = model.formerLabels[0]?.includes(input) === true || isSubset(input.fields, model.key);
  return isLabelOrKey && !link && !input.reference && columns.some((other) => other.mapsTo.link);
}

/** Returns a function that fills a line's empty cells in place. It must be called with the lines in order. */
export function createFillDown({ columns, fillable }: MappedFile, subject: SheetSubject): (line: Line) => void {
  const identifying = subject.link ? [] : columns.filter((column) => identifiesRecord(column, columns, subject));
  const values = columns.filter((column) => !column.mapsTo.link);
  const references = fillable.filter((column) => !identifying.includes(column));
  let above: Line['cells'] = [];
  return (line) => {
    const { cells } = line;
    const continuesRecord = identifying.length > 0 && !identifying.some(({ index }) => isFilled(cells[index]));
    for (const { index } of continuesRecord ? values : references) {
      if (isFilled(cells[index]) || !isFilled(above[index])) continue;
      cells[index] = above[index];
      (line.copiedIndexes ??= []).push(index);
    }
    above = cells;
  };
}
