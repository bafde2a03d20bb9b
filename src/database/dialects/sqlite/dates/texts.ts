// Dates as text: a day, then perhaps a time, then perhaps a zone. Without a zone it is UTC, as for SQLite itself.
// In a column of days the zone counts for nothing: midnight in Paris is that day, and not the evening before.
// They are read twice, here and in SQL, and the two must agree on every text.

import {
  DAY_MS,
  exactIso,
  finerOf,
  instantAt,
  isInCalendar,
  isMidnight,
  utcInstant,
} from '../../../../model/fields/calendar.js';
import { sql, Sql } from '../../sql.js';

export interface TextForm {
  /** Between the day and the time. Empty for a day alone. */
  separator: string;
  /** Of the fraction of a second. -1 for a time without seconds. */
  digits: number;
  /** Django and Rails write six digits, but none for a whole second. */
  dropsZeroFraction?: boolean;
  /** As it is written: `Z`, `+00:00`, ` UTC`. */
  zone: string;
}

const CLOCK = String.raw`(?:[01]\d|2[0-3]):\d\d(:\d\d(?:\.(\d+))?)?`;
const OFFSET = String.raw` ?[+-](?:0\d|1[0-4])(?::[0-5]\d|[0-5]\d(?: [A-Z+-].*)?)?`;
const TEXT = new RegExp(String.raw`^(\d{4}-\d\d-\d\d)(?:([ T])(${CLOCK})(|Z| UTC|${OFFSET}))?$`, 's');

export function textFormOf(text: string): TextForm | undefined {
  const [, day, separator = '', , seconds, fraction = '', zone = ''] = TEXT.exec(text) ?? [];
  // Go adds a reading of its monotonic clock, which belongs to that one value.
  return day === undefined
    ? undefined
    : { separator, digits: seconds ? fraction.length : -1, zone: zone.replace(/ m=.*/s, '') };
}

function offsetOf(zone: string): number {
  const [, sign, hours = 0, minutes = 0] = /^ ?([+-])(\d\d):?(\d\d)?/.exec(zone) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
}

export function instantOfText(text: string, isDay: boolean): Date | undefined {
  const [, day, , time, , , zone = ''] = TEXT.exec(text) ?? [];
  const clock = day === undefined ? undefined : utcInstant(day, time?.slice(0, 18));
  return clock && instantAt(clock.getTime() - (isDay ? 0 : offsetOf(zone)), finerOf(clock));
}

/** A value that is finer than the form gets the digits that it needs. */
export function textIn(
  { separator, digits, dropsZeroFraction, zone }: TextForm,
  instant: Date,
  isDay: boolean,
): string {
  const iso = exactIso(instantAt(instant.getTime() + (isDay ? 0 : offsetOf(zone)), finerOf(instant)));
  if (!separator && isMidnight(instant)) return iso.slice(0, 10);
  const needed = iso.slice(20, -1).replace(/0+$/, '');
  const length =
    needed.length > Math.max(digits, 0) ? Math.ceil(needed.length / 3) * 3 : dropsZeroFraction && !needed ? 0 : digits;
  const hasSeconds = length >= 0 || !separator || iso.slice(17, 19) !== '00';
  const fraction = length > 0 ? `.${needed.padEnd(length, '0')}` : '';
  return `${iso.slice(0, 10)}${separator || ' '}${iso.slice(11, hasSeconds ? 19 : 16)}${fraction}${zone}`;
}

/** The finest step of a form, in milliseconds. */
export function stepOf({ separator, digits }: TextForm): number {
  return !separator ? DAY_MS : digits < 0 ? 60_000 : 10 ** Math.max(3 - digits, 0);
}

export function zoneIn(column: Sql): Sql {
  return sql`ltrim(substr(${column}, 17), ':.0123456789')`;
}

/** Microseconds since 1970, or null for text that is no date. SQLite alone would round, and accept 31 February. */
export function microsecondsOfText(column: Sql, isDay: boolean): Sql {
  const [day, zone] = [sql`substr(${column}, 1, 10)`, zoneIn(column)];
  const clock = sql`substr(${column}, 1, length(${column}) - length(${zone}))`;
  const offset = sql`ltrim(${zone})`;
  const isoZone = sql`CASE WHEN ${zone} IN ('', 'Z', ' UTC') THEN ''
    WHEN ${offset} GLOB '[+-][01][0-9]:[0-5][0-9]' THEN ${offset}
    WHEN ${offset} GLOB '[+-][01][0-9]' THEN ${offset} || ':00'
    WHEN ${offset} || ' A' GLOB '[+-][01][0-9][0-5][0-9] [A-Z+-]*' THEN substr(${offset}, 1, 3) || ':' || substr(${offset}, 4, 2) END`;
  // A zone that cannot be read makes it null either way.
  const shift = isDay ? sql`substr(${isoZone}, 1, 0)` : isoZone;
  const hasClock = sql`substr(${column}, 11, 6) GLOB '[ T][0-2][0-9]:[0-5][0-9]' AND substr(${column}, 12, 2) < '24'
    AND julianday(${clock}) IS NOT NULL`;
  return sql`CASE WHEN date(${day}, '+0 days') = ${day} AND ${day} >= '0001-' AND (length(${column}) = 10 OR ${hasClock})
    THEN unixepoch(substr(${clock}, 1, 19) || ${shift}) * 1000000
      + CAST(substr(substr(${clock}, 21) || '000000', 1, 6) AS INTEGER) END`;
}

/** Holds for every text between two instants, whatever its form and zone, and an index can answer it. */
export function textsAround(column: Sql, from: Date | undefined, to: Date | undefined): Sql {
  const dayOf = (instant: Date | undefined, days: number, otherwise: string): string => {
    const shifted = (instant?.getTime() ?? NaN) + days * DAY_MS;
    return isInCalendar(shifted) ? new Date(shifted).toISOString().slice(0, 10) : otherwise;
  };
  return sql`${column} BETWEEN ${dayOf(from, -1, '0000-')} AND ${dayOf(to, 2, '9999-99')}`;
}
