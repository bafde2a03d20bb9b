// SQLite has no type for dates. Which form a column is in can be learnt only by looking at all that it holds.

import { groupBy } from '../../../../util/collections.js';
import type { Query } from '../../codec.js';
import { integer, sql, Sql } from '../../sql.js';
import { suggestedUnit, type Unit } from './numbers.js';
import { textFormOf, zoneIn, type TextForm } from './texts.js';

export type DateForm = TextForm | Unit;

export interface Survey {
  count: number;
  /** The forms of its values, the most common first. */
  forms: DateForm[];
  /** Whether the column's own order is that of time. */
  sortsAsStored: boolean;
  /** Whether all its values have the very same shape. */
  isUniform: boolean;
}

interface Shape {
  /** Missing for what is no date, and for a number that suggests no unit. */
  form: DateForm | undefined;
  count: number;
  isNumber: boolean;
  /** Whether these are whole seconds that are written out with six zeros. */
  hasZeros: boolean;
}

/** Only what is no date at all comes in more shapes. */
const MAX_SHAPES = 60;

export async function surveyColumn(query: Query, table: Sql, column: Sql): Promise<Survey> {
  const shapes = await shapesIn(query, table, column);
  const countOf = (some: Shape[]): number => some.reduce((sum, { count }) => sum + count, 0);
  const families = groupBy(shapes, ({ form }) => (typeof form === 'object' ? `${form.separator}|${form.zone}` : form));
  const forms = [...families.values()]
    .sort((a, b) => countOf(b) - countOf(a))
    .flatMap((family) => usualOf(family) ?? []);
  const [form] = forms;
  // A "Z" sorts after the point of a fraction. Small numbers are in the column's unit, if that counts from 1970.
  const isInOrder = (shape: Shape): boolean =>
    typeof form === 'object'
      ? typeof shape.form === 'object' && (form.zone !== 'Z' || shape.form.digits === form.digits)
      : shape.isNumber && (shape.form !== undefined || typeof form !== 'string');
  return {
    count: countOf(shapes),
    forms,
    sortsAsStored: forms.length <= 1 && shapes.every(isInOrder),
    isUniform: shapes.length <= 1,
  };
}

async function shapesIn(query: Query, table: Sql, column: Sql): Promise<Shape[]> {
  const hasZeros = sql`substr(${column}, 20, 7) = '.000000'`;
  const ofText = sql`substr(${column}, 11, 1) || length(${column}) || (${hasZeros}) || ${zoneIn(column)}`;
  const found = await query(sql`
    SELECT count(*) AS count, typeof(${column}) AS kind, ${hasZeros} AS zeros,
      CAST(iif(typeof(${column}) = 'text', ${column}, ${suggestedUnit(column)}) AS TEXT) AS sample
    FROM ${table} WHERE ${column} IS NOT NULL
    GROUP BY CASE typeof(${column}) WHEN 'blob' THEN 'blob'
      WHEN 'text' THEN iif(substr(${column}, 5, 1) = '-', ${ofText}, '') ELSE ${suggestedUnit(column)} END
    ORDER BY 1 DESC LIMIT ${integer(MAX_SHAPES)}`);
  return found.map(({ count, kind, zeros, sample }) => {
    const isNumber = kind === 'integer' || kind === 'real';
    const unit = isNumber && sample !== null ? ((Number(sample) || sample) as Unit) : undefined;
    return {
      form: kind === 'text' ? textFormOf(String(sample)) : unit,
      count: Number(count),
      isNumber,
      hasZeros: Number(zeros) === 1,
    };
  });
}

/** The shapes of one family differ only in their digits. */
function usualOf(family: Shape[]): DateForm | undefined {
  const [{ form }] = family as [Shape];
  const hasDigits = (digits: number): boolean =>
    family.some((shape) => typeof shape.form === 'object' && shape.form.digits === digits);
  const dropsZeroFraction = hasDigits(0) && hasDigits(6) && !family.some(({ hasZeros }) => hasZeros);
  return typeof form === 'object' && dropsZeroFraction && form.digits % 6 === 0
    ? { ...form, digits: 6, dropsZeroFraction }
    : form;
}

export function isDayForm(form: DateForm): boolean {
  return typeof form === 'object' ? form.separator === '' : form === 'yyyymmdd';
}
