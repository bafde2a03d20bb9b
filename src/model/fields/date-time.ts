import {
  DATE,
  exactIso,
  finerOf,
  instantAt,
  isInCalendar,
  picker,
  TIME,
  utcClock,
  utcInstant,
  withFiner,
} from './calendar.js';
import { InvalidValue, type FieldType } from './field-type.js';

const MOMENT = new RegExp(String.raw`^${DATE}(?:[T ]${TIME}\s*(Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)?)?$`);
const PICKER_TEXT = new RegExp(String.raw`^${DATE}T(?=\d\d)${TIME}$`);

/** An instant, shown and typed in the server's time zone (`TZ`). */
export const dateTimeType: FieldType<Date> = {
  filter: 'range',
  noun: 'a date and time',
  handles: (field) => field.type === 'DateTime',

  parse(text) {
    const [, date, time, offset] = MOMENT.exec(text.trim()) ?? [];
    const clock = date === undefined ? undefined : utcInstant(date, time);
    if (!clock) throw new InvalidValue('must be a date and time that exist, written like 2026-03-31 14:30');
    // With no offset, JavaScript reads it as local time.
    const instant = new Date(clock.toISOString().replace('Z', offset ?? ''));
    // A day alone starts when it does, also where midnight is skipped.
    if (offset === undefined && time !== undefined && localClock(instant).getTime() !== clock.getTime()) {
      throw new InvalidValue(`is a time that ${timeZone()} skips when the clocks go forward`);
    }
    return instantAt(instant.getTime(), finerOf(clock));
  },

  format(value) {
    const { date, time } = utcClock(localClock(value));
    return `${date}T${time}`;
  },

  display: displayInstant,
  serialize: exactIso,

  // Excel takes a date and time for text if it has a T in it.
  exported(value) {
    const clock = localClock(value);
    // When the clocks go back, one hour on them stands for two.
    const isClear =
      isInCalendar(clock.getTime()) && Date.parse(clock.toISOString().replace('Z', '')) === value.getTime();
    const { date, time } = utcClock(clock);
    return isClear ? `${date} ${withFiner(time, value)}` : exactIso(value).replace('T', ' ');
  },

  control(_field, text) {
    const [, date, time] = PICKER_TEXT.exec(text) ?? [];
    const isReadable = date !== undefined && utcInstant(date, time) !== undefined;
    return { ...picker('datetime-local', text, isReadable), hint: `Time zone: ${timeZone()}` };
  },
};

export function isDayAlone(text: string): boolean {
  return new RegExp(`^${DATE}$`).test(text.trim());
}

/** For the end of a range, where a day alone stands for all of it. */
export function throughItsEnd(text: string): string {
  return isDayAlone(text) ? `${text.trim()}T23:59:59.999` : text;
}

/** The instant at which a UTC clock shows what the local one shows at `instant`. */
function localClock(instant: Date): Date {
  const clock = new Date(0);
  clock.setUTCFullYear(instant.getFullYear(), instant.getMonth(), instant.getDate());
  clock.setUTCHours(instant.getHours(), instant.getMinutes(), instant.getSeconds(), instant.getMilliseconds());
  return clock;
}

/** Building a formatter takes longer than a whole list page, and each one stays in the zone it was built in. */
const formatters = new Map<string | undefined, Intl.DateTimeFormat>();

function formatter(): Intl.DateTimeFormat {
  const zoned =
    formatters.get(process.env.TZ) ??
    new Intl.DateTimeFormat('en-GB', {
      day: 'numeric',
      month: 'short',
      year: 'numeric',
      hour: '2-digit',
      minute: '2-digit',
      timeZoneName: 'short',
    });
  formatters.set(process.env.TZ, zoned);
  return zoned;
}

function timeZone(): string {
  return formatter().resolvedOptions().timeZone;
}

export function displayInstant(value: Date): string {
  return Number.isNaN(value.getTime()) ? 'Invalid date' : formatter().format(value);
}
