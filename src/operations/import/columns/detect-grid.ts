// Recognises a grid for `mapColumns`: headings that name records, with marks such as "x" below them. `known` is the
// columns that the import understands. Both functions return only the file's columns whose mapping is to change.

import { classifyColumn, parseMark } from '../../../sheets/yes-no-marks.js';
import { cellText, type Line, type Sheet } from '../../../sheets/sheet.js';
import type { SheetColumn } from '../../spreadsheets/columns.js';
import type { Lookups } from '../parsing/lookups.js';
import { isMapped, type FileColumn, type MappedColumn } from './file-columns.js';

const MAX_NAMES_TRIED = 50;

/** In a file of records, finds the columns whose headings name records that a line's record can be linked to. */
export async function detectRecordGrid(
  { sample }: Sheet,
  columns: FileColumn[],
  known: SheetColumn[],
  lookups: Lookups,
): Promise<MappedColumn[]> {
  const mayHoldMarks = ({ index }: FileColumn): boolean =>
    classifyColumn(sample, index) !== 'text' || sample.some(({ cells }) => parseMark(cells[index]));
  const candidates = columns.filter((column) => column.how === 'unknown' && column.heading && mayHoldMarks(column));
  if (candidates.length === 0) return [];
  const matches: { relation: SheetColumn; named: FileColumn[] }[] = [];
  for (const relation of known.filter(({ link }) => link)) {
    const { directory } = await lookups.get(relation);
    const named = candidates.filter(({ heading }) => /\D/.test(heading) && directory.has(heading));
    if (named.length > 0) matches.push({ relation, named });
  }
  const isUnambiguous = (column: FileColumn): boolean =>
    matches.filter(({ named }) => named.includes(column)).length === 1;
  // If only one relation matches, any other heading above marks is a typo or a new record of that relation.
  return matches.flatMap(({ relation, named }) => {
    const isInGrid = (column: FileColumn): boolean => named.includes(column) || looksLikeMarks(sample, column);
    const inGrid = matches.length === 1 ? candidates.filter(isInGrid) : named.filter(isUnambiguous);
    return inGrid.map((column) => toGuess(column, relation, true));
  });
}

/** In a file of links, finds a column that names the records at one end, and headings that name those at the other. */
export async function detectLinkGrid(
  { sample }: Sheet,
  columns: FileColumn[],
  known: SheetColumn[],
  lookups: Lookups,
): Promise<MappedColumn[]> {
  const [near, far] = known as [SheetColumn, SheetColumn];
  const unknown = columns.filter(({ how }) => how === 'unknown');
  const ends = columns.filter(isMapped).filter((column) => !column.holdsMarks && [near, far].includes(column.mapsTo));
  const rowNames = ends[0] ?? unknown.find(({ index }) => classifyColumn(sample, index) !== 'nothing');
  if (!rowNames || new Set(ends.map((column) => column.mapsTo)).size > 1) return [];

  const candidates = unknown.filter((column) => column.heading && column !== rowNames);
  const countKnown = async (end: SheetColumn, texts: string[]): Promise<number> => {
    const { directory } = await lookups.get(end);
    return texts.slice(0, MAX_NAMES_TRIED).filter((text) => text && directory.has(text)).length;
  };
  const namesAcross = candidates.map(({ heading }) => heading);
  const namesDown = sample.map(({ cells }) => cellText(cells[rowNames.index]));
  const score = async (down: SheetColumn, across: SheetColumn): Promise<number> =>
    (await countKnown(down, namesDown)) + (await countKnown(across, namesAcross));
  // The corner cell may describe either the rows or the columns, so it decides only if the names do not.
  const [inCorner, opposite] = ends[0]?.mapsTo === far ? [far, near] : [near, far];
  const isTransposed =
    rowNames.how !== 'chosen' && (await score(opposite, inCorner)) > (await score(inCorner, opposite));
  const [down, across] = isTransposed ? [opposite, inCorner] : [inCorner, opposite];
  const { directory } = await lookups.get(across);
  const inGrid = candidates.filter((column) => looksLikeMarks(sample, column) || directory.has(column.heading));
  if (inGrid.length === 0 && !columns.some((column) => isMapped(column) && column.holdsMarks)) return [];
  const remapped = ends[0] && !isTransposed ? [] : [toGuess(rowNames, down, false)];
  return [...remapped, ...inGrid.map((column) => toGuess(column, across, true))];
}

function looksLikeMarks(sample: Line[], { index, heading }: FileColumn): boolean {
  return classifyColumn(sample, index) === 'marks' && !/^(total|sum|count)s?$/i.test(heading);
}

function toGuess({ index, heading }: FileColumn, known: SheetColumn, holdsMarks: boolean): MappedColumn {
  return { index, heading, mapsTo: known, keysOnly: false, holdsMarks, how: 'guessed' };
}
