// A policy's condition as SQL that selects what Prisma's own would.

import { and, FALSE, join, likeLiteral, not, or, raw, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import { builtInTypeOf } from '../../model/fields/registry.js';
import type { Condition, Related, ValueTest } from '../../model/policies/condition.js';
import type { Field } from '../../model/schema/description.js';
import { codecOf } from '../codecs.js';
import { Session } from '../session.js';
import { columnName, columns, inQuery, isAnyOf, within } from './fragments.js';

/** Where the rows of a related model are found. */
export type Tables = (related: Related) => Sql;

/** For the innermost table. Related rows count whoever may see them. */
export function satisfies(db: Session, condition: Condition, tables: Tables = ({ model }) => db.table(model)): Sql {
  return holds(db, condition, true, tables);
}

/** A test of a null is neither true nor false. So instead of negating SQL, this asks for the outcome that is wanted. */
function holds(db: Session, condition: Condition, outcome: boolean, tables: Tables): Sql {
  switch (condition.kind) {
    case 'all':
    case 'any':
      return ((condition.kind === 'all') === outcome ? and : or)(
        condition.of.map((part) => holds(db, part, outcome, tables)),
      );
    case 'not':
      return holds(db, condition.of, !outcome, tables);
    case 'null':
      return sql`${columnName(condition.field)} ${raw(outcome ? 'IS NULL' : 'IS NOT NULL')}`;
    case 'value':
      return outcome ? passes(db, condition) : and([hasValue(condition.field), not(passes(db, condition))]);
    case 'related': {
      const { from, to, where, isSingle } = condition;
      const hasOne = (test: Sql): Sql =>
        inQuery(from, sql`SELECT ${columns(to)} FROM ${tables(condition)} related WHERE ${test}`);
      if (outcome) return hasOne(holds(db, where, true, tables));
      return not(hasOne(isSingle ? not(holds(db, where, false, tables)) : holds(db, where, true, tables)));
    }
  }
}

function isOrdered(field: Field): boolean {
  return !field.list && builtInTypeOf(field).filter === 'range';
}

/** What does not fit its field passes no test, and fails none. */
function hasValue(field: Field): Sql {
  return and([sql`${columnName(field)} IS NOT NULL`, isOrdered(field) ? within(field, undefined, undefined) : TRUE]);
}

const SIGNS = { lt: '<', lte: '<=', gt: '>', gte: '>=' };

function passes(db: Session, valueTest: ValueTest): Sql {
  const { field, test, values, ignoresCase } = valueTest;
  const [value] = values;
  // A text that the column cannot hold has no place in the column's own collation.
  const isBeyond = field.type === 'String' && values.some((one) => codecOf(field).spellings?.(one).length === 0);
  const asText = db.dialect.syntax[isBeyond ? 'asExactText' : 'asText'](columnName(field));
  const folded = (text: unknown): Sql => (ignoresCase ? sql`lower(${text})` : sql`${text}`);
  switch (test) {
    case 'in':
      if (ignoresCase) return sql`${folded(asText)} IN (${join(values.map(folded))})`;
      // A date may be stored in any form. An equality, where one will do, is best for an index.
      return isOrdered(field) && !/Int/.test(field.type)
        ? or(values.map((one) => within(field, one, one)))
        : isAnyOf(field, values);
    case 'contains':
    case 'startsWith':
    case 'endsWith': {
      const literal = likeLiteral(String(value));
      const pattern = `${test === 'startsWith' ? '' : '%'}${literal}${test === 'endsWith' ? '' : '%'}`;
      return sql`${folded(asText)} LIKE ${folded(pattern)} ESCAPE '!'`;
    }
    case 'hasEvery':
    case 'hasSome':
    case 'isEmpty':
      return codecOf(field).listTest?.(columnName(field), test, values) ?? FALSE;
    default: {
      if (!isOrdered(field))
        return sql`${folded(ignoresCase || isBeyond ? asText : columnName(field))} ${raw(SIGNS[test])} ${folded(value)}`;
      const range = test.startsWith('lt') ? within(field, undefined, value) : within(field, value, undefined);
      return test.endsWith('e') ? range : and([range, not(passes(db, { ...valueTest, test: 'in' }))]);
    }
  }
}
