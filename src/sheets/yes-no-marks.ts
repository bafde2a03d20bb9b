// Recognises the marks that people type into spreadsheet cells for yes and no, such as "x", "✓", "ja" or "0".

import { cellText, type Cell, type Line } from './sheet.js';

const setOf = (text: string): Set<string> => new Set(text.split(' '));

const MAX_MARK_LENGTH = 10;
const TICKS = setOf('✓ ✔ ☑ ✅ √ 🗸 🗹');
const YES = setOf(
  '1 1.0 y yes t true on ok checked j ja oui si sí sim tak да 是 はい wahr waar vrai vero verdadero v + * • ● ■ ☒ [x] 👍',
);
const NO = setOf(
  '0 0.0 n no f false off none unchecked n/a nein nee nej non não nie нет 否 いいえ falsch onwaar faux falso - – — − . ☐ □ []',
);
/** Crosses and circles mean yes only in a table that has no clearer mark for yes. Otherwise they mean no. */
const CROSSES = setOf('× ✗ ✘ ✕ ✖ ❌ ❎');
const CIRCLES = setOf('o ○ ◯ 〇 ⭕');

/** A cell's mark, normalized, or undefined if the cell holds other text. An empty cell has the mark "". */
export function parseMark(cell: Cell | undefined): string | undefined {
  if (!cell) return '';
  const text = typeof cell !== 'string' && cell.kind === 'number' ? cell.value : cellText(cell);
  const mark = text.length > MAX_MARK_LENGTH ? text : normalizeMark(text);
  const isMark = mark === 'x' || mark === '' || [TICKS, YES, NO, CROSSES, CIRCLES].some((marks) => marks.has(mark));
  return isMark ? mark : undefined;
}

function normalizeMark(text: string): string {
  const folded = text.normalize('NFKC').toLowerCase();
  return folded.replace(/[\s\uFE0F]/gu, '');
}

/** Given all the marks that a table holds, returns those that mean yes in that table. */
export function findYesMarks(marks: Set<string>): Set<string> {
  const presentFrom = (kind: Set<string>): string[] => [...marks].filter((mark) => kind.has(mark));
  const hasNo = marks.has('') || presentFrom(NO).length + presentFrom(CROSSES).length > 0;
  // An "x" means yes, unless the only other marks are ticks or circles: then it is the table's mark for no.
  const isXYes =
    marks.has('x') &&
    (hasNo || presentFrom(TICKS).length + presentFrom(CIRCLES).length === 0 || presentFrom(YES).length > 0);
  const clearYes = [...presentFrom(TICKS), ...presentFrom(YES), ...(isXYes ? ['x'] : [])];
  return new Set([clearYes, presentFrom(CIRCLES), presentFrom(CROSSES)].find((group) => group.length > 0));
}

/** Classifies a column by its first cells. If most are marks, the others count as mistakes in a column of marks. */
export function classifyColumn(lines: Line[], index: number): 'nothing' | 'marks' | 'text' {
  const filled = lines.map(({ cells }) => cells[index]).filter(Boolean);
  if (filled.length === 0) return 'nothing';
  return filled.filter((cell) => parseMark(cell) !== undefined).length > filled.length / 2 ? 'marks' : 'text';
}

export function isNoMark(mark: string): boolean {
  return mark === '' || NO.has(mark) || CROSSES.has(mark);
}

export function isIntegerColumn(lines: Line[], index: number): boolean {
  const filled = lines.map(({ cells }) => cellText(cells[index])).filter(Boolean);
  return filled.length > 0 && filled.every((text) => /^\d+$/.test(text));
}

/** Whether a text stands for "no value", such as "n/a" or a dash. */
export function isPlaceholder(text: string): boolean {
  return /^(n\/?a|null|nil|none|nan|tbd|[-–—?]+|#n\/a)$/i.test(text);
}
