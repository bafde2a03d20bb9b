// The codec for MySQL's dates and times. A DATETIME is taken as UTC, as in Prisma. A TIMESTAMP is read as an instant,
// whatever the connection's time zone. Zero dates, impossible days and a TIME beyond 24 hours are shown as stored.

import { toPreciseIso, subMillisOf, preciseDate, isMidnight, parseUtc } from '../../../model/fields/calendar.js';
import { StoredValue, UnparsedValue } from '../../../model/fields/stored-value.js';
import type { Field } from '../../../model/schema/description.js';
import { inRange, type Codec } from '../codec.js';
import { and, raw, sql, type Sql } from '../sql.js';
import { mysqlColumnOf } from './columns.js';
import { lenientOperand } from './syntax.js';
import { castToText } from './values.js';

const DATE_TIME = /^(?:(\d{4}-\d\d-\d\d) ?)?((?:[01]\d|2[0-3]):\d\d:\d\d(?:\.\d{1,6})?)?$/;
const EPOCH = raw("TIMESTAMP '1970-01-01 00:00:00'");

export function dateCodec(field: Field): Codec {
  const { baseType = 'datetime', modifiers: [precision = 0] = [6] } = mysqlColumnOf(field);
  /** MySQL rounds digits that the column cannot store, and MariaDB truncates them. Truncating here makes both agree. */
  const format = (instant: Date, digits: number): string => {
    const [day = '', clock = '', fraction = ''] = toPreciseIso(instant).split(/[T.Z]/);
    const time = digits > 0 ? `${clock}.${fraction.padEnd(digits, '0').slice(0, digits)}` : clock;
    return baseType === 'time' ? time : `${day} ${time}`;
  };
  const toOperand = (text: string): unknown => {
    if (!parseDate(text)) return lenientOperand(text);
    const typed = sql`CAST(${text} AS ${raw(baseType === 'time' ? 'TIME(6)' : 'DATETIME(6)')})`;
    return baseType === 'timestamp' ? sql`convert_tz(${typed}, '+00:00', @@session.time_zone)` : typed;
  };
  const encodeBound = (value: unknown): unknown => (value instanceof Date ? toOperand(format(value, 6)) : undefined);
  const stepMs = 10 ** Math.max(3 - precision, 0);
  return {
    read: (column) => (baseType === 'timestamp' ? selectAsUtc(column) : castToText(column)),
    decode(text) {
      const instant = parseDate(text);
      if (!instant) return new UnparsedValue(text, text);
      // Keep the stored text if a Date would lose digits, or if a date-only field holds a time.
      const isFindable = !field.dateOnly || isMidnight(instant);
      return isFindable && !subMillisOf(instant) ? instant : new StoredValue(text, instant, isFindable);
    },
    encode(value) {
      if (value instanceof StoredValue) return toOperand(value.raw);
      return toOperand(format(value as Date, precision).slice(0, baseType === 'date' ? 10 : undefined));
    },
    between: (column, from, to) => and([inRange(column, from, to, encodeBound), isValidDate(baseType, column)]),
    isDateOnly: baseType === 'date',
    toColumnPrecision: (instant) => preciseDate(Math.floor(instant.getTime() / stepMs) * stepMs),
  };
}

function parseDate(text: string): Date | undefined {
  const [, day, time] = DATE_TIME.exec(text) ?? [];
  return (day ?? time) ? parseUtc(day ?? '1970-01-01', time) : undefined;
}

function selectAsUtc(column: Sql): Sql {
  const instant = sql`${EPOCH} + INTERVAL unix_timestamp(${column}) * 1000000 MICROSECOND`;
  return sql`CASE WHEN unix_timestamp(${column}) > 0 THEN ${castToText(instant)} ELSE ${castToText(column)} END`;
}

/** A condition for valid values. It tests the text, as date functions warn on a bad date, which aborts a write. */
function isValidDate(baseType: string, column: Sql): Sql {
  if (baseType === 'time') return sql`${column} BETWEEN '00:00:00' AND '23:59:59.999999'`;
  const leapYear = '(..(0[48]|[2468][048]|[13579][26])|([02468][048]|[13579][26])00)';
  const invalid = `^0000|-00|-02-3|-(0[469]|11)-31|^(?!${leapYear})....-02-29`;
  return sql`${castToText(column)} NOT REGEXP ${invalid}`;
}
