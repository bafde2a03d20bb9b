// SQLite has no date type. This codec reads dates in every common text and number format, and writes each column in the
// format that the column mostly holds already, as detected by `DateColumn`.

import { DAY_MS, isInSupportedYears, isMidnight } from '../../../../model/fields/calendar.js';
import { StoredValue } from '../../../../model/fields/stored-value.js';
import type { Codec } from '../../codec.js';
import { and, or, sql, Sql } from '../../sql.js';
import { parseCell, isNumber, storedNotation, toOperand, formatCell, toUnparsedValue, type Cell } from '../cells.js';
import { DateColumn } from './date-column.js';
import { toExactDigits, isDigitFormat } from './digits.js';
import { parseDateNumber, toMicroseconds, toDateNumber, coarseNumberRanges, type Unit } from './numbers.js';
import type { DateFormat } from './scan.js';
import { parseDateText, precisionMsOf, formatDateText, coarseTextRange, type TextFormat } from './texts.js';

/** The precision of each numeric format that is coarser than a millisecond. */
const PRECISION_MS: Partial<Record<Unit, number>> = { 1: 1000, yyyymmddhhmmss: 1000, yyyymmdd: DAY_MS };

/** The fallback for a date that cannot be written as digits, such as one with a fraction of a second. */
const FALLBACK_FORMAT: TextFormat = { separator: ' ', digits: 0, zone: '' };

export function dateCodec(dates: DateColumn, read: Codec['read']): Codec {
  const encodeAs = (format: DateFormat, value: unknown): unknown =>
    toOperand(
      value instanceof StoredValue ? parseCell(value.raw) : toDateCell(format, value as Date, dates.isDateOnly),
    );

  /** The coarse ranges let an index find candidates in any format. The exact time then decides. */
  const inDateRange = (column: Sql, from: unknown, to: unknown): Sql => {
    const [first, last] = [from, to] as [Date | undefined, Date | undefined];
    const low = toOperand(first ? toMicroseconds(first) : -Infinity);
    const high = toOperand(last ? toMicroseconds(last) : Infinity);
    return and([
      or([coarseTextRange(column, first, last), ...coarseNumberRanges(column, first, last)]),
      sql`${dates.microsecondsSql(column)} BETWEEN ${low} AND ${high}`,
    ]);
  };

  return {
    read,
    between: inDateRange,
    isDateOnly: dates.holdsOnlyDates,
    encode: (value) => encodeAs(dates.format, value),
    lookupOperands: (value) => [encodeAs(dates.keyFormat, value)],
    sortKey: (column) => (dates.stats.sortsAsStored && !dates.isView ? column : dates.microsecondsSql(column)),
    rescan: (options) => dates.scanIfStale(options),

    decode(notation) {
      const cell = parseCell(notation);
      const instant = parseDateCell(cell, dates);
      if (!instant || !isInSupportedYears(instant.getTime())) return toUnparsedValue(notation, cell);
      // A value in the column's usual format can be found again from the date alone, without its stored form.
      const isFindable =
        String(toDateCell(dates.keyFormat, instant, dates.isDateOnly)) === formatCell(cell) &&
        (!dates.field.dateOnly || isMidnight(instant));
      return new StoredValue(storedNotation(notation, cell), instant, isFindable);
    },

    looselyEquals(column, value) {
      const { formats, isUniform } = dates.stats;
      const isAllInKeyFormat =
        isUniform && formats.every((format) => JSON.stringify(format) === JSON.stringify(dates.keyFormat));
      return value instanceof Date && !isAllInKeyFormat ? inDateRange(column, value, value) : undefined;
    },

    toColumnPrecision(instant) {
      const { format } = dates;
      const precisionMs = typeof format === 'object' ? precisionMsOf(format) : (PRECISION_MS[format] ?? 1);
      return new Date(Math.floor(instant.getTime() / precisionMs) * precisionMs);
    },
  };
}

function parseDateCell(cell: Cell, dates: DateColumn): Date | undefined {
  if (typeof cell === 'string') return parseDateText(cell, dates.isDateOnly);
  return isNumber(cell) ? parseDateNumber(cell, dates.unitRanges) : undefined;
}

function toDateCell(format: DateFormat, instant: Date, isDateOnly: boolean): string | number | bigint {
  if (isDigitFormat(format))
    return toExactDigits(format, instant) ?? formatDateText(FALLBACK_FORMAT, instant, isDateOnly);
  return typeof format === 'object' ? formatDateText(format, instant, isDateOnly) : toDateNumber(format, instant);
}
