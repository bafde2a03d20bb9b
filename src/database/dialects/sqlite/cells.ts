// Any column of SQLite can hold any kind of value, so each comes with its kind. The notation is SQL's own for numbers
// and binary data; text follows an apostrophe, or is in hexadecimal after a T.

import { isUtf8 } from 'node:buffer';
import { UnparsedValue } from '../../../model/fields/stored.js';
import { counted } from '../../../model/schema/words.js';
import { raw, sql, Sql } from '../sql.js';

/** Text that is no UTF-8, as older programs wrote it. */
export class BrokenText {
  constructor(readonly bytes: Buffer) {}
}

export type Cell = string | number | bigint | Uint8Array | BrokenText;

/** The driver would mend broken text on its way out, after which its row could not be found by it. */
export function cellReader(encoding: string): (column: Sql) => Sql {
  const asText = raw(encoding === 'UTF-8' ? "'T' || hex" : "'''' || ");
  return (column) =>
    sql`CASE typeof(${column}) WHEN 'text' THEN ${asText}(${column}) WHEN 'null' THEN NULL ELSE quote(${column}) END`;
}

/** The one column that can hold nothing but integers. */
export function readRowid(column: Sql): Sql {
  return sql`CAST(${column} AS TEXT)`;
}

const scratch = Buffer.alloc(4096);

/** A whole number is a `bigint` only where it has to be. */
export function cellOf(notation: string): Cell {
  switch (notation.charAt(0)) {
    case "'":
      return notation.slice(1);
    case 'T': {
      // One buffer for all the short texts of a page is several times faster than one for each.
      const room = notation.length <= 2 * scratch.length ? scratch : Buffer.alloc(notation.length >> 1);
      const length = room.write(notation.slice(1), 'hex');
      const text = room.toString('utf8', 0, length);
      const isBroken = text.includes('\uFFFD') && !isUtf8(room.subarray(0, length));
      return isBroken ? new BrokenText(Buffer.from(room.subarray(0, length))) : text;
    }
    case 'X':
      return new Uint8Array(Buffer.from(notation.slice(2, -1), 'hex'));
    default: {
      const number = Number(notation);
      return Number.isSafeInteger(number) || !/^-?\d+$/.test(notation) ? number : BigInt(notation);
    }
  }
}

/** The notation to keep, in a key or in the history. */
export function keptNotation(notation: string, cell: Cell): string {
  return typeof cell === 'string' && !cell.includes('\0') ? `'${cell}` : notation;
}

export function unread(notation: string, cell: Cell): UnparsedValue {
  return new UnparsedValue(keptNotation(notation, cell), shownCell(cell));
}

const MAX_SHOWN_BYTES = 64;

export function shownCell(cell: Cell): string {
  if (cell instanceof BrokenText) return cell.bytes.toString();
  if (!(cell instanceof Uint8Array)) return String(cell);
  return cell.length > MAX_SHOWN_BYTES ? counted(cell.length, 'byte') : `x'${Buffer.from(cell).toString('hex')}'`;
}

/** The driver binds every number as a float, which a column of text would keep as "5.0". So whole ones are spelled out. */
export function operandOf(cell: Cell): unknown {
  if (typeof cell === 'bigint' || (typeof cell === 'number' && Number.isSafeInteger(cell))) return raw(String(cell));
  if (typeof cell === 'number' && !Number.isFinite(cell)) return raw(cell > 0 ? '9e999' : cell < 0 ? '-9e999' : 'NULL');
  return cell instanceof BrokenText ? sql`CAST(${new Uint8Array(cell.bytes)} AS TEXT)` : cell;
}

export function isNumber(cell: Cell): cell is number | bigint {
  return typeof cell === 'bigint' || Number.isFinite(cell);
}
