import { DAY_MS, isInCalendar, isMidnight } from '../../../../model/fields/calendar.js';
import { Stored } from '../../../../model/fields/stored.js';
import type { Codec } from '../../codec.js';
import { and, or, sql, Sql } from '../../sql.js';
import { cellOf, isNumber, keptNotation, operandOf, shownCell, unread } from '../cells.js';
import { DateColumn } from './columns.js';
import { exactDigitsOf, isDigits } from './digits.js';
import { instantOfNumber, microsecondsOf, numberIn, numbersAround, type Unit } from './numbers.js';
import type { DateForm } from './survey.js';
import { instantOfText, stepOf, textIn, textsAround, type TextForm } from './texts.js';

const STEPS: Partial<Record<Unit, number>> = { 1: 1000, yyyymmddhhmmss: 1000, yyyymmdd: DAY_MS };

/** For what a column of digits has no room for. */
const PLAIN_TEXT: TextForm = { separator: ' ', digits: 0, zone: '' };

export function dateCodec(dates: DateColumn, read: Codec['read']): Codec {
  const encodeIn = (form: DateForm, value: unknown): unknown =>
    operandOf(value instanceof Stored ? cellOf(value.raw) : cellIn(form, value as Date, dates.isDays));

  /** The ranges let an index find the candidates, whatever their form, and their time then decides. */
  const within = (column: Sql, from: unknown, to: unknown): Sql => {
    const [first, last] = [from, to] as [Date | undefined, Date | undefined];
    const [low, high] = [first ? microsecondsOf(first) : -Infinity, last ? microsecondsOf(last) : Infinity].map(
      operandOf,
    );
    return and([
      or([textsAround(column, first, last), ...numbersAround(column, first, last)]),
      sql`${dates.microseconds(column)} BETWEEN ${low} AND ${high}`,
    ]);
  };

  return {
    read,
    within,
    holdsDays: dates.holdsDays,
    encode: (value) => encodeIn(dates.form, value),
    spellings: (value) => [encodeIn(dates.keyForm, value)],
    sorted: (column) => (dates.survey.sortsAsStored && !dates.isView ? column : dates.microseconds(column)),
    survey: (occasion) => dates.look(occasion),

    decode(notation) {
      const cell = cellOf(notation);
      const instant =
        typeof cell === 'string'
          ? instantOfText(cell, dates.isDays)
          : isNumber(cell)
            ? instantOfNumber(cell, dates.bands)
            : undefined;
      if (!instant || !isInCalendar(instant.getTime())) return unread(notation, cell);
      const isUsual =
        String(cellIn(dates.keyForm, instant, dates.isDays)) === shownCell(cell) &&
        (!dates.field.dateOnly || isMidnight(instant));
      return new Stored(keptNotation(notation, cell), instant, isUsual);
    },

    alike(column, value) {
      const { forms, isUniform } = dates.survey;
      const isAllInKeyForm = isUniform && forms.every((form) => JSON.stringify(form) === JSON.stringify(dates.keyForm));
      return value instanceof Date && !isAllInKeyForm ? within(column, value, value) : undefined;
    },

    rounded(moment) {
      const { form } = dates;
      const step = typeof form === 'object' ? stepOf(form) : (STEPS[form] ?? 1);
      return new Date(Math.floor(moment.getTime() / step) * step);
    },
  };
}

function cellIn(form: DateForm, instant: Date, isDay: boolean): string | number | bigint {
  if (isDigits(form)) return exactDigitsOf(form, instant) ?? textIn(PLAIN_TEXT, instant, isDay);
  return typeof form === 'object' ? textIn(form, instant, isDay) : numberIn(form, instant);
}
