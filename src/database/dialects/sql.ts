// Statements with their parameters kept apart from their text. What is here is the same in every database.

import { join, raw, Sql, sqltag as sql } from '@prisma/client/runtime/client';

export { join, raw, Sql, sql };

export const TRUE = raw('1 = 1');

export const FALSE = raw('1 = 0');

export function quoted(identifier: string): string {
  return `"${identifier.replaceAll('"', '""')}"`;
}

/** A number that is part of the statement rather than of the data, such as a limit. */
export function integer(value: number): Sql {
  return raw(Math.trunc(value).toFixed(0));
}

export function and(conditions: readonly Sql[]): Sql {
  const telling = conditions.filter((condition) => condition !== TRUE);
  return telling.length === 0 ? TRUE : join(telling, ' AND ', '(', ')');
}

export function or(conditions: readonly Sql[]): Sql {
  return conditions.length === 0 ? FALSE : join(conditions, ' OR ', '(', ')');
}

export function not(condition: Sql): Sql {
  // A null in the condition would make its opposite null as well.
  return sql`(${condition}) IS NOT TRUE`;
}

/** For LIKE with `ESCAPE '!'`. */
export function likeLiteral(text: string): string {
  return text.replace(/[!%_]/g, '!$&');
}
