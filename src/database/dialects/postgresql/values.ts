// Converts values to and from PostgreSQL's text, independently of the session's time zone, date style and locale.

import {
  toPreciseIso,
  subMillisOf,
  preciseDate,
  isInSupportedYears,
  isMidnight,
  parseUtc,
} from '../../../model/fields/calendar.js';
import { unwrapValue, StoredValue, UnparsedValue } from '../../../model/fields/stored-value.js';
import { formatPreciseTime } from '../../../model/fields/date-time.js';
import type { Field } from '../../../model/schema/description.js';
import { type Codec, formatCommonValue, parseCommonValue, formatFloat32 } from '../codec.js';
import { raw, sql } from '../sql.js';
import type { PostgresColumn } from './catalogue.js';

export type Conversions = Pick<Codec, 'read' | 'decode'> & { format: (value: unknown) => string };

export function postgresColumnOf(field: Field): Partial<PostgresColumn> {
  return field.actual ?? {};
}

export function scalarConversions(field: Field): Conversions {
  const { baseType = '' } = postgresColumnOf(field);
  const isFloat = baseType === 'float4' || baseType === 'float8';
  return {
    read(column) {
      // Read a float's bytes, because its text may be rounded, depending on `extra_float_digits`.
      if (isFloat) return sql`'x' || encode(${raw(`${baseType}send`)}(${column}), 'hex')`;
      if (baseType === 'bytea') return sql`chr(92) || 'x' || encode(${column}, 'hex')`;
      if (baseType === 'money') return sql`${column}::numeric::text`;
      // `to_json` writes dates in ISO format. Unlike a cast, it keeps a char's padding and adds no netmask to an inet.
      return /^(time|date|bpchar|inet)/.test(baseType) ? sql`to_json(${column}) #>> '{}'` : sql`${column}::text`;
    },
    decode(selected) {
      const text = isFloat && selected.startsWith('x') ? floatToText(Buffer.from(selected.slice(1), 'hex')) : selected;
      return parseValue(field, text) ?? new UnparsedValue(text, text);
    },
    format: (value) => formatValue(field, value),
  };
}

/**
 * An array is read twice: as a whole, so that undo can restore it exactly, and item by item. An array with nulls,
 * unparsed items or several dimensions is shown as stored.
 */
export function arrayConversions(field: Field): Conversions {
  const scalar = scalarConversions(field);
  return {
    read: (column) => sql`CASE WHEN ${column} IS NOT NULL THEN json_build_array(${column}::text, array_ndims(${column}),
      ARRAY(SELECT ${scalar.read(raw('joinery_item'))} FROM unnest(${column}) joinery_item))::text END`,
    decode(text) {
      const [arrayText, dimensions, texts] = JSON.parse(text) as [string, number | null, (string | null)[]];
      const items = texts.map((item) => (item === null ? null : scalar.decode(item)));
      if ((dimensions ?? 1) > 1 || items.some((item) => item === null || item instanceof UnparsedValue))
        return new UnparsedValue(arrayText, arrayText);
      return items.some((item) => item instanceof StoredValue) || arrayText.startsWith('[')
        ? new StoredValue(arrayText, items.map(unwrapValue))
        : items;
    },
    format: (values) =>
      `{${(values as unknown[]).map((value) => `"${scalar.format(value).replace(/["\\]/g, '\\$&')}"`).join()}}`,
  };
}

/** Returns undefined if the text is not a valid value of the field. */
function parseValue(field: Field, text: string): unknown {
  if (field.type === 'Boolean') return /^(true|false)$/.test(text) ? text === 'true' : undefined;
  if (field.type === 'DateTime') return parseDate(field, text);
  if (field.type === 'Bytes')
    return text.startsWith('\\x') ? new Uint8Array(Buffer.from(text.slice(2), 'hex')) : undefined;
  const value = parseCommonValue(field, text);
  // A numeric column without a scale stores 1.50 differently from 1.5, so remember the stored text.
  const hasNoScale = field.type === 'Decimal' && postgresColumnOf(field).modifiers?.length === 0;
  return value !== undefined && hasNoScale && /\.\d*0$/.test(text) ? new StoredValue(text, value, true) : value;
}

function floatToText(bytes: Buffer): string {
  return bytes.length === 8 ? String(bytes.readDoubleBE()) : formatFloat32(bytes.readFloatBE());
}

const DATE_TIME =
  /^(?:(\d{4}-\d\d-\d\d)[T ]?)?(\d\d:\d\d:\d\d(?:\.\d{1,9})?)?(?:Z|([+-])(\d\d)(?::(\d\d))?(?::(\d\d))?)?$/;

/** A time without an offset is UTC, as in Prisma. Returns undefined for infinity and for years before 1. */
function parseDate(field: Field, text: string): unknown {
  const [, day, time, sign, hours = 0, minutes = 0, seconds = 0] = DATE_TIME.exec(text) ?? [];
  const wallClock = (day ?? time) && parseUtc(day ?? '1970-01-01', time);
  if (!wallClock) return undefined;
  const offset = (sign === '-' ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
  const instant = preciseDate(wallClock.getTime() - offset, subMillisOf(wallClock));
  if (!isInSupportedYears(instant.getTime())) return undefined;
  // Keep the stored text if a Date would lose something: digits, a time's offset, or a date-only field's time.
  const isFindable = day ? !field.dateOnly || isMidnight(instant) : offset === 0;
  return isFindable && !subMillisOf(instant) ? instant : new StoredValue(text, instant, isFindable);
}

function formatValue(field: Field, value: unknown): string {
  if (field.type === 'Bytes') return `\\x${Buffer.from(value as Uint8Array).toString('hex')}`;
  if (field.type !== 'DateTime') return formatCommonValue(field, value);
  const isTimeOnly = /^time(tz)?$/.test(postgresColumnOf(field).baseType ?? '');
  return isTimeOnly ? `${formatPreciseTime(value as Date)}+00` : toPreciseIso(value as Date).replace(/^\+0*/, '');
}
