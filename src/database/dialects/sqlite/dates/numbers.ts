// Dates stored as numbers: a Julian day, the date's digits (20240305), or the time since 1970 in seconds or a finer
// unit. A number's size tells its unit. Where that is ambiguous, as in early 1970, the column's usual unit decides.

import { DAY_MS, subMillisOf, preciseDate } from '../../../../model/fields/calendar.js';
import { join, raw, sql, Sql } from '../../sql.js';
import { DIGIT_UNITS, toDigits, parseDigits, isDigitFormat, digitsToSecondsSql, type DigitFormat } from './digits.js';

/** How many units make a second: 1 for seconds, 1e3 for milliseconds, and so on. */
type Scale = 1 | 1e3 | 1e6 | 1e9;
export type Unit = Scale | 'julian' | DigitFormat;

const SCALES = [1, 1e3, 1e6, 1e9] as const;
const JULIAN_1970 = 2_440_587.5;

/** A range of numbers that are all read in the same unit. */
export interface UnitRange {
  /** Undefined if the numbers in this range are not dates. */
  unit: Unit | undefined;
  from: number;
  below: number;
  /** Multiples of this number are excluded, so that a later range decides their unit. */
  skipEvery?: number;
}

/** The Julian days from 1900 to 2100. */
const JULIAN_DAYS: UnitRange = { unit: 'julian', from: 2_415_020.5, below: 2_488_069.5 };
/** In seconds since 1970: the start of the year 1, and the start and end of 9999, which is used to mean "never". */
const [YEAR_1_START, YEAR_9999_START, YEAR_9999_END] = [-62_135_596_800, 253_370_764_800, 253_402_300_800];

/** A small number may be a year, an Excel day or a count of days, but hardly a time on 1 January 1970. */
export const TOO_SMALL: UnitRange = { unit: undefined, from: 1, below: 86_400 };

const literal = (number: number): Sql => raw(String(number));

/** Returns the ranges for reading a column that is mostly in one unit. The first range that holds a number wins. */
export function unitRangesFor(usualUnit: Unit): UnitRange[] {
  const scale = typeof usualUnit === 'number' ? usualUnit : 1;
  // A number that means 1989 to 2039 in a coarser unit is read in that unit. In the column's own unit it would fall in
  // January 1970, which is plausible only for a whole quarter of an hour.
  const coarser = (unit: Scale): UnitRange => ({ unit, from: 6e8 * unit, below: 2.2e9 * unit, skipEvery: 900 * scale });
  const sameOrFiner = (unit: Scale): UnitRange => ({ unit, from: YEAR_1_START * unit, below: 1e11 * unit });
  return [
    ...(isDigitFormat(usualUnit) ? [...DIGIT_UNITS, { ...TOO_SMALL, from: -1 }] : []),
    // A column of Julian days may hold any year from 1 to 9999.
    usualUnit === 'julian' ? { unit: usualUnit, from: 1_721_425.5, below: 5_373_484.5 } : JULIAN_DAYS,
    ...SCALES.filter((unit) => unit < scale).map(coarser),
    { unit: scale, from: YEAR_9999_START * scale, below: YEAR_9999_END * scale },
    ...SCALES.filter((unit) => unit >= scale).map(sameOrFiner),
  ];
}

/** Returns SQL for the unit that a number's size suggests. It is NULL for ambiguous ones: small, or in year 9999. */
export function guessUnitSql(column: Sql): Sql {
  const size = sql`abs(${column} * 1.0)`;
  const scales = SCALES.map((scale) => sql`WHEN ${size} < ${literal(1e10 * scale)} THEN ${literal(scale)}`);
  // Digits are recognised only for the years 1900 to 2199.
  const digits = DIGIT_UNITS.map(
    ({ unit, from }) =>
      sql`WHEN ${inUnitRange({ unit, from: (from / 10) * 19, below: (from / 10) * 22 }, column)} AND ${digitsToSecondsSql(unit, column)} IS NOT NULL THEN ${raw(`'${unit}'`)}`,
  );
  return sql`CASE WHEN ${inUnitRange(JULIAN_DAYS, column)} THEN 'julian' ${join(digits, ' ')}
    WHEN ${size} < 1e8 OR ${inUnitRange({ unit: 1, from: YEAR_9999_START, below: YEAR_9999_END }, column)} THEN NULL ${join(scales, ' ')} END`;
}

export function parseDateNumber(number: number | bigint, ranges: UnitRange[]): Date | undefined {
  const isSkipped = ({ skipEvery }: UnitRange): boolean =>
    skipEvery !== undefined && Math.trunc(Number(number)) % skipEvery === 0;
  const unit = ranges.find((range) => number >= range.from && number < range.below && !isSkipped(range))?.unit;
  if (unit === undefined) return undefined;
  if (isDigitFormat(unit)) return parseDigits(Number(number));
  if (unit === 'julian') return new Date(Math.round((Number(number) - JULIAN_1970) * DAY_MS));
  const isWhole = typeof number === 'bigint' || Number.isInteger(number);
  const nanoseconds = isWhole ? BigInt(number) * BigInt(1e9 / unit) : BigInt(Math.round(number * (1e6 / unit))) * 1000n;
  const subMillisecond = ((nanoseconds % 1_000_000n) + 1_000_000n) % 1_000_000n;
  return preciseDate(Number((nanoseconds - subMillisecond) / 1_000_000n), String(subMillisecond).padStart(6, '0'));
}

function toNanoseconds(instant: Date): bigint {
  return BigInt(instant.getTime()) * 1_000_000n + BigInt(subMillisOf(instant).padEnd(6, '0'));
}

export function toMicroseconds(instant: Date): bigint {
  return toNanoseconds(instant) / 1000n;
}

/** An instant that is more precise than the unit becomes a fractional number. */
export function toDateNumber(unit: Exclude<Unit, DigitFormat>, instant: Date): number | bigint {
  // Use a single division, as SQLite's julianday() does, so that both produce the same float.
  if (unit === 'julian') return (instant.getTime() + JULIAN_1970 * DAY_MS) / DAY_MS;
  const [nanoseconds, step] = [toNanoseconds(instant), BigInt(1e9 / unit)];
  return nanoseconds % step === 0n ? nanoseconds / step : Number(nanoseconds / 1000n) / (1e6 / unit);
}

function inUnitRange({ from, below, skipEvery }: UnitRange, column: Sql): Sql {
  const isBetween = sql`${column} >= ${literal(from)} AND ${column} < ${literal(below)}`;
  return skipEvery ? sql`${isBetween} AND ${column} % ${literal(skipEvery)} <> 0` : isBetween;
}

/** Returns SQL for the value in microseconds since 1970, or NULL if the number is not a date. */
export function numberToMicrosecondsSql(column: Sql, ranges: UnitRange[]): Sql {
  const convert = (unit: UnitRange['unit']): Sql => {
    if (unit === undefined) return raw('NULL');
    if (isDigitFormat(unit)) return sql`${digitsToSecondsSql(unit, column)} * 1000000`;
    if (unit === 'julian')
      return sql`CAST(round((${column} - ${literal(JULIAN_1970)}) * ${literal(DAY_MS)}) AS INTEGER) * 1000`;
    if (unit === 1e9) return sql`${column} / 1000`;
    const product = sql`${column} * ${literal(1e6 / unit)}`;
    return sql`iif(typeof(${column}) = 'real', round(${product}), ${product})`;
  };
  const cases = ranges.map((range) => sql`WHEN ${inUnitRange(range, column)} THEN ${convert(range.unit)}`);
  return sql`CASE ${join(cases, ' ')} END`;
}

/** Returns one indexable condition per unit. Together they match at least every number between the two instants. */
export function coarseNumberRanges(column: Sql, from: Date | undefined, to: Date | undefined): Sql[] {
  const first = (from?.getTime() ?? YEAR_1_START * 1000) - 1000;
  const last = (to?.getTime() ?? YEAR_9999_END * 1000) + 1000;
  const toBound = (unit: Unit, milliseconds: number): number =>
    isDigitFormat(unit)
      ? toDigits(unit, new Date(Math.min(Math.max(milliseconds, YEAR_1_START * 1000), YEAR_9999_END * 1000 - 1)))
      : Number(toDateNumber(unit, new Date(milliseconds)));
  return (['julian', ...SCALES, ...DIGIT_UNITS.map(({ unit }) => unit)] as const).map((unit) => {
    const [low, high] = [first, last].map((milliseconds) => literal(toBound(unit, milliseconds)));
    return sql`${column} BETWEEN ${low} AND ${high}`;
  });
}
