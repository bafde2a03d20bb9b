// A name that is written once, with empty cells beneath it.

import { isSubset } from '../../model/schema/joins.js';
import { isFilled, type Line } from '../../sheets/sheet.js';
import { isEnd, type Target } from '../spreadsheets/columns.js';
import type { ReadColumn } from './file-columns.js';

/** Only names are filled down. An empty grade is no grade. */
export function fillableAmong(columns: ReadColumn[], target: Target): ReadColumn[] {
  const isSingle = (one: ReadColumn): boolean => !columns.some((other) => other !== one && other.column === one.column);
  const names = columns.filter(
    (one) => one.lookup && !one.holdsMarks && !one.column.link && one.evidence.blanks > 0 && isSingle(one),
  );
  if (!target.link)
    return [...names, ...columns.filter((one) => isOwnName(one, columns, target) && one.evidence.blanks > 0)];
  // Links are grouped by one of their ends. An empty cell at the other is a record without links.
  const [ends, others] = [true, false].map((wanted) => names.filter(({ column }) => isEnd(column, target) === wanted));
  const grouped = ends?.find((end) => end === columns[0]) ?? ends?.find(({ evidence }) => !evidence.hasSeparators);
  return [...(grouped ? [grouped] : []), ...(others ?? []).filter(({ column }) => column.input.required)];
}

/** Whether a column tells which record a line is about, in a file where a record can go on for several lines of links. */
export function isOwnName({ column: { input, link } }: ReadColumn, columns: ReadColumn[], { model }: Target): boolean {
  const isNaming = model.formerLabels[0]?.includes(input) === true || isSubset(input.fields, model.key);
  return isNaming && !link && !input.reference && columns.some(({ column }) => column.link);
}

/** The function takes the lines in order, and changes them. */
export function fillingDown(fillable: ReadColumn[], columns: ReadColumn[], target: Target): (line: Line) => void {
  const naming = target.link ? [] : columns.filter((column) => isOwnName(column, columns, target));
  const values = columns.filter(({ column }) => !column.link);
  const names = fillable.filter((column) => !naming.includes(column));
  let above: Line['cells'] = [];
  return (line) => {
    const { cells } = line;
    const goesOn = naming.length > 0 && !naming.some(({ index }) => isFilled(cells[index]));
    for (const { index } of goesOn ? values : names) {
      if (isFilled(cells[index]) || !isFilled(above[index])) continue;
      cells[index] = above[index];
      (line.copied ??= []).push(index);
    }
    above = cells;
  };
}
