// Dates as numbers: a Julian day, the date's own digits, or seconds or their fractions since 1970. A number does not say
// which it is. Its size mostly does, and where that leaves doubt, as in early 1970, the rest of the column decides.

import { DAY_MS, finerOf, instantAt } from '../../../../model/fields/calendar.js';
import { join, raw, sql, Sql } from '../../sql.js';
import { DIGIT_RANGES, digitsOf, instantOfDigits, isDigits, secondsOfDigits, type Digits } from './digits.js';

/** A scale is how many of them make a second. */
export type Unit = 1 | 1e3 | 1e6 | 1e9 | 'julian' | Digits;

const SCALES = [1, 1e3, 1e6, 1e9] as const;
const JULIAN_1970 = 2_440_587.5;

/** Numbers from one up to another that are read in one unit. */
export interface Band {
  /** Missing where they are no dates. */
  unit: Unit | undefined;
  from: number;
  below: number;
  /** Multiples of this are left to a later band. */
  except?: number;
}

/** From 1900 to 2100. */
const JULIAN_DAYS: Band = { unit: 'julian', from: 2_415_020.5, below: 2_488_069.5 };
/** In seconds: the year 1, and the year 9999, which stands for "never". */
const [FIRST, NEVER, END] = [-62_135_596_800, 253_370_764_800, 253_402_300_800];

/** Years, Excel's days and days since 1970 look alike, and none of them means 1 January 1970. */
export const TOO_SMALL: Band = { unit: undefined, from: 1, below: 86_400 };

const DIGITS = Object.entries(DIGIT_RANGES).map(([unit, range]) => ({ unit: unit as Digits, ...range }));

const spelled = (number: number): Sql => raw(String(number));

/** For a column that is mostly in one unit. The first band that holds a number counts. */
export function bandsFor(usual: Unit): Band[] {
  const scale = typeof usual === 'number' ? usual : 1;
  // 1989 to 2039. In the column's own unit that is part of January 1970, where only whole quarter hours are likely.
  const coarser = SCALES.filter((unit) => unit < scale).map((unit) => ({
    unit,
    from: 6e8 * unit,
    below: 2.2e9 * unit,
    except: 900 * scale,
  }));
  const finer = SCALES.filter((unit) => unit >= scale).map((unit) => ({
    unit,
    from: FIRST * unit,
    below: 1e11 * unit,
  }));
  return [
    ...(isDigits(usual) ? [...DIGITS, { ...TOO_SMALL, from: -1 }] : []),
    usual === 'julian' ? { unit: usual, from: 1_721_425.5, below: 5_373_484.5 } : JULIAN_DAYS,
    ...coarser,
    { unit: scale, from: NEVER * scale, below: END * scale },
    ...finer,
  ];
}

/** The unit that a number suggests by itself. Small ones and "never" could be anything, and suggest none. */
export function suggestedUnit(column: Sql): Sql {
  const size = sql`abs(${column} * 1.0)`;
  const scales = SCALES.map((scale) => sql`WHEN ${size} < ${spelled(1e10 * scale)} THEN ${spelled(scale)}`);
  // From 1900 to 2199.
  const digits = DIGITS.map(
    ({ unit, from }) =>
      sql`WHEN ${holds({ unit, from: (from / 10) * 19, below: (from / 10) * 22 }, column)} AND ${secondsOfDigits(unit, column)} IS NOT NULL THEN ${raw(`'${unit}'`)}`,
  );
  return sql`CASE WHEN ${holds(JULIAN_DAYS, column)} THEN 'julian' ${join(digits, ' ')}
    WHEN ${size} < 1e8 OR ${holds({ unit: 1, from: NEVER, below: END }, column)} THEN NULL ${join(scales, ' ')} END`;
}

export function instantOfNumber(number: number | bigint, bands: Band[]): Date | undefined {
  const isExcepted = ({ except }: Band): boolean => except !== undefined && Math.trunc(Number(number)) % except === 0;
  const unit = bands.find((band) => number >= band.from && number < band.below && !isExcepted(band))?.unit;
  if (unit === undefined) return undefined;
  if (isDigits(unit)) return instantOfDigits(Number(number));
  if (unit === 'julian') return new Date(Math.round((Number(number) - JULIAN_1970) * DAY_MS));
  const isWhole = typeof number === 'bigint' || Number.isInteger(number);
  const nanoseconds = isWhole ? BigInt(number) * BigInt(1e9 / unit) : BigInt(Math.round(number * (1e6 / unit))) * 1000n;
  const finer = ((nanoseconds % 1_000_000n) + 1_000_000n) % 1_000_000n;
  return instantAt(Number((nanoseconds - finer) / 1_000_000n), String(finer).padStart(6, '0'));
}

function nanosecondsOf(instant: Date): bigint {
  return BigInt(instant.getTime()) * 1_000_000n + BigInt(finerOf(instant).padEnd(6, '0'));
}

export function microsecondsOf(instant: Date): bigint {
  return nanosecondsOf(instant) / 1000n;
}

/** A value that is finer than the unit becomes a fraction. */
export function numberIn(unit: Exclude<Unit, Digits>, instant: Date): number | bigint {
  // In one division, as SQLite's julianday() does it, so that the two give the same float.
  if (unit === 'julian') return (instant.getTime() + JULIAN_1970 * DAY_MS) / DAY_MS;
  const [nanoseconds, step] = [nanosecondsOf(instant), BigInt(1e9 / unit)];
  return nanoseconds % step === 0n ? nanoseconds / step : Number(nanoseconds / 1000n) / (1e6 / unit);
}

function holds({ from, below, except }: Band, column: Sql): Sql {
  const isBetween = sql`${column} >= ${spelled(from)} AND ${column} < ${spelled(below)}`;
  return except ? sql`${isBetween} AND ${column} % ${spelled(except)} <> 0` : isBetween;
}

/** Microseconds since 1970, or null for a number that is no date. */
export function microsecondsOfNumber(column: Sql, bands: Band[]): Sql {
  const converted = (unit: Band['unit']): Sql => {
    if (unit === undefined) return raw('NULL');
    if (isDigits(unit)) return sql`${secondsOfDigits(unit, column)} * 1000000`;
    if (unit === 'julian')
      return sql`CAST(round((${column} - ${spelled(JULIAN_1970)}) * ${spelled(DAY_MS)}) AS INTEGER) * 1000`;
    if (unit === 1e9) return sql`${column} / 1000`;
    const product = sql`${column} * ${spelled(1e6 / unit)}`;
    return sql`iif(typeof(${column}) = 'real', round(${product}), ${product})`;
  };
  const cases = bands.map((band) => sql`WHEN ${holds(band, column)} THEN ${converted(band.unit)}`);
  return sql`CASE ${join(cases, ' ')} END`;
}

/** One range for each unit. Together they hold every number between two instants, and an index can answer each. */
export function numbersAround(column: Sql, from: Date | undefined, to: Date | undefined): Sql[] {
  const [first, last] = [(from?.getTime() ?? FIRST * 1000) - 1000, (to?.getTime() ?? END * 1000) + 1000];
  const near = (unit: Unit, milliseconds: number): number =>
    isDigits(unit)
      ? digitsOf(unit, new Date(Math.min(Math.max(milliseconds, FIRST * 1000), END * 1000 - 1)))
      : Number(numberIn(unit, new Date(milliseconds)));
  return (['julian', ...SCALES, ...DIGITS.map(({ unit }) => unit)] as const).map((unit) => {
    const [low, high] = [first, last].map((milliseconds) => spelled(near(unit, milliseconds)));
    return sql`${column} BETWEEN ${low} AND ${high}`;
  });
}
