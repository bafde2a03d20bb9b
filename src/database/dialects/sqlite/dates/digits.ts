// Dates stored as a number whose digits spell the date: 20240305, or 20240305091500.

import { isMidnight, parseUtc } from '../../../../model/fields/calendar.js';
import { integer, sql, Sql } from '../../sql.js';

export type DigitFormat = 'yyyymmdd' | 'yyyymmddhhmmss';

/** The numbers that each format covers, from the year 1000 to 9999. */
export const DIGIT_UNITS = [
  { unit: 'yyyymmdd', from: 1e7, below: 1e8 },
  { unit: 'yyyymmddhhmmss', from: 1e13, below: 1e14 },
] as const;

export function isDigitFormat(unit: unknown): unit is DigitFormat {
  return unit === 'yyyymmdd' || unit === 'yyyymmddhhmmss';
}

export function parseDigits(number: number): Date | undefined {
  const [, year, month, day, hour = '00', minute = '00', second = '00'] =
    /^(\d{4})(\d\d)(\d\d)(?:([01]\d|2[0-3])(\d\d)(\d\d))?$/.exec(String(number)) ?? [];
  return year && month && day ? parseUtc(`${year}-${month}-${day}`, `${hour}:${minute}:${second}`) : undefined;
}

/** Truncates the instant to the format's precision. */
export function toDigits(format: DigitFormat, instant: Date): number {
  return Number(instant.toISOString().replace(/\D/g, '').slice(0, format.length));
}

/** Uses the long format if the instant has a time. Returns undefined if digits cannot represent it exactly. */
export function toExactDigits(format: DigitFormat, instant: Date): number | undefined {
  const number = toDigits(isMidnight(instant) ? format : 'yyyymmddhhmmss', instant);
  return parseDigits(number)?.getTime() === instant.getTime() ? number : undefined;
}

/** Returns SQL for the value in seconds since 1970, or NULL if the number is not a valid date. */
export function digitsToSecondsSql(format: DigitFormat, column: Sql): Sql {
  const longForm = format === 'yyyymmdd' ? sql`${column} * 1000000` : column;
  const twoDigits = (power: number): Sql => sql`${longForm} / ${integer(10 ** power)} % 100`;
  const text = sql`printf('%d-%02d-%02d %02d:%02d:%02d', ${longForm} / 10000000000, ${twoDigits(8)}, ${twoDigits(6)}, ${twoDigits(4)}, ${twoDigits(2)}, ${twoDigits(0)})`;
  return sql`iif(${column} = round(${column}) AND datetime(${text}, '+0 days') = ${text}, unixepoch(${text}), NULL)`;
}
