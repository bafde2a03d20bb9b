// Conversions between values and text that the PostgreSQL and MySQL codecs share.

import { Decimal } from '@prisma/client/runtime/client';
import { toSafeInt } from '../../model/fields/number-types.js';
import type { Field } from '../../model/schema/description.js';
import { decodeEnum, decodeJson, encodeEnum, encodeJson } from './codec.js';

/** Parses a string, an enum, JSON or a number. Returns undefined if the text is not a valid value of the field. */
export function parseCommonValue(field: Field, text: string): unknown {
  if (field.type === 'String') return text;
  if (field.type === 'Enum') return decodeEnum(field, text);
  return field.type === 'Json' ? decodeJson(text, text) : parseNumber(field, text);
}

export function formatCommonValue(field: Field, value: unknown): string {
  if (field.type === 'Decimal') return (value as Decimal).toFixed();
  if (field.type === 'Enum') return encodeEnum(field, value);
  return field.type === 'Json' ? encodeJson(value) : String(value);
}

function parseNumber({ type }: Field, text: string): unknown {
  if (type === 'Float') return text !== '' && Number.isFinite(Number(text)) ? Number(text) : undefined;
  if (type === 'Decimal') return /^-?\d+(\.\d+)?(e[+-]?\d+)?$/.test(text) ? new Decimal(text) : undefined;
  if (!/^-?\d+$/.test(text)) return undefined;
  return type === 'BigInt' ? BigInt(text) : text.length < 16 ? Number(text) : toSafeInt(BigInt(text));
}

/** Returns the shortest decimal that rounds to the same 32-bit float: "0.1" rather than "0.10000000149011612". */
export function formatFloat32(exact: number): string {
  const candidates = Array.from({ length: 9 }, (_, digits) => Number(exact.toPrecision(digits + 1)));
  return String(candidates.find((candidate) => Math.fround(candidate) === exact) ?? exact);
}
