import * as calendar from './calendar.js';
import { InvalidValue, type FieldType } from './field-type.js';

const { DATE_PATTERN, TIME_PATTERN } = calendar;
const OFFSET_PATTERN = String.raw`(Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)`;
const DATE_TIME = new RegExp(String.raw`^${DATE_PATTERN}(?:[T ]${TIME_PATTERN}\s*${OFFSET_PATTERN}?)?$`);
const DATE_TIME_LOCAL_VALUE = new RegExp(String.raw`^${DATE_PATTERN}T(?=\d\d)${TIME_PATTERN}$`);

/** A point in time, which is shown and typed in the server's time zone (`TZ`). */
export const dateTimeType: FieldType<Date> = {
  filter: 'range',
  noun: 'a date and time',
  handles: (field) => field.type === 'DateTime',

  parse(text) {
    const [, date, time, offset] = DATE_TIME.exec(text.trim()) ?? [];
    const wallClock = date === undefined ? undefined : calendar.parseUtc(date, time);
    if (!wallClock) throw new InvalidValue('must be a date and time that exist, written like 2026-03-31 14:30');
    // Without an offset, JavaScript parses the text as local time.
    const instant = new Date(wallClock.toISOString().replace('Z', offset ?? ''));
    // Reject a time that daylight saving skips. A date without a time is accepted even if its midnight is skipped.
    if (offset === undefined && time !== undefined && toWallClock(instant).getTime() !== wallClock.getTime()) {
      throw new InvalidValue(`is a time that ${timeZone()} skips when the clocks go forward`);
    }
    return calendar.preciseDate(instant.getTime(), calendar.subMillisOf(wallClock));
  },

  format(value) {
    const { date, time } = calendar.formatUtc(toWallClock(value));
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
    const { date, time } = calendar.formatUtc(wallClock);
    return `${date} ${calendar.withSubMillis(time, value)}`;
  },

  control(_field, text) {
    const [, date, time] = DATE_TIME_LOCAL_VALUE.exec(text) ?? [];
    const isValid = date !== undefined && calendar.parseUtc(date, time) !== undefined;
    return { ...calendar.dateControl('datetime-local', text, isValid), hint: `Time zone: ${timeZone()}` };
  },
};

export function isDateOnly(text: string): boolean {
  return new RegExp(`^${DATE_PATTERN}$`).test(text.trim());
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
  const formatter =
    formatters.get(process.env.TZ) ?? new Intl.DateTimeFormat('en-GB', { ...DATE_STYLE, ...TIME_STYLE });
  formatters.set(process.env.TZ, formatter);
  return formatter;
}

function timeZone(): string {
  return getFormatter().resolvedOptions().timeZone;
}

export function formatDateTime(value: Date): string {
  return Number.isNaN(value.getTime()) ? 'Invalid date' : getFormatter().format(value);
}
