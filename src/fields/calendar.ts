import type { Control } from './field-type.js';

export const DATE = String.raw`(\d{4}-\d{2}-\d{2})`;
export const TIME = String.raw`(\d{1,2}:\d{2}(?::\d{2}(?:\.\d{1,3})?)?)`;

/** The instant at which a UTC clock shows this, or nothing where no calendar has it. */
export function utcInstant(date: string, time = '00:00'): Date | undefined {
  const instant = new Date(`${date}T${time.replace(/^\d:/, '0$&')}Z`);
  // JavaScript turns 31 February into a day in March.
  const exists = !Number.isNaN(instant.getTime()) && instant.toISOString().startsWith(date);
  return exists && !date.startsWith('0000') ? instant : undefined;
}

/** What a UTC clock shows, in the shortest form that browsers accept and send back. */
export function utcClock(instant: Date): { date: string; time: string } {
  if (Number.isNaN(instant.getTime())) return { date: 'invalid date', time: '' };
  const [date = '', time = ''] = instant.toISOString().split('T');
  return { date, time: time.replace(/(:00)?\.000Z$|Z$/, '') };
}

export function dateFromSql(raw: unknown): Date {
  return raw instanceof Date ? raw : new Date(typeof raw === 'string' ? raw : Number(raw));
}

/** Browsers empty a date picker whose value they cannot read, so such a value gets a plain text input. */
export function picker(type: 'date' | 'time' | 'datetime-local', text: string, isReadable: boolean): Control {
  const step = text.includes('.') ? '0.001' : /:.*:/.test(text) ? '1' : undefined;
  return { partial: 'input', attributes: { type: text === '' || isReadable ? type : 'text', ...(step && { step }) } };
}
