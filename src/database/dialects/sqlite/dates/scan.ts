// SQLite has no date type, so the only way to learn a date column's format is to scan all its values.

import { groupBy } from '../../../../util/collections.js';
import type { Query } from '../../codec.js';
import { integer, sql, Sql } from '../../sql.js';
import { guessUnitSql, type Unit } from './numbers.js';
import { detectTextFormat, zoneSql, type TextFormat } from './texts.js';

export type DateFormat = TextFormat | Unit;

export interface DateStats {
  count: number;
  /** The formats of the column's values, the most common first. */
  formats: DateFormat[];
  /** Whether sorting by the stored values gives chronological order. */
  sortsAsStored: boolean;
  /** Whether all values have exactly the same format. */
  isUniform: boolean;
}

/** A group of values that have exactly the same format, down to the number of fraction digits. */
interface FormatGroup {
  /** Undefined for values that are not dates, and for numbers whose unit is ambiguous. */
  format: DateFormat | undefined;
  count: number;
  isNumber: boolean;
  /** Whether the values end in ".000000", which shows that their writer does not omit a zero fraction. */
  hasZeroFraction: boolean;
}

/** Only a column that does not really hold dates has more groups than this. */
const MAX_GROUPS = 60;

export async function scanColumn(query: Query, table: Sql, column: Sql): Promise<DateStats> {
  const groups = await groupByFormat(query, table, column);
  const countOf = (family: FormatGroup[]): number => family.reduce((sum, { count }) => sum + count, 0);
  // A family is the groups that differ only in the number of fraction digits.
  const families = groupBy(groups, ({ format }) =>
    typeof format === 'object' ? `${format.separator}|${format.zone}` : format,
  );
  const formats = [...families.values()]
    .sort((a, b) => countOf(b) - countOf(a))
    .flatMap((family) => usualFormatOf(family) ?? []);
  const [format] = formats;
  // "Z" sorts after ".", so texts that end in Z are in order only if their fractions have the same length. Ambiguous
  // small numbers are in order only if the column's unit counts from 1970.
  const isInOrder = (group: FormatGroup): boolean =>
    typeof format === 'object'
      ? typeof group.format === 'object' && (format.zone !== 'Z' || group.format.digits === format.digits)
      : group.isNumber && (group.format !== undefined || typeof format !== 'string');
  return {
    count: countOf(groups),
    formats,
    sortsAsStored: formats.length <= 1 && groups.every(isInOrder),
    isUniform: groups.length <= 1,
  };
}

async function groupByFormat(query: Query, table: Sql, column: Sql): Promise<FormatGroup[]> {
  const hasZeroFraction = sql`substr(${column}, 20, 7) = '.000000'`;
  const textSignature = sql`substr(${column}, 11, 1) || length(${column}) || (${hasZeroFraction}) || ${zoneSql(column)}`;
  const rows = await query(sql`
    SELECT count(*) AS count, typeof(${column}) AS kind, ${hasZeroFraction} AS zeros,
      CAST(iif(typeof(${column}) = 'text', ${column}, ${guessUnitSql(column)}) AS TEXT) AS sample
    FROM ${table} WHERE ${column} IS NOT NULL
    GROUP BY CASE typeof(${column}) WHEN 'blob' THEN 'blob'
      WHEN 'text' THEN iif(substr(${column}, 5, 1) = '-', ${textSignature}, '') ELSE ${guessUnitSql(column)} END
    ORDER BY 1 DESC LIMIT ${integer(MAX_GROUPS)}`);
  return rows.map(({ count, kind, zeros, sample }) => {
    const isNumber = kind === 'integer' || kind === 'real';
    const unit = isNumber && sample !== null ? ((Number(sample) || sample) as Unit) : undefined;
    return {
      format: kind === 'text' ? detectTextFormat(String(sample)) : unit,
      count: Number(count),
      isNumber,
      hasZeroFraction: Number(zeros) === 1,
    };
  });
}

/** Returns a family's most common format, noting if whole seconds drop their fraction, as in Django and Rails. */
function usualFormatOf(family: FormatGroup[]): DateFormat | undefined {
  const [{ format }] = family as [FormatGroup];
  const hasDigits = (digits: number): boolean =>
    family.some((group) => typeof group.format === 'object' && group.format.digits === digits);
  const dropsZeroFraction = hasDigits(0) && hasDigits(6) && !family.some(({ hasZeroFraction }) => hasZeroFraction);
  return typeof format === 'object' && dropsZeroFraction && format.digits % 6 === 0
    ? { ...format, digits: 6, dropsZeroFraction }
    : format;
}

export function isDateOnlyFormat(format: DateFormat): boolean {
  return typeof format === 'object' ? format.separator === '' : format === 'yyyymmdd';
}
