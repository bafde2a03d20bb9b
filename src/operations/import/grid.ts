// Tells a grid: names of records along the top, and marks beneath them.

import { contentOf, markIn } from '../../sheets/marks.js';
import { shown, type Sheet } from '../../sheets/sheet.js';
import { mapInTurn } from '../../util/collections.js';
import type { Column, Target } from '../spreadsheets/columns.js';
import { isUsed, type FileColumn, type UsedColumn } from './file-columns.js';
import { Lookups } from './lookups.js';

const NAMES_TRIED = 50;
const TOTAL = /^(total|sum|count)s?$/i;

/** The columns that a grid gives another meaning than they have so far. */
export async function gridColumns(
  sheet: Sheet,
  columns: FileColumn[],
  known: Column[],
  { link }: Target,
  lookups: Lookups,
): Promise<UsedColumn[]> {
  const open = columns.filter(({ how }) => how === 'unknown');
  const headed = open.filter(({ heading }) => heading);
  const contents = new Map(open.map((column) => [column, contentOf(sheet.sample, column.index)]));
  const isMarked = (column: FileColumn): boolean => contents.get(column) === 'marks' && !TOTAL.test(column.heading);
  const asMarks = (some: FileColumn[], column: Column): UsedColumn[] =>
    some.map(({ index, heading }) => ({ index, heading, column, keysOnly: false, holdsMarks: true, how: 'guessed' }));

  if (!link) {
    const candidates = headed.filter(
      (column) => contents.get(column) !== 'text' || sheet.sample.some(({ cells }) => markIn(cells[column.index])),
    );
    const claims = await mapInTurn(
      candidates.length > 0 ? known.filter((column) => column.link) : [],
      async (column) => {
        const { directory } = await lookups.of(column);
        return {
          column,
          own: candidates.filter(({ heading }) => /\D/.test(heading) && directory.matches(heading).length > 0),
        };
      },
    );
    const claimants = claims.filter(({ own }) => own.length > 0);
    // Beside the marks of one relation, a heading that names no record is a slip or a new record.
    if (claimants[0] && claimants.length === 1)
      return asMarks(
        candidates.filter((one) => isMarked(one) || claimants[0]?.own.includes(one)),
        claimants[0].column,
      );
    return claimants.flatMap(({ column, own }) =>
      asMarks(
        own.filter((one) => claimants.filter((other) => other.own.includes(one)).length === 1),
        column,
      ),
    );
  }

  const [near, far] = known as [Column, Column];
  const ends = columns
    .filter(isUsed)
    .filter(({ column, holdsMarks }) => !holdsMarks && (column === near || column === far));
  const side = ends[0] ?? open.find((column) => contents.get(column) !== 'nothing');
  if (!side || new Set(ends.map(({ column }) => column)).size > 1) return [];

  const candidates = headed.filter((column) => column !== side);
  const hits = async (column: Column, texts: string[]): Promise<number> => {
    const { directory } = await lookups.of(column);
    return texts.slice(0, NAMES_TRIED).filter((text) => text && directory.matches(text).length > 0).length;
  };
  const [along, down] = [
    candidates.map(({ heading }) => heading),
    sheet.sample.map(({ cells }) => shown(cells[side.index])),
  ];
  // The corner may be about either side, so it decides only where the names do not.
  const asHeaded: [Column, Column] = ends[0]?.column === far ? [far, near] : [near, far];
  const [first, second] = asHeaded;
  const isTurned =
    side.how !== 'chosen' &&
    (await hits(second, down)) + (await hits(first, along)) > (await hits(first, down)) + (await hits(second, along));
  const [atSide, atTop] = isTurned ? [second, first] : asHeaded;
  const { directory } = await lookups.of(atTop);
  const top = candidates.filter((column) => isMarked(column) || directory.matches(column.heading).length > 0);
  if (top.length === 0 && !columns.some((column) => isUsed(column) && column.holdsMarks)) return [];
  const { index, heading } = side;
  const sideAnew: UsedColumn[] =
    ends[0] && !isTurned
      ? []
      : [{ index, heading, column: atSide, keysOnly: false, holdsMarks: false, how: 'guessed' }];
  return [...sideAnew, ...asMarks(top, atTop)];
}
