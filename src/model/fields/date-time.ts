// The field types for a date with a time, a date alone, and a time of day.

import { getOrCreate } from '../../util/collections.js';
import * as calendar from './calendar.js';
import { InvalidValue, type Control, type FieldType } from './field-type.js';

const { DATE_PATTERN, TIME_PATTERN, formatUtc, parseUtc } = calendar;
const OFFSET_PATTERN = String.raw`(Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)`;
const DATE_ONLY = new RegExp(`^${DATE_PATTERN}$`);
const TIME_ONLY = new RegExp(`^${TIME_PATTERN}$`);
const DATE_TIME = new RegExp(String.raw`^${DATE_PATTERN}(?:[T ]${TIME_PATTERN}\s*${OFFSET_PATTERN}?)?$`);
const DATE_TIME_LOCAL_VALUE = new RegExp(String.raw`^${DATE_PATTERN}T(?=\d\d)${TIME_PATTERN}$`);

/** A point in time, which is shown and typed in the server's time zone (`TZ`). */
export const dateTimeType: FieldType<Date> = {
  filter: 'range',
  noun: 'a date and time',
  handles: (field) => field.type === 'DateTime',

  parse(text) {
    const [, date, time, offset] = DATE_TIME.exec(text.trim()) ?? [];
    const wallClock = date === undefined ? undefined : parseUtc(date, time);
    if (!wallClock) throw new InvalidValue('must be a date and time that exist, written like 2026-03-31 14:30');
    // Without an offset, JavaScript parses the text as local time.
    const instant = new Date(wallClock.toISOString().replace('Z', offset ?? ''));
    // Reject a time that daylight saving skips. A date without a time is accepted even if its midnight is skipped.
    if (offset === undefined && time !== undefined && toWallClock(instant).getTime() !== wallClock.getTime())
      throw new InvalidValue(`is a time that ${timeZone()} skips when the clocks go forward`);
    return calendar.preciseDate(instant.getTime(), calendar.subMillisOf(wallClock));
  },

  format(value) {
    const { date, time } = formatUtc(toWallClock(value));
    return `${date}T${time}`;
  },

  display: formatDateTime,
  serialize: calendar.toPreciseIso,

  // Uses a space as the separator, because Excel treats a date and time with a "T" as text.
  exported(value) {
    const wallClock = toWallClock(value);
    // When daylight saving ends, one local hour occurs twice. A time that would not parse back is exported in UTC.
    const isUnambiguous =
      calendar.isInSupportedYears(wallClock.getTime()) &&
      Date.parse(wallClock.toISOString().replace('Z', '')) === value.getTime();
    if (!isUnambiguous) return calendar.toPreciseIso(value).replace('T', ' ');
    const { date, time } = formatUtc(wallClock);
    return `${date} ${calendar.withSubMillis(time, value)}`;
  },

  control(_field, text) {
    const [, date, time] = DATE_TIME_LOCAL_VALUE.exec(text) ?? [];
    const isValid = date !== undefined && parseUtc(date, time) !== undefined;
    return { ...dateControl('datetime-local', text, isValid), hint: `Time zone: ${timeZone()}` };
  },
};

export function isDateOnly(text: string): boolean {
  return DATE_ONLY.test(text.trim());
}

/** For the end of a filter's range: extends a date without a time to the last millisecond of that day. */
export function toEndOfDay(text: string): string {
  return isDateOnly(text) ? `${text.trim()}T23:59:59.999` : text;
}

/** Returns a date whose UTC fields equal the local fields of `instant`, so that UTC helpers can format it. */
function toWallClock(instant: Date): Date {
  const wallClock = new Date(0);
  wallClock.setUTCFullYear(instant.getFullYear(), instant.getMonth(), instant.getDate());
  wallClock.setUTCHours(instant.getHours(), instant.getMinutes(), instant.getSeconds(), instant.getMilliseconds());
  return wallClock;
}

const DATE_STYLE = { day: 'numeric', month: 'short', year: 'numeric' } as const;
const TIME_STYLE = { hour: '2-digit', minute: '2-digit', timeZoneName: 'short' } as const;
/** Cached by time zone: building a formatter takes longer than a list page, and its zone is fixed once built. */
const formatters = new Map<string | undefined, Intl.DateTimeFormat>();

function getFormatter(): Intl.DateTimeFormat {
  const create = (): Intl.DateTimeFormat => new Intl.DateTimeFormat('en-GB', { ...DATE_STYLE, ...TIME_STYLE });
  return getOrCreate(formatters, process.env.TZ, create);
}

function timeZone(): string {
  return getFormatter().resolvedOptions().timeZone;
}

export function formatDateTime(value: Date): string {
  return Number.isNaN(value.getTime()) ? 'Invalid date' : getFormatter().format(value);
}

const dateFormatter = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeZone: 'UTC' });

function parseDate(text: string): Date | undefined {
  return DATE_ONLY.test(text) ? parseUtc(text) : undefined;
}

/** A date without a time. Prisma holds it as midnight UTC, so it is handled in UTC and no time zone shifts it. */
export const dateType: FieldType<Date> = {
  filter: 'range',
  noun: 'a date',
  handles: (field) => field.type === 'DateTime' && field.dateOnly,

  parse(text) {
    // Accept a midnight time too: older forms, exports and URLs may date from before the column was seen to hold dates.
    const date = parseDate(text.trim().replace(/[T ]00:00(:00(\.0+)?)?Z?$/, ''));
    if (!date) throw new InvalidValue('must be a date that exists, written like 2026-03-31');
    return date;
  },

  format: (value) => formatUtc(value).date,

  display(value) {
    if (Number.isNaN(value.getTime())) return 'Invalid date';
    // Another program may have stored a time of day in this column. If so, show it.
    return dateFormatter.format(value) + (calendar.isMidnight(value) ? '' : `, ${formatUtc(value).time}`);
  },

  control: (_field, text) => dateControl('date', text, parseDate(text) !== undefined),
};

function parseTime(text: string): Date | undefined {
  return TIME_ONLY.test(text) ? parseUtc('1970-01-01', text) : undefined;
}

/** A time of day. Prisma holds it as that time on 1 January 1970, UTC. */
export const timeType: FieldType<Date> = {
  filter: 'range',
  noun: 'a time of day',
  handles: (field) => field.nativeType?.name === 'Time' || field.nativeType?.name === 'Timetz',

  parse(text) {
    const time = parseTime(text.trim());
    if (!time) throw new InvalidValue('must be a time of day, written like 14:30');
    return time;
  },

  format: (value) => formatUtc(value).time,
  serialize: formatPreciseTime,
  exported: formatPreciseTime,

  control: (field, text) => ({
    ...dateControl('time', text, parseTime(text) !== undefined && /^\d\d/.test(text)),
    hint: field.nativeType?.name === 'Timetz' ? 'Time zone: UTC' : undefined,
  }),
};

export function formatPreciseTime(value: Date): string {
  return calendar.withSubMillis(formatUtc(value).time, value);
}

/** The control for a date or time. A browser clears a value that it cannot parse, so that gets a text input. */
function dateControl(type: 'date' | 'time' | 'datetime-local', text: string, isValid: boolean): Control {
  const step = text.includes('.') ? '0.001' : /:.*:/.test(text) ? '1' : undefined;
  // A browser takes a year typed as "24" to be the year 24, so reject years before 100 unless one is already stored.
  const min = type !== 'time' && !text.startsWith('00') && `0100-01-01${type === 'date' ? '' : 'T00:00'}`;
  const canShow = text === '' || (isValid && !/\.\d{4}/.test(text));
  const attributes = { type: canShow ? type : 'text', ...(step && { step }), ...(min && { min }) };
  return { partial: 'input', attributes };
}
