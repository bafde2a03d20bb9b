// Dates as people and spreadsheets write them, turned into the one form that the fields read.

import { InvalidValue } from '../model/fields/field-type.js';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const CLOCK =
  /(?:^|T|,?\s+)(\d{1,2}):(\d\d)(:\d\d)?(?:[.,](\d+))?\s*(?:([ap])\.?m\.?)?\s*(Z|UTC|GMT|[+-]\d\d:?\d\d)?$/i;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i;
const YEAR_FIRST = /^(\d{4})(?:[-/.](\d{1,2})[-/.](\d{1,2})|(\d\d)(\d\d))$/;
const YEAR_LAST = /^(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d\d)$/;
const DAY_AND_NAME = /^(\d{1,2})(?:st|nd|rd|th|\.)?[-\s]([a-z]{3,9})\.?,?[-\s](\d{4}|\d\d)$/i;
const NAME_AND_DAY = /^([a-z]{3,9})\.?\s(\d{1,2})(?:st|nd|rd|th)?,?\s(\d{4})$/i;
/** From 1927 to 2173, as Excel counts days. */
const SERIAL = /^[1-9]\d{4}([.,]\d+)?$/;
/** Excel's rule: 29 is 2029 and 30 is 1930. */
const FIRST_SHORT_YEAR = 30;

export type Order = 'dmy' | 'mdy';

/** Whether 01/02 is in January is learnt from the other dates of its column, and never guessed. */
export function dateSpelling(
  orders: Set<Order>,
  given: Order | undefined,
  note: (text: string) => void,
): (text: string) => string {
  if (!given && orders.size > 1) {
    return (text) => {
      if (YEAR_LAST.test(datePart(text)))
        throw new InvalidValue('is in a column that has both day-first and month-first dates');
      return spelled(text, undefined, note);
    };
  }
  return (text) => spelled(text, given ?? [...orders][0], note);
}

export function orderShownBy(text: string): Order | undefined {
  const [, first, , second] = /^\d{4}/.test(text) ? [] : (YEAR_LAST.exec(datePart(text)) ?? []);
  return Number(first) > 12 ? 'dmy' : Number(second) > 12 ? 'mdy' : undefined;
}

function datePart(text: string): string {
  return text.replace(CLOCK, '').replace(WEEKDAY, '');
}

/** What is not recognised goes on as it is, for the field to refuse. */
function spelled(text: string, order: Order | undefined, note: (text: string) => void): string {
  const parts = partsOf(datePart(text), order);
  const time = timeOf(text);
  if (!parts && SERIAL.test(text)) throw serialDay(Number(text.replace(',', '.')));
  if (!parts) return datePart(text) === '' && time ? time : text;
  const [year = '', month = '', day = ''] = parts;
  if (year.length === 2) note('Two-digit years were read as 1930 to 2029.');
  const century = year.length > 2 ? '' : Number(year) < FIRST_SHORT_YEAR ? '20' : '19';
  const date = `${century}${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  return time && !/^00:00(:00(\.0+)?)?$/.test(time) ? `${date}T${time}` : date;
}

/** Which day it is depends on the calendar of the workbook that it came from, which the file does not say. */
function serialDay(serial: number): InvalidValue {
  const day = new Date(Date.UTC(1899, 11, 30 + Math.floor(serial))).toISOString().slice(0, 10);
  return new InvalidValue(
    `looks like a spreadsheet's serial number for a date, probably ${day}. Format the column as dates, and save the file again`,
  );
}

function partsOf(date: string, order: Order | undefined): (string | undefined)[] | undefined {
  const month = (name = ''): string => String(MONTHS.indexOf(name.slice(0, 3).toLowerCase()) + 1);
  const [yearFirst, yearLast, dayAndName, nameAndDay] = [YEAR_FIRST, YEAR_LAST, DAY_AND_NAME, NAME_AND_DAY].map(
    (form) => form.exec(date),
  );
  if (yearFirst) return [yearFirst[1], yearFirst[2] ?? yearFirst[4], yearFirst[3] ?? yearFirst[5]];
  if (dayAndName) return [dayAndName[3], month(dayAndName[2]), dayAndName[1]];
  if (nameAndDay) return [nameAndDay[3], month(nameAndDay[1]), nameAndDay[2]];
  if (!yearLast) return undefined;

  const [, first, separator, second, year] = yearLast;
  // Nobody who writes dates with dots puts the month first.
  order ??= separator === '.' || Number(first) === Number(second) ? 'dmy' : undefined;
  if (!order)
    throw new InvalidValue(
      `is ambiguous: ${date} may have the day or the month first. Say which (--dates), or write it like 2026-03-31`,
    );
  return order === 'dmy' ? [year, second, first] : [year, first, second];
}

function timeOf(text: string): string | undefined {
  const [, hours, minutes = '', seconds = '', fraction, half, zone = ''] = CLOCK.exec(text) ?? [];
  if (hours === undefined) return undefined;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours);
  const offset = /^[a-z]/i.test(zone) ? 'Z' : zone.replace(/(\d\d):?(\d\d)/, '$1:$2');
  return `${String(hour).padStart(2, '0')}:${minutes}${seconds}${fraction ? `.${fraction.slice(0, 9)}` : ''}${offset}`;
}
