import { isInCalendar, isMidnight } from '../../../fields/calendar.js';
import { Stored } from '../../../fields/stored.js';
import type { Codec } from '../../codec.js';
import { and, or, Sql, sql } from '../../sql.js';
import { cellOf, isNumber, keptNotation, operandOf, shownCell, unread } from '../cells.js';
import { DateColumn } from './columns.js';
import { instantOfNumber, microsecondsOf, numberIn, numbersAround } from './numbers.js';
import type { DateForm } from './survey.js';
import { instantOfText, stepOf, textIn, textsAround } from './texts.js';

export function dateCodec(dates: DateColumn, read: Codec['read']): Codec {
  const encodeIn = (form: DateForm, value: unknown): unknown =>
    operandOf(value instanceof Stored ? cellOf(value.raw) : cellIn(form, value as Date));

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
          ? instantOfText(cell)
          : isNumber(cell)
            ? instantOfNumber(cell, dates.bands)
            : undefined;
      if (!instant || !isInCalendar(instant.getTime())) return unread(notation, cell);
      const isUsual =
        String(cellIn(dates.keyForm, instant)) === shownCell(cell) && (!dates.field.dateOnly || isMidnight(instant));
      return new Stored(keptNotation(notation, cell), instant, isUsual);
    },

    alike(column, value) {
      const { forms, isUniform } = dates.survey;
      const isAllInKeyForm = isUniform && forms.every((form) => JSON.stringify(form) === JSON.stringify(dates.keyForm));
      return value instanceof Date && !isAllInKeyForm ? within(column, value, value) : undefined;
    },

    rounded(moment) {
      const { form } = dates;
      const step = typeof form === 'object' ? stepOf(form) : form === 1 ? 1000 : 1;
      return new Date(Math.floor(moment.getTime() / step) * step);
    },
  };
}

function cellIn(form: DateForm, instant: Date): string | number | bigint {
  return typeof form === 'object' ? textIn(form, instant) : numberIn(form, instant);
}
