// Helpers shared by the date, time and date-time field types, and by the codecs that store their values.

export const DATE_PATTERN = String.raw`(\d{4}-\d{2}-\d{2})`;
export const TIME_PATTERN = String.raw`(\d{1,2}:\d{2}(?::\d{2}(?:\.\d{1,9})?)?)`;

/** Parses a date and time as UTC. Returns undefined if there is no such date or time. */
export function parseUtc(date: string, time = '00:00'): Date | undefined {
  const [, clock = '', subMillis] = /^([\d:]*(?:\.\d{1,3})?)(\d*)$/.exec(time) ?? [];
  const instant = preciseDate(Date.parse(`${date}T${clock.replace(/^\d:/, '0$&')}Z`), subMillis);
  // JavaScript silently turns 31 February into a day in March, so check that the date survived.
  const exists = !Number.isNaN(instant.getTime()) && instant.toISOString().startsWith(date);
  return exists && !date.startsWith('0000') ? instant : undefined;
}

/** The UTC date and time, in the shortest form that a browser's date input accepts and posts back unchanged. */
export function formatUtc(instant: Date): { date: string; time: string } {
  if (Number.isNaN(instant.getTime())) return { date: 'invalid date', time: '' };
  const [date = '', time = ''] = instant.toISOString().split('T');
  return { date, time: time.replace(/(:00)?\.000Z$|Z$/, '') };
}

/** A `Date` that also carries the digits beyond milliseconds, which databases store and `Date` would drop. */
class PreciseDate extends Date {
  constructor(
    milliseconds: number,
    readonly subMillis: string,
  ) {
    super(milliseconds);
  }
}

/** Creates a date. `subMillis` holds the digits of the second's fraction from the fourth on. */
export function preciseDate(milliseconds: number, subMillis = ''): Date {
  const digits = subMillis.replace(/0+$/, '');
  return digits ? new PreciseDate(milliseconds, digits) : new Date(milliseconds);
}

export function subMillisOf(instant: Date): string {
  return instant instanceof PreciseDate ? instant.subMillis : '';
}

/** An ISO 8601 timestamp in UTC, including the digits beyond milliseconds. */
export function toPreciseIso(instant: Date): string {
  return instant.toISOString().replace('Z', `${subMillisOf(instant)}Z`);
}

/** Appends the digits beyond milliseconds to a time that came from `formatUtc`. */
export function withSubMillis(time: string, instant: Date): string {
  const subMillis = subMillisOf(instant);
  return subMillis ? time + '00:00:00.000'.slice(time.length) + subMillis : time;
}

export const DAY_MS = 86_400_000;

export function isMidnight(instant: Date): boolean {
  return instant.getTime() % DAY_MS === 0 && subMillisOf(instant) === '';
}

/** Whether a timestamp is within the years 1 to 9999, which is the range of a browser's date input. */
export function isInSupportedYears(milliseconds: number): boolean {
  return milliseconds >= -62_135_596_800_000 && milliseconds < 253_402_300_800_000;
}
