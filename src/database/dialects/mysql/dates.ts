// A DATETIME is in UTC, as for Prisma. A TIMESTAMP is an instant, whatever the connection's time zone. Dates of zeros,
// days that no calendar has and a TIME of more than a day are shown as stored.

import { exactIso, finerOf, instantAt, isMidnight, utcInstant } from '../../../model/fields/calendar.js';
import { Stored, UnparsedValue } from '../../../model/fields/stored.js';
import type { Field } from '../../../model/schema/description.js';
import { inRange, type Codec } from '../codec.js';
import { and, raw, sql, type Sql } from '../sql.js';
import { columnOf } from './columns.js';
import { asStored } from './settings.js';
import { asText } from './values.js';

const MOMENT = /^(?:(\d{4}-\d\d-\d\d) ?)?((?:[01]\d|2[0-3]):\d\d:\d\d(?:\.\d{1,6})?)?$/;
const EPOCH = raw("TIMESTAMP '1970-01-01 00:00:00'");

export function dateCodec(field: Field): Codec {
  const { baseType = 'datetime', modifiers: [digits = 0] = [6] } = columnOf(field);
  /** MySQL rounds what is too fine for a column and MariaDB cuts it, so it is cut here. */
  const textOf = (instant: Date, kept: number): string => {
    const [day = '', clock = '', fraction = ''] = exactIso(instant).split(/[T.Z]/);
    const time = kept > 0 ? `${clock}.${fraction.padEnd(kept, '0').slice(0, kept)}` : clock;
    return baseType === 'time' ? time : `${day} ${time}`;
  };
  const operandOf = (text: string): unknown => {
    if (!instantOf(text)) return asStored(text);
    const typed = sql`CAST(${text} AS ${raw(baseType === 'time' ? 'TIME(6)' : 'DATETIME(6)')})`;
    return baseType === 'timestamp' ? sql`convert_tz(${typed}, '+00:00', @@session.time_zone)` : typed;
  };
  const bound = (value: unknown): unknown => (value instanceof Date ? operandOf(textOf(value, 6)) : undefined);
  const step = 10 ** Math.max(3 - digits, 0);
  return {
    read: (column) => (baseType === 'timestamp' ? inUtc(column) : asText(column)),
    decode(text) {
      const instant = instantOf(text);
      if (!instant) return new UnparsedValue(text, text);
      const isUsual = !field.dateOnly || isMidnight(instant);
      return isUsual && !finerOf(instant) ? instant : new Stored(text, instant, isUsual);
    },
    encode(value) {
      if (value instanceof Stored) return operandOf(value.raw);
      return operandOf(textOf(value as Date, digits).slice(0, baseType === 'date' ? 10 : undefined));
    },
    within: (column, from, to) => and([inRange(column, bound(from), bound(to)), fits(baseType, column)]),
    holdsDays: baseType === 'date',
    rounded: (moment) => instantAt(Math.floor(moment.getTime() / step) * step),
  };
}

function instantOf(text: string): Date | undefined {
  const [, day, time] = MOMENT.exec(text) ?? [];
  return (day ?? time) ? utcInstant(day ?? '1970-01-01', time) : undefined;
}

function inUtc(column: Sql): Sql {
  const instant = sql`${EPOCH} + INTERVAL unix_timestamp(${column}) * 1000000 MICROSECOND`;
  return sql`CASE WHEN unix_timestamp(${column}) > 0 THEN ${asText(instant)} ELSE ${asText(column)} END`;
}

/** By its text, since the functions for dates warn of a faulty one, and a warning ends a write. */
function fits(baseType: string, column: Sql): Sql {
  if (baseType === 'time') return sql`${column} BETWEEN '00:00:00' AND '23:59:59.999999'`;
  const leapYear = '(..(0[48]|[2468][048]|[13579][26])|([02468][048]|[13579][26])00)';
  const faulty = `^0000|-00|-02-3|-(0[469]|11)-31|^(?!${leapYear})....-02-29`;
  return sql`${asText(column)} NOT REGEXP ${faulty}`;
}
