import { Stored } from '../../../model/fields/stored.js';
import type { Field, Model } from '../../../model/schema/description.js';
import { isOwnModel } from '../../../model/schema/own-models.js';
import { inRange, type Codec } from '../codec.js';
import type { Dialect } from '../dialect.js';
import { FALSE, raw, sql } from '../sql.js';
import { lackedBy } from './capacity.js';
import { columnOf } from './columns.js';
import { dateCodec } from './dates.js';
import { asExactText } from './syntax.js';
import { conversions } from './values.js';

export const codecs: Dialect['codecs'] = (_query, models, pointedAt) => {
  const entries = models.flatMap((model) =>
    model.fields.map((field): [Field, Codec] => {
      const codec = field.type === 'DateTime' ? dateCodec(field) : valueCodec(model, field, pointedAt(field));
      return [field, columnOf(field).isWithheld ? { ...codec, read: () => raw('NULL') } : codec];
    }),
  );
  return Promise.resolve(new Map(entries));
};

function valueCodec(model: Model, field: Field, target: Field | undefined): Codec {
  const { read, decode, encode } = conversions(field);
  const bound = (value: unknown): unknown => (value === undefined ? undefined : encode(value));
  return {
    read,
    decode,
    encode,
    // Beside a YEAR, 50 would be 2050.
    within: (column, from, to) =>
      inRange(columnOf(field).baseType === 'year' ? sql`${column} + 0` : column, bound(from), bound(to)),
    // These sort by the place of a value in their list, but are compared by its text.
    stepped: /^(enum|set)$/.test(columnOf(field).baseType ?? '') ? (column) => sql`concat(${column})` : undefined,
    ...(field.type === 'String' && (isOwnModel(model) ? exactly(field, encode) : collated(field, target))),
  };
}

/** The history's keys are those of tables with any collation, in which "a" and "A" may be two records. */
function exactly(field: Field, encode: Codec['encode']): Pick<Codec, 'spellings'> {
  return columnOf(field).charset === 'utf8mb4' ? { spellings: (value) => [asExactText(sql`${encode(value)}`)] } : {};
}

/** Nearly every collation takes different texts for equal: by their case, their accents, or spaces at their end. */
function collated(field: Field, target: Field | undefined): Partial<Codec> {
  const { charset, collation = '' } = columnOf(target ?? field);
  if (charset === undefined) return {};
  const differs = columnOf(field).collation !== collation;
  // A foreign key that the database knows nothing of is compared as the column that it points at is.
  const compared: Codec['compared'] = differs
    ? (column) => sql`CONVERT(${column} USING ${raw(charset)}) COLLATE ${raw(collation)}`
    : undefined;
  // A text that the column cannot hold is in none of its rows, and comparing the two would be an error.
  const spellings = (value: unknown): string[] => {
    const text = value instanceof Stored ? value.raw : String(value);
    return lackedBy(charset, text) ? [] : [text];
  };
  const isLoose = !/(nopad|0900)_bin$/.test(collation);
  return {
    compared,
    spellings,
    isRespelled: isLoose && target !== undefined,
    alike: isLoose
      ? (column, value) => spellings(value).map((text) => sql`${compared?.(column) ?? column} = ${text}`)[0] ?? FALSE
      : undefined,
  };
}
