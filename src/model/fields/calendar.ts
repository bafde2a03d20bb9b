import type { Control } from './field-type.js';

export const DATE = String.raw`(\d{4}-\d{2}-\d{2})`;
export const TIME = String.raw`(\d{1,2}:\d{2}(?::\d{2}(?:\.\d{1,9})?)?)`;

/** The instant at which a UTC clock shows this, or nothing where no calendar has it. */
export function utcInstant(date: string, time = '00:00'): Date | undefined {
  const [, clock = '', finer] = /^([\d:]*(?:\.\d{1,3})?)(\d*)$/.exec(time) ?? [];
  const instant = instantAt(Date.parse(`${date}T${clock.replace(/^\d:/, '0$&')}Z`), finer);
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

/** Browsers empty a date picker whose value they cannot read, so such a value gets a plain text input. */
export function picker(type: 'date' | 'time' | 'datetime-local', text: string, isReadable: boolean): Control {
  const step = text.includes('.') ? '0.001' : /:.*:/.test(text) ? '1' : undefined;
  // Browsers take a year that is typed as 24 for just that year.
  const min = type !== 'time' && !text.startsWith('00') && `0100-01-01${type === 'date' ? '' : 'T00:00'}`;
  return {
    partial: 'input',
    attributes: {
      type: text === '' || (isReadable && !/\.\d{4}/.test(text)) ? type : 'text',
      ...(step && { step }),
      ...(min && { min }),
    },
  };
}

/** Databases keep microseconds and beyond, and a `Date` only milliseconds. */
class FineDate extends Date {
  constructor(
    milliseconds: number,
    readonly finer: string,
  ) {
    super(milliseconds);
  }
}

/** `finer` is the digits of the second from the fourth on. */
export function instantAt(milliseconds: number, finer = ''): Date {
  const digits = finer.replace(/0+$/, '');
  return digits ? new FineDate(milliseconds, digits) : new Date(milliseconds);
}

export function finerOf(instant: Date): string {
  return instant instanceof FineDate ? instant.finer : '';
}

/** In UTC, with every digit. */
export function exactIso(instant: Date): string {
  return instant.toISOString().replace('Z', `${finerOf(instant)}Z`);
}

/** A time from `utcClock`, with the digits that it leaves out. */
export function withFiner(time: string, instant: Date): string {
  const finer = finerOf(instant);
  return finer ? time + '00:00:00.000'.slice(time.length) + finer : time;
}

export const DAY_MS = 86_400_000;

export function isMidnight(instant: Date): boolean {
  return instant.getTime() % DAY_MS === 0 && finerOf(instant) === '';
}

/** The years 1 to 9999, which is what a date input takes. */
export function isInCalendar(milliseconds: number): boolean {
  return milliseconds >= -62_135_596_800_000 && milliseconds < 253_402_300_800_000;
}
