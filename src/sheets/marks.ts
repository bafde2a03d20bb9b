// What people put into a grid for yes and no.

import { shown, type Cell, type Line } from './sheet.js';

const words = (text: string): Set<string> => new Set(text.split(' '));

const TICKS = words('✓ ✔ ☑ ✅ √ 🗸 🗹');
const YES = words(
  '1 1.0 y yes t true on ok checked j ja oui si sí sim tak да 是 はい wahr waar vrai vero verdadero v + * • ● ■ ☒ [x] 👍',
);
const NO = words(
  '0 0.0 n no f false off none unchecked n/a nein nee nej non não nie нет 否 いいえ falsch onwaar faux falso - – — − . ☐ □ []',
);
/** Each of these is a yes by itself, and a no beside a better yes. */
const CROSSES = words('× ✗ ✘ ✕ ✖ ❌ ❎');
const RINGS = words('o ○ ◯ 〇 ⭕');

/** The mark that a cell holds, in its plainest form. An empty cell is one too. */
export function markIn(cell: Cell | undefined): string | undefined {
  if (!cell) return '';
  const text = typeof cell !== 'string' && cell.kind === 'number' ? cell.value : shown(cell);
  const mark =
    text.length > 10
      ? text
      : text
          .normalize('NFKC')
          .toLowerCase()
          .replace(/[\s\uFE0F]/gu, '');
  return mark === 'x' || mark === '' || [TICKS, YES, NO, CROSSES, RINGS].some((marks) => marks.has(mark))
    ? mark
    : undefined;
}

/** Of all the marks that a grid holds, those that mean yes in it. */
export function yesAmong(marks: Set<string>): Set<string> {
  const among = (kind: Set<string>): string[] => [...marks].filter((mark) => kind.has(mark));
  const hasNo = marks.has('') || among(NO).length + among(CROSSES).length > 0;
  // In a grid that is all ticks and x, the x can only be its no.
  const isXYes = marks.has('x') && (hasNo || among(TICKS).length + among(RINGS).length === 0 || among(YES).length > 0);
  const clear = [...among(TICKS), ...among(YES), ...(isXYes ? ['x'] : [])];
  return new Set([clear, among(RINGS), among(CROSSES)].find((some) => some.length > 0));
}

/** How a column looks by its first cells. A few slips among its marks are errors in those cells, not another kind of column. */
export function contentOf(lines: Line[], index: number): 'nothing' | 'marks' | 'text' {
  const filled = lines.map(({ cells }) => cells[index]).filter(Boolean);
  if (filled.length === 0) return 'nothing';
  return filled.filter((cell) => markIn(cell) !== undefined).length > filled.length / 2 ? 'marks' : 'text';
}

export function isPlainNo(mark: string): boolean {
  return mark === '' || NO.has(mark) || CROSSES.has(mark);
}

export function holdsWholeNumbers(lines: Line[], index: number): boolean {
  const filled = lines.map(({ cells }) => shown(cells[index])).filter(Boolean);
  return filled.length > 0 && filled.every((text) => /^\d+$/.test(text));
}

/** What people write where there is nothing to write. */
export function isPlaceholder(text: string): boolean {
  return /^(n\/?a|null|nil|none|nan|tbd|[-–—?]+|#n\/a)$/i.test(text);
}
