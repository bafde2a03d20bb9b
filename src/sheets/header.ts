// Finds the header among the first lines of an imported table. A "grid" is a table that has a column for each linked
// record, with yes/no marks (such as "x") in its cells.

import { parseMark } from './yes-no-marks.js';
import { maxBy, isFilled, cellText, type Line } from './sheet.js';

/** How many lines may be the header, which can sit below a title or notes. */
const MAX_HEADER_LINES = 30;
const MAX_CELLS_SCORED = 100;
const MARK_SAMPLE_LINES = 20;

/** Rates how well some cells would serve as the headings of an import. Each recognised heading adds at least 2. */
export type HeaderScorer = (headings: string[]) => number;

export interface HeaderMatch {
  header: Line;
  /** The lines beneath the header. */
  sample: Line[];
  score: number;
  /** Whether a line above the header has several cells, and so is more than a title. */
  hasRowsAbove: boolean;
}

export function findHeader(firstLines: Line[], score: HeaderScorer): HeaderMatch | undefined {
  const scored = firstLines.slice(0, MAX_HEADER_LINES).map((header, index) => {
    const sample = firstLines.slice(index + 1);
    const hasRowsAbove = firstLines.slice(0, index).some((line) => filledIndexes(line).length > 1);
    return { header, sample, hasRowsAbove, score: scoreLine(header, sample, score) };
  });
  const found = maxBy(scored, (candidate) => candidate.score);
  return found && joinTwoLineHeader(found);
}

/** Adds 1 for a grid, whose headings only the marks beneath reveal, and 0.5 for having more cells than a title. */
function scoreLine(line: Line, beneath: Line[], score: HeaderScorer): number {
  const filled = filledIndexes(line);
  const headingScore = score(filled.map((index) => cellText(line.cells[index])));
  const isGrid = filled.some((index) => index > 0 && isMarkColumnHeading(line, index, beneath));
  return headingScore + Number(isGrid) + (filled.length > 1 ? 0.5 : 0);
}

function filledIndexes({ cells }: Line): number[] {
  return [...cells.keys()].filter((index) => isFilled(cells[index])).slice(0, MAX_CELLS_SCORED);
}

/** Whether the cell at `index` is a name with only yes/no marks beneath it. */
function isMarkColumnHeading({ cells }: Line, index: number, beneath: Line[]): boolean {
  const isName = parseMark(cells[index]) === undefined && /\p{L}/u.test(cellText(cells[index]));
  if (!isName || !beneath.some((line) => isFilled(line.cells[index]))) return false;
  return beneath.slice(0, MARK_SAMPLE_LINES).every((line) => parseMark(line.cells[index]) !== undefined);
}

/** Joins a two-line header, where a heading such as "Tags" spans columns that are named on the next line. */
function joinTwoLineHeader(found: HeaderMatch): HeaderMatch {
  const { header } = found;
  const [next, ...sample] = found.sample;
  const [first = 0] = filledIndexes(header);
  if (!next || (isFilled(next.cells[first]) && next.cells[first] !== header.cells[first])) return found;
  const isBeneathSpan = (index: number): boolean =>
    !isFilled(header.cells[index]) &&
    (cellText(header.cells[index]) !== '' || isMarkColumnHeading(next, index, sample));
  if (!filledIndexes(next).some(isBeneathSpan)) return found;
  const cells = Array.from({ length: Math.max(header.cells.length, next.cells.length) }, (_, index) => {
    const [above, below] = [cellText(header.cells[index]), cellText(next.cells[index])];
    return /\p{L}/u.test(below) ? below : `${above} ${below}`.trim();
  });
  return { ...found, header: { ...next, cells }, sample };
}
