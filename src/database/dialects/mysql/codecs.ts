// Builds a codec for each MySQL column. The conversions themselves are in values.ts and dates.ts.

import { StoredValue } from '../../../model/fields/stored-value.js';
import type { Field, Model } from '../../../model/schema/description.js';
import { isOwnModel } from '../../../model/schema/own-models.js';
import { inRange, type Codec } from '../codec.js';
import type { Dialect } from '../dialect.js';
import { FALSE, raw, sql } from '../sql.js';
import { findUnstorableCharacter } from './column-limits.js';
import { mysqlColumnOf } from './columns.js';
import { dateCodec } from './dates.js';
import { asExactText } from './syntax.js';
import { scalarConversions } from './values.js';

export const createCodecs: Dialect['codecs'] = (_query, models, targetOf) => {
  const entries = models.flatMap((model) =>
    model.fields.map((field): [Field, Codec] => {
      const codec = field.type === 'DateTime' ? dateCodec(field) : valueCodec(model, field, targetOf(field));
      return [field, mysqlColumnOf(field).isReadDenied ? { ...codec, read: () => raw('NULL') } : codec];
    }),
  );
  return Promise.resolve(new Map(entries));
};

function valueCodec(model: Model, field: Field, target: Field | undefined): Codec {
  const conversions = scalarConversions(field);
  const { encode } = conversions;
  const { baseType = '' } = mysqlColumnOf(field);
  const codec: Codec = {
    ...conversions,
    // Compared with a YEAR, 50 would mean 2050. Adding 0 turns the column into a plain number.
    between: (column, from, to) => inRange(baseType === 'year' ? sql`${column} + 0` : column, from, to, encode),
    // ENUM and SET sort by a value's position in the definition, but `>` compares their text.
    paginationKey: /^(enum|set)$/.test(baseType) ? (column) => sql`concat(${column})` : undefined,
  };
  if (field.type !== 'String') return codec;
  return { ...codec, ...(isOwnModel(model) ? exactMatching(field, encode) : collationMatching(field, target)) };
}

/** Joinery's own tables match keys exactly. The history stores keys of any table, where "a" and "A" may differ. */
function exactMatching(field: Field, encode: Codec['encode']): Partial<Codec> {
  if (mysqlColumnOf(field).charset !== 'utf8mb4') return {};
  return { lookupOperands: (value) => [asExactText(sql`${encode(value)}`)] };
}

/** Nearly every MySQL collation treats some different texts as equal, ignoring case, accents or trailing spaces. */
function collationMatching(field: Field, target: Field | undefined): Partial<Codec> {
  const { charset, collation = '' } = mysqlColumnOf(target ?? field);
  if (charset === undefined) return {};
  const hasOtherCollation = mysqlColumnOf(field).collation !== collation;
  // A relation without a database constraint may join two collations. Compare in that of the referenced column.
  const comparable: Codec['forComparison'] = hasOtherCollation
    ? (column) => sql`CONVERT(${column} USING ${raw(charset)}) COLLATE ${raw(collation)}`
    : undefined;
  // A text that the column cannot store matches no row, and comparing it with the column would be an error.
  const operands = (value: unknown): string[] => {
    const text = value instanceof StoredValue ? value.raw : String(value);
    return findUnstorableCharacter(charset, text) ? [] : [text];
  };
  const isLoose = !/(nopad|0900)_bin$/.test(collation);
  return {
    forComparison: comparable,
    lookupOperands: operands,
    mayDifferFromTarget: isLoose && target !== undefined,
    looselyEquals: isLoose
      ? (column, value) => operands(value).map((text) => sql`${comparable?.(column) ?? column} = ${text}`)[0] ?? FALSE
      : undefined,
  };
}
