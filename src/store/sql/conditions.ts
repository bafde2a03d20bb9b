// Translates a policy's condition (a Prisma `where` as plain data) to SQL that selects the same rows as Prisma would.

import { and, FALSE, join, escapeLike, not, or, raw, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import { builtInTypeOf } from '../../model/fields/registry.js';
import type { Condition, RelationCondition, ValueCondition } from '../../model/policies/condition.js';
import type { Field } from '../../model/schema/description.js';
import { codecOf } from '../codecs.js';
import { Session } from '../session.js';
import { columnName, comparableColumns, whereInSubquery, whereIn, whereInRange } from './fragments.js';

/** Returns the table or subquery from which the rows of a related model are read. */
export type TableResolver = (related: RelationCondition) => Sql;

/** The SQL tests the innermost table of its query. Related rows count even if the viewer may not see them. */
export function conditionToSql(db: Session, condition: Condition, tableOf?: TableResolver): Sql {
  const ownTable: TableResolver = ({ model }) => db.table(model);
  return whereOutcomeIs(db, condition, true, tableOf ?? ownTable);
}

/** A comparison with NULL is neither true nor false, so negation is done by passing down the wanted `outcome`. */
function whereOutcomeIs(db: Session, condition: Condition, outcome: boolean, tableOf: TableResolver): Sql {
  switch (condition.kind) {
    case 'all':
    case 'any':
      return ((condition.kind === 'all') === outcome ? and : or)(
        condition.of.map((operand) => whereOutcomeIs(db, operand, outcome, tableOf)),
      );
    case 'not':
      return whereOutcomeIs(db, condition.of, !outcome, tableOf);
    case 'null':
      return sql`${columnName(condition.field)} ${raw(outcome ? 'IS NULL' : 'IS NOT NULL')}`;
    case 'value':
      if (outcome) return valueTestToSql(db, condition);
      return and([hasValidValue(condition.field), not(valueTestToSql(db, condition))]);
    case 'related': {
      const { from, to, where, isToOne } = condition;
      const hasRelatedRow = (test: Sql): Sql =>
        whereInSubquery(from, sql`SELECT ${comparableColumns(to)} FROM ${tableOf(condition)} related WHERE ${test}`);
      const relatedIs = (wanted: boolean): Sql => whereOutcomeIs(db, where, wanted, tableOf);
      return outcome
        ? hasRelatedRow(relatedIs(true))
        : not(hasRelatedRow(isToOne ? not(relatedIs(false)) : relatedIs(true)));
    }
  }
}

function isRangeField(field: Field): boolean {
  return !field.list && builtInTypeOf(field).filter === 'range';
}

/** A stored value that does not fit its field's type is like NULL: it neither passes nor fails a test. */
function hasValidValue(field: Field): Sql {
  const fitsType = isRangeField(field) ? whereInRange(field, undefined, undefined) : TRUE;
  return and([sql`${columnName(field)} IS NOT NULL`, fitsType]);
}

const OPERATORS = { lt: '<', lte: '<=', gt: '>', gte: '>=' };

function valueTestToSql(db: Session, valueTest: ValueCondition): Sql {
  const { field, operator, values, ignoresCase } = valueTest;
  const [value] = values;
  // A text that the column cannot store cannot be compared in the column's collation either.
  const isUnstorable =
    field.type === 'String' && values.some((item) => codecOf(field).lookupOperands?.(item).length === 0);
  const asText = db.dialect.syntax[isUnstorable ? 'asExactText' : 'asText'](columnName(field));
  const foldCase = (text: unknown): Sql => (ignoresCase ? sql`lower(${text})` : sql`${text}`);
  switch (operator) {
    case 'in':
      if (ignoresCase) return sql`${foldCase(asText)} IN (${join(values.map(foldCase))})`;
      // A date may be stored in several forms, so it needs a range. Where equality will do, it suits an index better.
      return isRangeField(field) && !/Int/.test(field.type)
        ? or(values.map((item) => whereInRange(field, item, item)))
        : whereIn(field, values);
    case 'contains':
    case 'startsWith':
    case 'endsWith': {
      const literal = escapeLike(String(value));
      const pattern = `${operator === 'startsWith' ? '' : '%'}${literal}${operator === 'endsWith' ? '' : '%'}`;
      return sql`${foldCase(asText)} LIKE ${foldCase(pattern)} ESCAPE '!'`;
    }
    case 'hasEvery':
    case 'hasSome':
    case 'isEmpty':
      return codecOf(field).listTest?.(columnName(field), operator, values) ?? FALSE;
    default: {
      if (!isRangeField(field))
        return sql`${foldCase(ignoresCase || isUnstorable ? asText : columnName(field))} ${raw(OPERATORS[operator])} ${foldCase(value)}`;
      const [from, to] = operator.startsWith('lt') ? [undefined, value] : [value, undefined];
      const range = whereInRange(field, from, to);
      return operator.endsWith('e') ? range : and([range, not(valueTestToSql(db, { ...valueTest, operator: 'in' }))]);
    }
  }
}
