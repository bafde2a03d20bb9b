// Values as the text that PostgreSQL gives and takes, whatever the session's time zone, date style and locale.

import { Decimal } from '@prisma/client/runtime/client';
import { exactIso, finerOf, instantAt, isInCalendar, isMidnight, utcInstant } from '../../../model/fields/calendar.js';
import { plain, Stored, UnparsedValue } from '../../../model/fields/stored.js';
import { exactTime } from '../../../model/fields/time.js';
import type { Field } from '../../../model/schema/description.js';
import { decodeEnum, decodeJson, encodeEnum, encodeJson, type Codec } from '../codec.js';
import { decodeNumber, shortestSingle } from '../numbers.js';
import { raw, sql } from '../sql.js';
import type { PostgresColumn } from './catalogue.js';

export type Conversions = Pick<Codec, 'read' | 'decode'> & { textOf: (value: unknown) => string };

export function columnOf(field: Field): Partial<PostgresColumn> {
  return field.actual ?? {};
}

export function conversions(field: Field): Conversions {
  const { baseType = '' } = columnOf(field);
  const isFloat = baseType === 'float4' || baseType === 'float8';
  return {
    read(column) {
      // As text it is rounded, where `extra_float_digits` says so.
      if (isFloat) return sql`'x' || encode(${raw(`${baseType}send`)}(${column}), 'hex')`;
      if (baseType === 'bytea') return sql`chr(92) || 'x' || encode(${column}, 'hex')`;
      if (baseType === 'money') return sql`${column}::numeric::text`;
      // JSON has dates in ISO form, and leaves padding and addresses as they are.
      return /^(time|date|bpchar|inet)/.test(baseType) ? sql`to_json(${column}) #>> '{}'` : sql`${column}::text`;
    },
    decode(given) {
      const text = isFloat && given.startsWith('x') ? floatIn(Buffer.from(given.slice(1), 'hex')) : given;
      return valueOf(field, text) ?? new UnparsedValue(text, text);
    },
    textOf: (value) => textFor(field, value),
  };
}

/** Read twice: whole, to be put back exactly, and item by item. One with nulls or several dimensions stays whole. */
export function listConversions(field: Field): Conversions {
  const item = conversions(field);
  return {
    read: (column) => sql`CASE WHEN ${column} IS NOT NULL THEN json_build_array(${column}::text, array_ndims(${column}),
      ARRAY(SELECT ${item.read(raw('joinery_item'))} FROM unnest(${column}) joinery_item))::text END`,
    decode(text) {
      const [whole, dimensions, texts] = JSON.parse(text) as [string, number | null, (string | null)[]];
      const items = texts.map((one) => (one === null ? null : item.decode(one)));
      if ((dimensions ?? 1) > 1 || items.some((one) => one === null || one instanceof UnparsedValue))
        return new UnparsedValue(whole, whole);
      return items.some((one) => one instanceof Stored) || whole.startsWith('[')
        ? new Stored(whole, items.map(plain))
        : items;
    },
    textOf: (values) =>
      `{${(values as unknown[]).map((value) => `"${item.textOf(value).replace(/["\\]/g, '\\$&')}"`).join()}}`,
  };
}

/** Gives nothing for text that is no value of the field. */
function valueOf(field: Field, text: string): unknown {
  switch (field.type) {
    case 'Int':
    case 'BigInt':
    case 'Float':
      return decodeNumber(field, text);
    case 'Decimal':
      return withItsZeros(field, text, decodeNumber(field, text));
    case 'Boolean':
      return /^(true|false)$/.test(text) ? text === 'true' : undefined;
    case 'DateTime':
      return dateOf(field, text);
    case 'Enum':
      return decodeEnum(field, text);
    case 'Json':
      return decodeJson(text, text);
    case 'Bytes':
      return text.startsWith('\\x') ? new Uint8Array(Buffer.from(text.slice(2), 'hex')) : undefined;
    case 'String':
      return text;
  }
}

function floatIn(bytes: Buffer): string {
  return bytes.length === 8 ? String(bytes.readDoubleBE()) : shortestSingle(bytes.readFloatBE());
}

/** A column without a scale of its own keeps the zeros of 1.50. */
function withItsZeros(field: Field, text: string, value: unknown): unknown {
  const keepsZeros = value !== undefined && columnOf(field).modifiers?.length === 0 && /\.\d*0$/.test(text);
  return keepsZeros ? new Stored(text, value, true) : value;
}

const MOMENT =
  /^(?:(\d{4}-\d\d-\d\d)[T ]?)?(\d\d:\d\d:\d\d(?:\.\d{1,9})?)?(?:Z|([+-])(\d\d)(?::(\d\d))?(?::(\d\d))?)?$/;

/** Without an offset it is UTC, as for Prisma. Infinity and the years before 1 are shown as stored. */
function dateOf(field: Field, text: string): unknown {
  const [, day, time, sign, hours = 0, minutes = 0, seconds = 0] = MOMENT.exec(text) ?? [];
  const clock = (day ?? time) && utcInstant(day ?? '1970-01-01', time);
  if (!clock) return undefined;
  const offset = (sign === '-' ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
  const instant = instantAt(clock.getTime() - offset, finerOf(clock));
  if (!isInCalendar(instant.getTime())) return undefined;
  const isUsual = day ? !field.dateOnly || isMidnight(instant) : offset === 0;
  return isUsual && !finerOf(instant) ? instant : new Stored(text, instant, isUsual);
}

function textFor(field: Field, value: unknown): string {
  switch (field.type) {
    case 'Decimal':
      return (value as Decimal).toFixed();
    case 'DateTime':
      return /^time(tz)?$/.test(columnOf(field).baseType ?? '')
        ? `${exactTime(value as Date)}+00`
        : exactIso(value as Date).replace(/^\+0*/, '');
    case 'Enum':
      return encodeEnum(field, value);
    case 'Json':
      return encodeJson(value);
    case 'Bytes':
      return `\\x${Buffer.from(value as Uint8Array).toString('hex')}`;
    default:
      return String(value);
  }
}
