// Parses a policy's Prisma `where` into a `Condition`. Prisma ignores an `undefined` value, which here would open a
// policy to everybody's rows. So `undefined`, like anything else that is not understood, throws an `AppMistake`.

import { AppMistake, parseAppValue, parseAppValues, isPlainObject } from '../fields/app-values.js';
import type { Field, Model, Reference, ScalarType } from '../schema/description.js';
import { findRelation, type Relation } from '../schema/relations.js';
import { joinAnd } from '../schema/words.js';
import { andConditions, EVERY_ROW, negate, NO_ROW, type Condition, type Operator } from './condition.js';

/** `path` locates the filter for error messages. Throughout this file, `at` is the path of one of its operands. */
export function parseWhere(model: Model, where: unknown, path = 'where'): Condition {
  return andConditions(
    filterEntries(where, path).map(([name, operand, at]) => {
      if (name === 'AND' || name === 'OR' || name === 'NOT') return parseLogical(model, name, operand, at);
      const field = model.fields.find((candidate) => candidate.name === name);
      if (field) return parseFieldFilter(field, operand, at, false);
      const relation = findRelation(model, name);
      if (!relation) throw new AppMistake(`${at} is no field or relation of ${model.name}.`);
      return parseRelationFilter(relation, operand, at);
    }),
  );
}

function filterEntries(filter: unknown, path: string): [name: string, operand: unknown, path: string][] {
  if (!isPlainObject(filter)) throw new AppMistake(`${path} is ${filter === undefined ? 'undefined' : 'no filter'}.`);
  return Object.entries(filter).map(([name, operand]) => {
    if (operand === undefined) throw new AppMistake(`${path}.${name} is undefined.`);
    return [name, operand, `${path}.${name}`];
  });
}

/** As in Prisma, an empty filter is dropped: `OR: [{}]` means the same as `OR: []`, which matches no row. */
function parseLogical(model: Model, operator: 'AND' | 'OR' | 'NOT', operand: unknown, path: string): Condition {
  const parsed = Array.isArray(operand)
    ? Array.from(operand, (where, index) => parseWhere(model, where, `${path}[${index}]`))
    : [parseWhere(model, operand, path)];
  const conditions = parsed.filter((condition) => condition !== EVERY_ROW);
  if (operator === 'OR') return conditions.length > 0 ? { kind: 'any', of: conditions } : NO_ROW;
  return andConditions(operator === 'NOT' ? conditions.map(negate) : conditions);
}

const COMPARISON_OPERATORS = ['equals', 'not', 'in', 'notIn', 'lt', 'lte', 'gt', 'gte'];
const OPERATORS: Partial<Record<ScalarType, string[]>> = {
  String: [...COMPARISON_OPERATORS, 'contains', 'startsWith', 'endsWith', 'mode'],
  Boolean: ['equals', 'not'],
  Enum: ['equals', 'not', 'in', 'notIn'],
  Bytes: ['equals', 'not', 'in', 'notIn'],
  Json: [],
};
const LIST_OPERATORS = ['equals', 'has', 'hasEvery', 'hasSome', 'isEmpty'];

function parseFieldFilter(field: Field, filter: unknown, path: string, parentIgnoresCase: boolean): Condition {
  const operators = field.list ? LIST_OPERATORS : (OPERATORS[field.type] ?? COMPARISON_OPERATORS);
  if (operators.length === 0) throw new AppMistake(`${path} is a Json field, which a policy cannot test.`);
  const ignoresCase = parentIgnoresCase || (isPlainObject(filter) && filter.mode === 'insensitive');
  const base = { kind: 'value', field, ignoresCase } as const;
  const compare = (operator: Operator, values: unknown[]): Condition => ({ ...base, operator, values });
  const isIn = (values: unknown[]): Condition => (values.length > 0 ? compare('in', values) : NO_ROW);
  const parseOperand = field.list ? parseAppValues : parseAppValue;
  const equals = (operand: unknown, at: string): Condition =>
    operand === null ? { kind: 'null', field } : isIn([parseOperand(field, operand, at)]);
  if (!isPlainObject(filter)) return equals(filter, path);

  const conditions = filterEntries(filter, path).map(([operator, operand, at]): Condition => {
    if (!operators.includes(operator)) throw new AppMistake(`${at} is no operator. There are ${joinAnd(operators)}.`);
    switch (operator) {
      case 'mode':
        if (operand === 'default' || operand === 'insensitive') return EVERY_ROW;
        throw new AppMistake(`${at} is neither "default" nor "insensitive".`);
      case 'equals':
        return equals(operand, at);
      case 'not':
        return isPlainObject(operand) ? parseNotFilter(field, operand, at, ignoresCase) : negate(equals(operand, at));
      case 'in':
        return isIn(parseAppValues(field, operand, at));
      case 'notIn':
        return negate(isIn(parseAppValues(field, operand, at)));
      case 'has':
        return compare('hasEvery', [parseAppValue(field, operand, at)]);
      case 'hasEvery':
      case 'hasSome':
        return compare(operator, parseAppValues(field, operand, at));
      case 'isEmpty':
        if (typeof operand !== 'boolean') throw new AppMistake(`${at} is neither true nor false.`);
        return operand ? compare(operator, []) : negate(compare(operator, []));
      default:
        return compare(operator as Operator, [parseAppValue(field, operand, at)]);
    }
  });
  return andConditions(conditions);
}

/** As in Prisma, each operator is negated separately, and `not: { not: 1 }` means the same as `not: 1`. */
function parseNotFilter(field: Field, filter: unknown, path: string, ignoresCase: boolean): Condition {
  const conditions = filterEntries(filter, path).map(([operator, operand]) => {
    const condition = parseFieldFilter(field, { [operator]: operand }, path, ignoresCase);
    return condition === EVERY_ROW || (operator === 'not' && !isPlainObject(operand)) ? condition : negate(condition);
  });
  return andConditions(conditions);
}

function parseRelationFilter({ reference, isHeld }: Relation, filter: unknown, path: string): Condition {
  const isToOne = isHeld || !reference.back.list;
  // A `where` does not mention the table of an implicit join, so add the step from that table to the other end.
  const farEnd = reference.model.implicit ? reference.model.references.find((end) => end !== reference) : undefined;
  const relatedModel = farEnd?.target ?? (isHeld ? reference.target : reference.model);
  const exists = (where: Condition): Condition =>
    isHeld
      ? targetExists(reference, where, true)
      : dependentExists(reference, farEnd ? targetExists(farEnd, where, false) : where, isToOne);
  const matches = (where: unknown, at: string): Condition =>
    where === null ? negate(exists(EVERY_ROW)) : exists(parseWhere(relatedModel, where, at));

  const operators = isToOne ? ['is', 'isNot'] : ['some', 'every', 'none'];
  const isShorthand =
    isToOne && !(isPlainObject(filter) && Object.keys(filter).some((name) => operators.includes(name)));
  if (isShorthand && (filter === null || filterEntries(filter, path).length > 0)) return matches(filter, path);
  const conditions = filterEntries(filter, path).map(([operator, where, at]) => {
    if (!operators.includes(operator)) throw new AppMistake(`${at} is no operator. There are ${joinAnd(operators)}.`);
    if (isToOne) return operator === 'is' ? matches(where, at) : negate(matches(where, at));
    const condition = parseWhere(relatedModel, where, at);
    if (operator === 'some') return exists(condition);
    return negate(exists(operator === 'none' ? condition : negate(condition)));
  });
  return andConditions(conditions);
}

/** The row's foreign key points at a row that matches `where`. */
function targetExists({ fields, target, targetFields }: Reference, where: Condition, toOne: boolean): Condition {
  return { kind: 'related', from: fields, model: target, to: targetFields, where, isToOne: toOne, holdsKey: true };
}

/** A row that matches `where` points at this row. */
function dependentExists({ model, fields, targetFields }: Reference, where: Condition, toOne: boolean): Condition {
  return { kind: 'related', from: targetFields, model, to: fields, where, isToOne: toOne, holdsKey: false };
}
