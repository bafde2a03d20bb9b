import type { Field, Model } from '../schema/description.js';

/** Which rows of a model are meant, as plain data. `store/sql/conditions.ts` turns it into SQL. */
export type Condition =
  | { kind: 'all' | 'any'; of: Condition[] }
  | { kind: 'not'; of: Condition }
  | { kind: 'null'; field: Field }
  | ValueTest
  | Related;

export interface ValueTest {
  kind: 'value';
  field: Field;
  test: Test;
  /** One, unless the test takes several. */
  values: unknown[];
  ignoresCase: boolean;
}

export type Test = 'in' | 'lt' | 'lte' | 'gt' | 'gte' | TextTest | ListTest;
export type TextTest = 'contains' | 'startsWith' | 'endsWith';
export type ListTest = 'hasEvery' | 'hasSome' | 'isEmpty';

/** There is a row of `model` that meets `where`, and whose `to` fields equal this row's `from` fields. */
export interface Related {
  kind: 'related';
  from: Field[];
  model: Model;
  to: Field[];
  where: Condition;
  /** Where there can be only one, a null in it leaves the answer open, as one in the row's own columns would. */
  isSingle: boolean;
  /** Whether `from` is a foreign key, rather than what one points at. */
  isHeld: boolean;
}

export const EVERY_ROW: Condition = { kind: 'all', of: [] };
export const NO_ROW: Condition = { kind: 'any', of: [] };

export function allOfThem(conditions: Condition[]): Condition {
  const telling = conditions.filter((condition) => condition !== EVERY_ROW);
  return telling.length > 1 ? { kind: 'all', of: telling } : (telling[0] ?? EVERY_ROW);
}

export function negated(condition: Condition): Condition {
  return { kind: 'not', of: condition };
}

/** Every column that a condition looks at, in whichever table. */
export function fieldsTested(condition: Condition): Field[] {
  if (condition.kind === 'related') return [...condition.from, ...condition.to, ...fieldsTested(condition.where)];
  return 'field' in condition ? [condition.field] : [condition.of].flat().flatMap(fieldsTested);
}

/** A step from the rows of one model to related ones. */
export interface Hop {
  source: Model;
  related: Related;
}

export function hopsOf(source: Model, condition: Condition): Hop[] {
  if (condition.kind === 'related')
    return [{ source, related: condition }, ...hopsOf(condition.model, condition.where)];
  return 'field' in condition ? [] : [condition.of].flat().flatMap((part) => hopsOf(source, part));
}
