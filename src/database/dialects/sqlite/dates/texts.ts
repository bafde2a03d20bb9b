// Dates stored as text: a day, optionally followed by a time and a zone. Without a zone the time is UTC, as in SQLite.
// A date-only column ignores the zone, so that midnight in Paris means that day and not the evening before. This file
// parses each text twice, in JavaScript and in SQL, and the two must always agree.

import {
  DAY_MS,
  toPreciseIso,
  subMillisOf,
  preciseDate,
  isInSupportedYears,
  isMidnight,
  parseUtc,
} from '../../../../model/fields/calendar.js';
import { sql, Sql } from '../../sql.js';

export interface TextFormat {
  /** The character between the day and the time. Empty for a date without a time. */
  separator: string;
  /** The number of digits in the fraction of a second, or -1 for a time without seconds. */
  digits: number;
  /** Django and Rails write six fraction digits, but omit the fraction for a whole second. */
  dropsZeroFraction?: boolean;
  /** The zone exactly as written, such as `Z`, `+00:00` or ` UTC`. */
  zone: string;
}

const TIME = String.raw`(?:[01]\d|2[0-3]):\d\d(:\d\d(?:\.(\d+))?)?`;
const OFFSET = String.raw` ?[+-](?:0\d|1[0-4])(?::[0-5]\d|[0-5]\d(?: [A-Z+-].*)?)?`;
const DATE_TEXT = new RegExp(String.raw`^(\d{4}-\d\d-\d\d)(?:([ T])(${TIME})(|Z| UTC|${OFFSET}))?$`, 's');

export function detectTextFormat(text: string): TextFormat | undefined {
  const [, day, separator = '', , seconds, fraction = '', zone = ''] = DATE_TEXT.exec(text) ?? [];
  if (day === undefined) return undefined;
  // Go appends a monotonic clock reading (" m=+1.5"), which belongs to one value and not to the format.
  return { separator, digits: seconds ? fraction.length : -1, zone: zone.replace(/ m=.*/s, '') };
}

function offsetMsOf(zone: string): number {
  const [, sign, hours = 0, minutes = 0] = /^ ?([+-])(\d\d):?(\d\d)?/.exec(zone) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
}

export function parseDateText(text: string, isDateOnly: boolean): Date | undefined {
  const [, day, , time, , , zone = ''] = DATE_TEXT.exec(text) ?? [];
  const wallClock = day === undefined ? undefined : parseUtc(day, time?.slice(0, 18));
  return wallClock && preciseDate(wallClock.getTime() - (isDateOnly ? 0 : offsetMsOf(zone)), subMillisOf(wallClock));
}

/** An instant that is more precise than the format gets the extra digits that it needs. */
export function formatDateText(format: TextFormat, instant: Date, isDateOnly: boolean): string {
  const { separator, digits, dropsZeroFraction, zone } = format;
  const iso = toPreciseIso(preciseDate(instant.getTime() + (isDateOnly ? 0 : offsetMsOf(zone)), subMillisOf(instant)));
  if (!separator && isMidnight(instant)) return iso.slice(0, 10);
  const significantDigits = iso.slice(20, -1).replace(/0+$/, '');
  const usualLength = dropsZeroFraction && !significantDigits ? 0 : digits;
  const needsMoreDigits = significantDigits.length > Math.max(digits, 0);
  const fractionLength = needsMoreDigits ? Math.ceil(significantDigits.length / 3) * 3 : usualLength;
  const hasSeconds = fractionLength >= 0 || !separator || iso.slice(17, 19) !== '00';
  const fraction = fractionLength > 0 ? `.${significantDigits.padEnd(fractionLength, '0')}` : '';
  return `${iso.slice(0, 10)}${separator || ' '}${iso.slice(11, hasSeconds ? 19 : 16)}${fraction}${zone}`;
}

export function precisionMsOf({ separator, digits }: TextFormat): number {
  return !separator ? DAY_MS : digits < 0 ? 60_000 : 10 ** Math.max(3 - digits, 0);
}

/** Returns SQL for whatever follows the time in a date text. */
export function zoneSql(column: Sql): Sql {
  return sql`ltrim(substr(${column}, 17), ':.0123456789')`;
}

/** Returns SQL for microseconds since 1970, or NULL for a non-date. SQLite alone would round, and accept 31 Feb. */
export function textToMicrosecondsSql(column: Sql, isDateOnly: boolean): Sql {
  const [day, zone] = [sql`substr(${column}, 1, 10)`, zoneSql(column)];
  const wallClock = sql`substr(${column}, 1, length(${column}) - length(${zone}))`;
  const offset = sql`ltrim(${zone})`;
  const isoZone = sql`CASE WHEN ${zone} IN ('', 'Z', ' UTC') THEN ''
    WHEN ${offset} GLOB '[+-][01][0-9]:[0-5][0-9]' THEN ${offset}
    WHEN ${offset} GLOB '[+-][01][0-9]' THEN ${offset} || ':00'
    WHEN ${offset} || ' A' GLOB '[+-][01][0-9][0-5][0-9] [A-Z+-]*' THEN substr(${offset}, 1, 3) || ':' || substr(${offset}, 4, 2) END`;
  // A date-only column ignores the zone, but the empty substring still yields NULL for an invalid one.
  const shift = isDateOnly ? sql`substr(${isoZone}, 1, 0)` : isoZone;
  const hasTime = sql`substr(${column}, 11, 6) GLOB '[ T][0-2][0-9]:[0-5][0-9]' AND substr(${column}, 12, 2) < '24'
    AND julianday(${wallClock}) IS NOT NULL`;
  return sql`CASE WHEN date(${day}, '+0 days') = ${day} AND ${day} >= '0001-' AND (length(${column}) = 10 OR ${hasTime})
    THEN unixepoch(substr(${wallClock}, 1, 19) || ${shift}) * 1000000
      + CAST(substr(substr(${wallClock}, 21) || '000000', 1, 6) AS INTEGER) END`;
}

/** Returns an indexable condition that matches at least every text between two instants, in any format and zone. */
export function coarseTextRange(column: Sql, from: Date | undefined, to: Date | undefined): Sql {
  const shiftedDay = (instant: Date | undefined, days: number, fallback: string): string => {
    const shifted = (instant?.getTime() ?? NaN) + days * DAY_MS;
    return isInSupportedYears(shifted) ? new Date(shifted).toISOString().slice(0, 10) : fallback;
  };
  return sql`${column} BETWEEN ${shiftedDay(from, -1, '0000-')} AND ${shiftedDay(to, 2, '9999-99')}`;
}
