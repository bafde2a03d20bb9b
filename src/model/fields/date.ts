import { DATE_PATTERN, isMidnight, dateControl, formatUtc, parseUtc } from './calendar.js';
import { InvalidValue, type FieldType } from './field-type.js';

const DATE_ONLY = new RegExp(`^${DATE_PATTERN}$`);
const displayFormat = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeZone: 'UTC' });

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
    return displayFormat.format(value) + (isMidnight(value) ? '' : `, ${formatUtc(value).time}`);
  },

  control: (_field, text) => dateControl('date', text, parseDate(text) !== undefined),
};
