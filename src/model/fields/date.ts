import { DATE, isMidnight, picker, utcClock, utcInstant } from './calendar.js';
import { InvalidValue, type FieldType } from './field-type.js';

const WHOLE_DATE = new RegExp(`^${DATE}$`);
const readable = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeZone: 'UTC' });

function read(text: string): Date | undefined {
  return WHOLE_DATE.test(text) ? utcInstant(text) : undefined;
}

/** A day of the calendar. Prisma holds it as midnight UTC, so it is read and written in UTC and never shifts. */
export const dateType: FieldType<Date> = {
  filter: 'range',
  noun: 'a date',
  handles: (field) => field.type === 'DateTime' && field.dateOnly,

  parse(text) {
    // A column that is found to hold days may have been posted to, exported and addressed as one of instants.
    const date = read(text.trim().replace(/[T ]00:00(:00(\.0+)?)?Z?$/, ''));
    if (!date) throw new InvalidValue('must be a date that exists, written like 2026-03-31');
    return date;
  },

  format: (value) => utcClock(value).date,

  display(value) {
    if (Number.isNaN(value.getTime())) return 'Invalid date';
    // Another program may have stored a time among the days.
    return readable.format(value) + (isMidnight(value) ? '' : `, ${utcClock(value).time}`);
  },

  control: (_field, text) => picker('date', text, read(text) !== undefined),
};
