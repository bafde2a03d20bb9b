// A SQLite column can hold a value of any type, so each value (a cell) is read as text in a notation that shows its
// type. Numbers and blobs are as in SQL (`1.5`, `X'00FF'`). Text is `T` plus its bytes in hex, or `'` plus the text.

import { isUtf8 } from 'node:buffer';
import { UnparsedValue } from '../../../model/fields/stored-value.js';
import { formatCount } from '../../../model/schema/words.js';
import { raw, sql, Sql } from '../sql.js';

/** Text that is not valid UTF-8, as some older programs wrote it. */
class InvalidUtf8 {
  constructor(readonly bytes: Buffer) {}
}

export type Cell = string | number | bigint | Uint8Array | InvalidUtf8;

/** Text is read as hex, because the driver would repair invalid UTF-8, and the repaired text would match no row. */
export function createCellReader(encoding: string): (column: Sql) => Sql {
  const textPrefix = raw(encoding === 'UTF-8' ? "'T' || hex" : "'''' || ");
  return (column) =>
    sql`CASE typeof(${column}) WHEN 'text' THEN ${textPrefix}(${column}) WHEN 'null' THEN NULL ELSE quote(${column}) END`;
}

/** A rowid is the only kind of column that always holds integers, so a plain cast is enough. */
export function readRowid(column: Sql): Sql {
  return sql`CAST(${column} AS TEXT)`;
}

const scratch = Buffer.alloc(4096);

/** Parses the notation. An integer becomes a `bigint` only if it is too large for a `number`. */
export function parseCell(notation: string): Cell {
  switch (notation.charAt(0)) {
    case "'":
      return notation.slice(1);
    case 'T': {
      // Reusing one buffer for all short texts is several times faster than allocating one for each.
      const buffer = notation.length <= 2 * scratch.length ? scratch : Buffer.alloc(notation.length >> 1);
      const length = buffer.write(notation.slice(1), 'hex');
      const text = buffer.toString('utf8', 0, length);
      const isInvalid = text.includes('\uFFFD') && !isUtf8(buffer.subarray(0, length));
      return isInvalid ? new InvalidUtf8(Buffer.from(buffer.subarray(0, length))) : text;
    }
    case 'X':
      return new Uint8Array(Buffer.from(notation.slice(2, -1), 'hex'));
    default: {
      const number = Number(notation);
      return Number.isSafeInteger(number) || !/^-?\d+$/.test(notation) ? number : BigInt(notation);
    }
  }
}

/** Returns the notation to store in a key or in the history, which has readable text instead of hex if possible. */
export function storedNotation(notation: string, cell: Cell): string {
  return typeof cell === 'string' && !cell.includes('\0') ? `'${cell}` : notation;
}

export function toUnparsedValue(notation: string, cell: Cell): UnparsedValue {
  return new UnparsedValue(storedNotation(notation, cell), formatCell(cell));
}

const MAX_SHOWN_BYTES = 64;

export function formatCell(cell: Cell): string {
  if (cell instanceof InvalidUtf8) return cell.bytes.toString();
  if (!(cell instanceof Uint8Array)) return String(cell);
  return cell.length > MAX_SHOWN_BYTES ? formatCount(cell.length, 'byte') : `x'${Buffer.from(cell).toString('hex')}'`;
}

/** Integers are inlined, because the driver binds numbers as floats and a text column would store 5 as "5.0". */
export function toOperand(cell: Cell): unknown {
  if (typeof cell === 'bigint' || (typeof cell === 'number' && Number.isSafeInteger(cell))) return raw(String(cell));
  if (typeof cell === 'number' && !Number.isFinite(cell)) return raw(cell > 0 ? '9e999' : cell < 0 ? '-9e999' : 'NULL');
  return cell instanceof InvalidUtf8 ? sql`CAST(${new Uint8Array(cell.bytes)} AS TEXT)` : cell;
}

export function isNumber(cell: Cell): cell is number | bigint {
  return typeof cell === 'bigint' || Number.isFinite(cell);
}
