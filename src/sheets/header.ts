// Finds the header among the first lines of a table.

import { markIn } from './marks.js';
import { best, isFilled, shown, type Line } from './sheet.js';

/** How far down a header may be, below a title and whatever else. */
const LINES_ABOVE_HEADER = 30;
const CELLS_JUDGED = 100;
const LINES_OF_MARKS = 20;

/** How well some cells would do as the headings of an import. Each known one counts at least 2. */
export type Score = (headings: string[]) => number;

export interface Headed {
  header: Line;
  /** The lines beneath it. */
  sample: Line[];
  score: number;
  /** Whether a line above it is more than a title. */
  hasRowsAbove: boolean;
}

export function findHeader(top: Line[], score: Score): Headed | undefined {
  const scored = top.slice(0, LINES_ABOVE_HEADER).map((header, index) => {
    const sample = top.slice(index + 1);
    const hasRowsAbove = top.slice(0, index).some((line) => filledIn(line).length > 1);
    return { header, sample, hasRowsAbove, score: scoreOf(header, sample, score) };
  });
  const found = best(scored, (one) => one.score);
  return found && withSecondTier(found);
}

/** A grid's headings are names of records, and are known by the marks beneath them. Failing all else, a title is narrow. */
function scoreOf(line: Line, beneath: Line[], score: Score): number {
  const filled = filledIn(line);
  const known = score(filled.map((index) => shown(line.cells[index])));
  const isGrid = filled.some((index) => index > 0 && headsMarks(line, index, beneath));
  return known + Number(isGrid) + (filled.length > 1 ? 0.5 : 0);
}

function filledIn({ cells }: Line): number[] {
  return [...cells.keys()].filter((index) => isFilled(cells[index])).slice(0, CELLS_JUDGED);
}

function headsMarks({ cells }: Line, index: number, beneath: Line[]): boolean {
  return (
    markIn(cells[index]) === undefined &&
    /\p{L}/u.test(shown(cells[index])) &&
    beneath.some((line) => isFilled(line.cells[index])) &&
    beneath.slice(0, LINES_OF_MARKS).every((line) => markIn(line.cells[index]) !== undefined)
  );
}

/** "Tags" across several columns, with what each of them holds in the line beneath. */
function withSecondTier(found: Headed): Headed {
  const {
    header,
    sample: [next, ...sample],
  } = found;
  const [first = 0] = filledIn(header);
  if (!next || (isFilled(next.cells[first]) && next.cells[first] !== header.cells[first])) return found;
  const isBeneathSpan = (index: number): boolean =>
    !isFilled(header.cells[index]) && (shown(header.cells[index]) !== '' || headsMarks(next, index, sample));
  if (!filledIn(next).some(isBeneathSpan)) return found;
  const cells = Array.from({ length: Math.max(header.cells.length, next.cells.length) }, (_, index) => {
    const [above, own] = [shown(header.cells[index]), shown(next.cells[index])];
    return /\p{L}/u.test(own) ? own : `${above} ${own}`.trim();
  });
  return { ...found, header: { ...next, cells }, sample };
}
