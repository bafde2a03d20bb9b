import { dateControl, TIME_PATTERN, formatUtc, parseUtc, withSubMillis } from './calendar.js';
import { InvalidValue, type FieldType } from './field-type.js';

const TIME_ONLY = new RegExp(`^${TIME_PATTERN}$`);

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
  return withSubMillis(formatUtc(value).time, value);
}
