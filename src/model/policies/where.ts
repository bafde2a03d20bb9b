// Reads a Prisma `where`. Prisma skips an `undefined`, which would widen a policy to everybody's rows. Here that, and
// whatever else is not understood, is an `AppMistake`.

import { AppMistake, givenItem, givenItems, isPlainObject } from '../fields/given.js';
import type { Field, Model, Reference, ScalarType } from '../schema/description.js';
import { relationNamed, type Relation } from '../schema/relations.js';
import { allOf } from '../schema/words.js';
import { allOfThem, EVERY_ROW, negated, NO_ROW, type Condition, type Test } from './condition.js';

export function conditionOf(model: Model, where: unknown, path = 'where'): Condition {
  return allOfThem(
    entriesOf(where, path).map(([name, given, at]) => {
      if (name === 'AND' || name === 'OR' || name === 'NOT') return combination(model, name, given, at);
      const field = model.fields.find((candidate) => candidate.name === name);
      if (field) return fieldCondition(field, given, at, false);
      const relation = relationNamed(model, name);
      if (!relation) throw new AppMistake(`${at} is no field or relation of ${model.name}.`);
      return relationCondition(relation, given, at);
    }),
  );
}

function entriesOf(filter: unknown, path: string): [name: string, given: unknown, path: string][] {
  if (!isPlainObject(filter)) throw new AppMistake(`${path} is ${filter === undefined ? 'undefined' : 'no filter'}.`);
  return Object.entries(filter).map(([name, given]) => {
    if (given === undefined) throw new AppMistake(`${path}.${name} is undefined.`);
    return [name, given, `${path}.${name}`];
  });
}

/** As for Prisma, a filter that asks for nothing does not count: `OR: [{}]` is as `OR: []`. */
function combination(model: Model, operator: 'AND' | 'OR' | 'NOT', given: unknown, path: string): Condition {
  const parts = (
    Array.isArray(given)
      ? Array.from(given, (where, index) => conditionOf(model, where, `${path}[${index}]`))
      : [conditionOf(model, given, path)]
  ).filter((part) => part !== EVERY_ROW);
  if (operator === 'OR') return parts.length > 0 ? { kind: 'any', of: parts } : NO_ROW;
  return allOfThem(operator === 'NOT' ? parts.map(negated) : parts);
}

const ORDERED = ['equals', 'not', 'in', 'notIn', 'lt', 'lte', 'gt', 'gte'];
const OPERATORS: Partial<Record<ScalarType, string[]>> = {
  String: [...ORDERED, 'contains', 'startsWith', 'endsWith', 'mode'],
  Boolean: ['equals', 'not'],
  Enum: ['equals', 'not', 'in', 'notIn'],
  Bytes: ['equals', 'not', 'in', 'notIn'],
  Json: [],
};
const LIST_OPERATORS = ['equals', 'has', 'hasEvery', 'hasSome', 'isEmpty'];

function fieldCondition(field: Field, filter: unknown, path: string, withinCaseless: boolean): Condition {
  const operators = field.list ? LIST_OPERATORS : (OPERATORS[field.type] ?? ORDERED);
  if (operators.length === 0) throw new AppMistake(`${path} is a Json field, which a policy cannot test.`);
  const ignoresCase = withinCaseless || (isPlainObject(filter) && filter.mode === 'insensitive');
  const tested = (test: Test, values: unknown[]): Condition => ({ kind: 'value', field, test, values, ignoresCase });
  const among = (values: unknown[]): Condition => (values.length > 0 ? tested('in', values) : NO_ROW);
  const equal = (given: unknown, at: string): Condition =>
    given === null ? { kind: 'null', field } : among([(field.list ? givenItems : givenItem)(field, given, at)]);
  if (!isPlainObject(filter)) return equal(filter, path);

  const conditions = entriesOf(filter, path).map(([operator, given, at]): Condition => {
    if (!operators.includes(operator)) throw new AppMistake(`${at} is no operator. There are ${allOf(operators)}.`);
    switch (operator) {
      case 'mode':
        if (given === 'default' || given === 'insensitive') return EVERY_ROW;
        throw new AppMistake(`${at} is neither "default" nor "insensitive".`);
      case 'equals':
        return equal(given, at);
      case 'not':
        return isPlainObject(given) ? negatedFilter(field, given, at, ignoresCase) : negated(equal(given, at));
      case 'in':
        return among(givenItems(field, given, at));
      case 'notIn':
        return negated(among(givenItems(field, given, at)));
      case 'has':
        return tested('hasEvery', [givenItem(field, given, at)]);
      case 'hasEvery':
      case 'hasSome':
        return tested(operator, givenItems(field, given, at));
      case 'isEmpty':
        if (typeof given !== 'boolean') throw new AppMistake(`${at} is neither true nor false.`);
        return given ? tested(operator, []) : negated(tested(operator, []));
      default:
        return tested(operator as Test, [givenItem(field, given, at)]);
    }
  });
  return allOfThem(conditions);
}

/** As Prisma has it: each part is negated on its own, and `not: { not: 1 }` is the same as `not: 1`. */
function negatedFilter(field: Field, filter: unknown, path: string, ignoresCase: boolean): Condition {
  const parts = entriesOf(filter, path).map(([operator, given]) => {
    const part = fieldCondition(field, { [operator]: given }, path, ignoresCase);
    return part === EVERY_ROW || (operator === 'not' && !isPlainObject(given)) ? part : negated(part);
  });
  return allOfThem(parts);
}

function relationCondition({ reference, isHeld }: Relation, filter: unknown, path: string): Condition {
  const isSingle = isHeld || !reference.back.list;
  // The table of an implicit join is a step on the way that a `where` does not mention.
  const onward = reference.model.implicit ? reference.model.references.find((other) => other !== reference) : undefined;
  const other = onward?.target ?? (isHeld ? reference.target : reference.model);
  const exists = (where: Condition): Condition =>
    isHeld
      ? towards(reference, where, true)
      : backAlong(reference, onward ? towards(onward, where, false) : where, isSingle);
  const is = (where: unknown, at: string): Condition =>
    where === null ? negated(exists(EVERY_ROW)) : exists(conditionOf(other, where, at));

  const operators = isSingle ? ['is', 'isNot'] : ['some', 'every', 'none'];
  const isShorthand =
    isSingle && !(isPlainObject(filter) && Object.keys(filter).some((name) => operators.includes(name)));
  if (isShorthand && (filter === null || entriesOf(filter, path).length > 0)) return is(filter, path);
  const conditions = entriesOf(filter, path).map(([operator, where, at]) => {
    if (!operators.includes(operator)) throw new AppMistake(`${at} is no operator. There are ${allOf(operators)}.`);
    if (isSingle) return operator === 'is' ? is(where, at) : negated(is(where, at));
    const condition = conditionOf(other, where, at);
    return operator === 'some'
      ? exists(condition)
      : negated(exists(operator === 'none' ? condition : negated(condition)));
  });
  return allOfThem(conditions);
}

function towards({ fields, target, targetFields }: Reference, where: Condition, isSingle: boolean): Condition {
  return { kind: 'related', from: fields, model: target, to: targetFields, where, isSingle, isHeld: true };
}

function backAlong({ model, fields, targetFields }: Reference, where: Condition, isSingle: boolean): Condition {
  return { kind: 'related', from: targetFields, model, to: fields, where, isSingle, isHeld: false };
}
