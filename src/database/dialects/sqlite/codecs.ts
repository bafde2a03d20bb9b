import type { Field } from '../../../model/schema/description.js';
import type { Codec } from '../codec.js';
import type { Dialect } from '../dialect.js';
import { raw, sql, Sql } from '../sql.js';
import type { SqliteColumn } from './catalogue.js';
import { cellReader, readRowid } from './cells.js';
import { dateCodec } from './dates/codec.js';
import { surveyDates } from './dates/columns.js';
import { valueCodec } from './values.js';

export const codecs: Dialect['codecs'] = async (query, models, pointedAt) => {
  const [{ encoding } = {}] = await query(sql`SELECT encoding FROM pragma_encoding`);
  const read = cellReader(String(encoding));
  const dates = await surveyDates(query, models);
  const own = (field: Field): Codec => {
    const dateColumn = dates.get(field);
    return dateColumn
      ? dateCodec(dateColumn, read)
      : { ...valueCodec(field, columnOf(field).affinity, read), ...collated(field) };
  };
  const codecOf = (field: Field, target = pointedAt(field)): Codec =>
    target ? pointing(field, target, own(target)) : { ...own(field), read: isRowid(field) ? readRowid : read };
  return new Map(models.flatMap(({ fields }) => fields).map((field) => [field, codecOf(field)]));
};

function isRowid({ actual }: Field): boolean {
  return (actual as SqliteColumn | undefined)?.counts === true;
}

function columnOf(field: Field): Pick<SqliteColumn, 'affinity' | 'collation'> {
  return (field.actual as SqliteColumn | undefined) ?? { affinity: 'numeric', collation: 'BINARY' };
}

/** Any other is one that the database's own program brings along, and using it here would fail. */
const LOOSE_COLLATION = /^(NOCASE|RTRIM)$/;

function collated(field: Field): Pick<Codec, 'compared' | 'alike'> {
  const { collation = '' } = columnOf(field);
  if (field.type !== 'String' || !LOOSE_COLLATION.test(collation)) return {};
  const compared = (column: Sql): Sql => sql`${column} COLLATE ${raw(collation)}`;
  return {
    compared,
    alike: (column, value) => (typeof value === 'string' ? sql`${compared(column)} = ${value}` : undefined),
  };
}

/** SQLite holds a foreign key to the collation and the affinity of the column that it points at, and not to its own. */
function pointing(field: Field, target: Field, codec: Codec): Codec {
  const [own, theirs] = [columnOf(field), columnOf(target)];
  const isNumeric = ({ affinity }: typeof own): boolean => affinity !== 'text' && affinity !== 'none';
  const differs = own.affinity !== theirs.affinity && !(isNumeric(own) && isNumeric(theirs));
  const mayBeLooser = field.type === 'String' && own.collation !== 'BINARY' && theirs.collation === 'BINARY';
  const spellings = codec.spellings ?? ((value) => [codec.encode(value)]);
  const asNumberOrText = (value: unknown): unknown[] =>
    /^(0|-?[1-9]\d{0,18})$/.test(String(value)) ? [String(value), raw(String(value))] : spellings(value);
  return {
    ...codec,
    encode: (value) => spellings(value)[0],
    spellings: differs && own.affinity === 'none' ? asNumberOrText : codec.spellings,
    compared: mayBeLooser ? (column) => sql`${column} COLLATE BINARY` : codec.compared,
    isRespelled: differs || codec.compared !== undefined,
    // One that points at nothing has no record to take its spelling from.
    decode:
      differs && field.type !== 'DateTime' && theirs.affinity !== 'none'
        ? valueCodec(field, 'text', codec.read).decode
        : codec.decode,
  };
}
