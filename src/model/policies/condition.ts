import type { Field, Model } from '../schema/description.js';

/** A filter on a model's rows, as plain data. It is parsed from a Prisma `where`, and the store turns it into SQL. */
export type Condition =
  | { kind: 'all' | 'any'; of: Condition[] }
  | { kind: 'not'; of: Condition }
  | { kind: 'null'; field: Field }
  | ValueCondition
  | RelationCondition;

export interface ValueCondition {
  kind: 'value';
  field: Field;
  operator: Operator;
  /** The operands: one value, or several for `in`, `hasEvery` and `hasSome`, or none for `isEmpty`. */
  values: unknown[];
  ignoresCase: boolean;
}

/** Prisma's `equals` becomes `in` with one value, or the kind 'null'. */
export type Operator = 'in' | 'lt' | 'lte' | 'gt' | 'gte' | 'contains' | 'startsWith' | 'endsWith' | ListOperator;
export type ListOperator = 'hasEvery' | 'hasSome' | 'isEmpty';

/** True if a row of `model` matches `where` and has `to` fields equal to this row's `from` fields. */
export interface RelationCondition {
  kind: 'related';
  from: Field[];
  model: Model;
  to: Field[];
  where: Condition;
  /** If a NULL leaves `where` unknown, a to-one test fails even when negated, as in SQL. A to-many skips the row. */
  isToOne: boolean;
  /** Whether this row holds the foreign key (`from`). If not, the related row holds it (`to`). */
  holdsKey: boolean;
}

export const EVERY_ROW: Condition = { kind: 'all', of: [] };
export const NO_ROW: Condition = { kind: 'any', of: [] };

export function andConditions(conditions: Condition[]): Condition {
  const restrictive = conditions.filter((condition) => condition !== EVERY_ROW);
  return restrictive.length > 1 ? { kind: 'all', of: restrictive } : (restrictive[0] ?? EVERY_ROW);
}

export function negate(condition: Condition): Condition {
  return { kind: 'not', of: condition };
}

/** Every field that a condition reads, in related models too. `[of].flat()` makes a list of a 'not' operand as well. */
export function fieldsReadBy(condition: Condition): Field[] {
  if (condition.kind === 'related') return [...condition.from, ...condition.to, ...fieldsReadBy(condition.where)];
  return 'field' in condition ? [condition.field] : [condition.of].flat().flatMap(fieldsReadBy);
}

/** One relation that a condition follows, and the model that it starts from. */
export interface RelationStep {
  source: Model;
  related: RelationCondition;
}

export function relationStepsOf(source: Model, condition: Condition): RelationStep[] {
  if (condition.kind === 'related')
    return [{ source, related: condition }, ...relationStepsOf(condition.model, condition.where)];
  return 'field' in condition ? [] : [condition.of].flat().flatMap((child) => relationStepsOf(source, child));
}
