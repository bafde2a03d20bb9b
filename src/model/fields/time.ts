import { picker, TIME, utcClock, utcInstant, withFiner } from './calendar.js';
import { InvalidValue, type FieldType } from './field-type.js';

const WHOLE_TIME = new RegExp(`^${TIME}$`);

function read(text: string): Date | undefined {
  return WHOLE_TIME.test(text) ? utcInstant('1970-01-01', text) : undefined;
}

/** A time of day. Prisma holds it as that time on 1 January 1970, UTC. */
export const timeType: FieldType<Date> = {
  filter: 'range',
  noun: 'a time of day',
  handles: (field) => field.nativeType?.name === 'Time' || field.nativeType?.name === 'Timetz',

  parse(text) {
    const time = read(text.trim());
    if (!time) throw new InvalidValue('must be a time of day, written like 14:30');
    return time;
  },

  format: (value) => utcClock(value).time,
  serialize: exactTime,
  exported: exactTime,

  control: (field, text) => ({
    ...picker('time', text, read(text) !== undefined && /^\d\d/.test(text)),
    hint: field.nativeType?.name === 'Timetz' ? 'Time zone: UTC' : undefined,
  }),
};

export function exactTime(value: Date): string {
  return withFiner(utcClock(value).time, value);
}
