// Builds a codec for each SQLite column. The conversions themselves are in values.ts and dates/.

import type { Field } from '../../../model/schema/description.js';
import type { Codec } from '../codec.js';
import type { Dialect } from '../dialect.js';
import { raw, sql, Sql } from '../sql.js';
import type { SqliteColumn } from './catalogue.js';
import { createCellReader, readRowid } from './cells.js';
import { dateCodec } from './dates/codec.js';
import { scanDateColumns } from './dates/date-column.js';
import { valueCodec } from './values.js';

export const createCodecs: Dialect['codecs'] = async (query, models, targetOf) => {
  const [{ encoding } = {}] = await query(sql`SELECT encoding FROM pragma_encoding`);
  const read = createCellReader(String(encoding));
  const dates = await scanDateColumns(query, models);
  const baseCodec = (field: Field): Codec => {
    const dateColumn = dates.get(field);
    return dateColumn
      ? dateCodec(dateColumn, read)
      : { ...valueCodec(field, sqliteColumnOf(field).affinity, read), ...collationMatching(field) };
  };
  const createCodec = (field: Field, target = targetOf(field)): Codec =>
    target
      ? foreignKeyCodec(field, target, baseCodec(target))
      : { ...baseCodec(field), read: sqliteColumnOf(field).isRowid ? readRowid : read };
  return new Map(models.flatMap(({ fields }) => fields).map((field) => [field, createCodec(field)]));
};

function sqliteColumnOf(field: Field): Partial<SqliteColumn> & Pick<SqliteColumn, 'affinity'> {
  return (field.actual as SqliteColumn | undefined) ?? { affinity: 'numeric', collation: 'BINARY' };
}

/** The built-in collations that treat different texts as equal. A custom collation is not available to Joinery. */
const LOOSE_COLLATION = /^(NOCASE|RTRIM)$/;

function collationMatching(field: Field): Partial<Codec> {
  const { collation = '' } = sqliteColumnOf(field);
  if (field.type !== 'String' || !LOOSE_COLLATION.test(collation)) return {};
  const comparable = (column: Sql): Sql => sql`${column} COLLATE ${raw(collation)}`;
  return {
    forComparison: comparable,
    looselyEquals: (column, value) => (typeof value === 'string' ? sql`${comparable(column)} = ${value}` : undefined),
  };
}

/** Adapts the referenced column's codec, as SQLite checks a foreign key with that column's collation and affinity. */
function foreignKeyCodec(field: Field, target: Field, codec: Codec): Codec {
  const [source, referenced] = [sqliteColumnOf(field), sqliteColumnOf(target)];
  const isNumeric = ({ affinity }: typeof source): boolean => affinity !== 'text' && affinity !== 'none';
  const hasOtherAffinity = source.affinity !== referenced.affinity && !(isNumeric(source) && isNumeric(referenced));
  const mayBeLooser = field.type === 'String' && source.collation !== 'BINARY' && referenced.collation === 'BINARY';
  const operands = codec.lookupOperands ?? ((value) => [codec.encode(value)]);
  const asNumberOrText = (value: unknown): unknown[] =>
    /^(0|-?[1-9]\d{0,18})$/.test(String(value)) ? [String(value), raw(String(value))] : operands(value);
  return {
    ...codec,
    encode: (value) => operands(value)[0],
    lookupOperands: hasOtherAffinity && source.affinity === 'none' ? asNumberOrText : codec.lookupOperands,
    forComparison: mayBeLooser ? (column) => sql`${column} COLLATE BINARY` : codec.forComparison,
    mayDifferFromTarget: hasOtherAffinity || codec.forComparison !== undefined,
    // A value normally takes its form from the referenced row. A dangling one has no such row, so also accept numerals.
    decode:
      hasOtherAffinity && field.type !== 'DateTime' && referenced.affinity !== 'none'
        ? valueCodec(field, 'text', codec.read).decode
        : codec.decode,
  };
}
