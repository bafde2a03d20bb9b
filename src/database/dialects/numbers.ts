// Numbers as a database server writes them.

import { Decimal } from '@prisma/client/runtime/client';
import { asInt } from '../../model/fields/int.js';
import type { Field } from '../../model/schema/description.js';

/** Gives nothing for text that is no value of the field. */
export function decodeNumber({ type }: Field, text: string): unknown {
  if (type === 'Float') return text !== '' && Number.isFinite(Number(text)) ? Number(text) : undefined;
  if (type === 'Decimal') return /^-?\d+(\.\d+)?(e[+-]?\d+)?$/.test(text) ? new Decimal(text) : undefined;
  if (!/^-?\d+$/.test(text)) return undefined;
  return type === 'BigInt' ? BigInt(text) : text.length < 16 ? Number(text) : asInt(BigInt(text));
}

/** The shortest text that stands for a float of four bytes. */
export function shortestSingle(exact: number): string {
  const texts = Array.from({ length: 9 }, (_, digits) => Number(exact.toPrecision(digits + 1)));
  return String(texts.find((shorter) => Math.fround(shorter) === exact) ?? exact);
}
