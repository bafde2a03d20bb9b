// Helpers for building parameterised SQL. Everything here works in every supported database.

import { join, raw, Sql, sqltag as sql } from '@prisma/client/runtime/client';
import type { ReferentialAction } from '../../model/schema/catalogue.js';
import { upperFirst, splitWords } from '../../model/schema/words.js';

export { join, raw, Sql, sql };

export const TRUE = raw('1 = 1');

export const FALSE = raw('1 = 0');

export function quoteName(identifier: string): string {
  return `"${identifier.replaceAll('"', '""')}"`;
}

/** Writes an integer into the statement's text instead of binding it as a parameter, as for a LIMIT. */
export function integer(value: number): Sql {
  return raw(Math.trunc(value).toFixed(0));
}

export function and(conditions: readonly Sql[]): Sql {
  const nonTrivial = conditions.filter((condition) => condition !== TRUE);
  return nonTrivial.length === 0 ? TRUE : join(nonTrivial, ' AND ', '(', ')');
}

export function or(conditions: readonly Sql[]): Sql {
  return conditions.length === 0 ? FALSE : join(conditions, ' OR ', '(', ')');
}

export function not(condition: Sql): Sql {
  // Plain NOT would give NULL for a NULL condition, and the row would match neither the condition nor its opposite.
  return sql`(${condition}) IS NOT TRUE`;
}

/** Escapes the wildcards in a text, for LIKE with `ESCAPE '!'`. */
export function escapeLike(text: string): string {
  return text.replace(/[!%_]/g, '!$&');
}

/** Converts a referential action from SQL's spelling to Prisma's: `SET NULL` becomes `SetNull`. */
export function toReferentialAction(rule: string): ReferentialAction {
  return splitWords(rule).map(upperFirst).join('') as ReferentialAction;
}
