// Dates as a number that spells them: 20240305, or 20240305091500.

import { isMidnight, utcInstant } from '../../../../model/fields/calendar.js';
import { integer, sql, Sql } from '../../sql.js';

export type Digits = 'yyyymmdd' | 'yyyymmddhhmmss';

/** Every day from the year 1000 on, and every second. */
export const DIGIT_RANGES: Record<Digits, { from: number; below: number }> = {
  yyyymmdd: { from: 1e7, below: 1e8 },
  yyyymmddhhmmss: { from: 1e13, below: 1e14 },
};

export function isDigits(unit: unknown): unit is Digits {
  return unit === 'yyyymmdd' || unit === 'yyyymmddhhmmss';
}

export function instantOfDigits(number: number): Date | undefined {
  const [, year, month, day, hour = '00', minute = '00', second = '00'] =
    /^(\d{4})(\d\d)(\d\d)(?:([01]\d|2[0-3])(\d\d)(\d\d))?$/.exec(String(number)) ?? [];
  return year && month && day ? utcInstant(`${year}-${month}-${day}`, `${hour}:${minute}:${second}`) : undefined;
}

/** The last one that is not after the instant. */
export function digitsOf(digits: Digits, instant: Date): number {
  return Number(instant.toISOString().replace(/\D/g, '').slice(0, digits.length));
}

/** Gives nothing for an instant that the digits have no room for. */
export function exactDigitsOf(usual: Digits, instant: Date): number | undefined {
  const number = digitsOf(isMidnight(instant) ? usual : 'yyyymmddhhmmss', instant);
  return instantOfDigits(number)?.getTime() === instant.getTime() ? number : undefined;
}

/** Seconds since 1970, or null for a number that spells no date. */
export function secondsOfDigits(digits: Digits, column: Sql): Sql {
  const long = digits === 'yyyymmdd' ? sql`${column} * 1000000` : column;
  const part = (power: number): Sql => sql`${long} / ${integer(10 ** power)} % 100`;
  const text = sql`printf('%d-%02d-%02d %02d:%02d:%02d', ${long} / 10000000000, ${part(8)}, ${part(6)}, ${part(4)}, ${part(2)}, ${part(0)})`;
  return sql`iif(${column} = round(${column}) AND datetime(${text}, '+0 days') = ${text}, unixepoch(${text}), NULL)`;
}
