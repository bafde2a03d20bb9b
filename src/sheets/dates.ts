// For imports: converts dates as people and spreadsheets write them to the ISO form that the field types parse.

import { InvalidValue } from '../model/fields/field-type.js';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const TIME_SUFFIX =
  /(?:^|T|,?\s+)(\d{1,2}):(\d\d)(:\d\d)?(?:[.,](\d+))?\s*(?:([ap])\.?m\.?)?\s*(Z|UTC|GMT|[+-]\d\d:?\d\d)?$/i;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i;
const YEAR_FIRST = /^(\d{4})(?:[-/.](\d{1,2})[-/.](\d{1,2})|(\d\d)(\d\d))$/;
const YEAR_LAST = /^(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d\d)$/;
const DAY_THEN_MONTH_NAME = /^(\d{1,2})(?:st|nd|rd|th|\.)?[-\s]([a-z]{3,9})\.?,?[-\s](\d{4}|\d\d)$/i;
const MONTH_NAME_THEN_DAY = /^([a-z]{3,9})\.?\s(\d{1,2})(?:st|nd|rd|th)?,?\s(\d{4})$/i;
/** A five-digit serial number, which is how Excel counts the days from 1927 to 2173. */
const SERIAL_NUMBER = /^[1-9]\d{4}([.,]\d+)?$/;
/** Excel's rule for two-digit years: 29 is 2029, and 30 is 1930. */
const CENTURY_PIVOT = 30;

export type DateOrder = 'dmy' | 'mdy';

/**
 * Returns a function that converts one column's dates to ISO. Whether 01/02 is in January is never guessed: it comes
 * from the person's option, or else from the orders that `detectDateOrder` saw in the column.
 */
export function dateNormalizer(
  seenOrders: Set<DateOrder>,
  chosenOrder: DateOrder | undefined,
  addNote: (text: string) => void,
): (text: string) => string {
  const isMixed = !chosenOrder && seenOrders.size > 1;
  return (text) => {
    if (isMixed && YEAR_LAST.test(stripTimeAndWeekday(text)))
      throw new InvalidValue('is in a column that has both day-first and month-first dates');
    return toIso(text, chosenOrder ?? [...seenOrders][0], addNote);
  };
}

/** The order that a date proves, by having a number above 12 in its first or second place. */
export function detectDateOrder(text: string): DateOrder | undefined {
  const [, first, , second] = /^\d{4}/.test(text) ? [] : (YEAR_LAST.exec(stripTimeAndWeekday(text)) ?? []);
  return Number(first) > 12 ? 'dmy' : Number(second) > 12 ? 'mdy' : undefined;
}

function stripTimeAndWeekday(text: string): string {
  return text.replace(TIME_SUFFIX, '').replace(WEEKDAY, '');
}

/** Text that is not recognised is returned unchanged, for the field type to reject. */
function toIso(text: string, order: DateOrder | undefined, addNote: (text: string) => void): string {
  const yearMonthDay = splitDate(stripTimeAndWeekday(text), order);
  const time = extractTime(text);
  if (!yearMonthDay && SERIAL_NUMBER.test(text)) throw serialNumberError(Number(text.replace(',', '.')));
  if (!yearMonthDay) return stripTimeAndWeekday(text) === '' && time ? time : text;
  const [year = '', month = '', day = ''] = yearMonthDay;
  if (year.length === 2) addNote('Two-digit years were read as 1930 to 2029.');
  const century = year.length > 2 ? '' : Number(year) < CENTURY_PIVOT ? '20' : '19';
  const date = `${century}${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  return time && !/^00:00(:00(\.0+)?)?$/.test(time) ? `${date}T${time}` : date;
}

/** A serial number is refused because Excel has two epochs, and a text file does not say which one it came from. */
function serialNumberError(serial: number): InvalidValue {
  const day = new Date(Date.UTC(1899, 11, 30 + Math.floor(serial))).toISOString().slice(0, 10);
  return new InvalidValue(
    `looks like a spreadsheet's serial number for a date, probably ${day}. Format the column as dates, and save the file again`,
  );
}

/** Returns the year, the month and the day. */
function splitDate(date: string, order: DateOrder | undefined): (string | undefined)[] | undefined {
  const month = (name = ''): string => String(MONTHS.indexOf(name.slice(0, 3).toLowerCase()) + 1);
  const yearFirst = YEAR_FIRST.exec(date);
  if (yearFirst) return [yearFirst[1], yearFirst[2] ?? yearFirst[4], yearFirst[3] ?? yearFirst[5]];
  const dayFirst = DAY_THEN_MONTH_NAME.exec(date);
  if (dayFirst) return [dayFirst[3], month(dayFirst[2]), dayFirst[1]];
  const monthFirst = MONTH_NAME_THEN_DAY.exec(date);
  if (monthFirst) return [monthFirst[3], month(monthFirst[1]), monthFirst[2]];
  const yearLast = YEAR_LAST.exec(date);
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

function extractTime(text: string): string | undefined {
  const [, hours, minutes = '', seconds = '', fraction, amOrPm, zone = ''] = TIME_SUFFIX.exec(text) ?? [];
  if (hours === undefined) return undefined;
  const hour = amOrPm ? (Number(hours) % 12) + (amOrPm.toLowerCase() === 'p' ? 12 : 0) : Number(hours);
  const offset = /^[a-z]/i.test(zone) ? 'Z' : zone.replace(/(\d\d):?(\d\d)/, '$1:$2');
  return `${String(hour).padStart(2, '0')}:${minutes}${seconds}${fraction ? `.${fraction.slice(0, 9)}` : ''}${offset}`;
}
