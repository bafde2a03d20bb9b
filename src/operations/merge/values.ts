// Compares the values of the records in a merge, and decides which values the survivor ends up with.

import { keyOf, optionalKeyOf, pick, type Row } from '../../model/fields/keys.js';
import { unwrapValue } from '../../model/fields/stored-value.js';
import type { Field, Input, Model } from '../../model/schema/description.js';
import { isSecret } from '../../model/schema/inputs.js';
import { lowerFirst } from '../../model/schema/words.js';
import { isSameValue } from '../../store/history/row-json.js';
import { readRecord } from '../../store/read/records.js';
import type { Session } from '../../store/session.js';
import { combineAssignments, type Assignment } from '../../store/write/assignments.js';
import { createPlaceholderValues } from '../../store/write/unique-swaps.js';
import type { Writer } from '../../store/write/writer.js';
import { distinct, mapSeries } from '../../util/collections.js';
import { MalformedRequest } from '../errors.js';
import type { MergeRequest } from './request.js';

export function isInputEmpty({ reference, fields }: Input, row: Row): boolean {
  if (reference) return optionalKeyOf(fields, row) === undefined;
  const value = unwrapValue(row[fields[0].name]);
  return value == null || value === '' || (fields[0].list && Array.isArray(value) && value.length === 0);
}

/** Two empty values, such as null and an empty text, count as equal. */
export function inputDiffers(input: Input, a: Row, b: Row): boolean {
  if (isInputEmpty(input, a) && isInputEmpty(input, b)) return false;
  return input.fields.some((field) => !isSameValue(field, a, b));
}

export function choosableInputs({ editable }: MergeRequest, model: Model): Input[] {
  return editable(model).inputs.filter((input) => !isSecret(input));
}

/** Returns the records in the order of the keys. Two keys that differ, say in case, may find the same record. */
export async function readRecordsToMerge(db: Session, { model, keys }: MergeRequest): Promise<Row[]> {
  const records = await mapSeries(keys, (key) => readRecord(db, model, key));
  if (distinct(records.map((record) => keyOf(model.key, record))).length < keys.length)
    throw new MalformedRequest(`This names one ${lowerFirst(model.title)} twice.`);
  return records;
}

/** `records` must be in the order of the request's keys. */
export function findSurvivor({ keys, survivor }: MergeRequest, records: Row[]): Row {
  return records[keys.indexOf(survivor)] ?? {};
}

/** Picks the record that supplies each differing value. By default that is the survivor, unless its value is empty. */
export function chooseSources(request: MergeRequest, records: Row[]): Map<Input, Row> {
  const { model, keys, sources } = request;
  const survivor = findSurvivor(request, records);
  const defaultSource = (input: Input): Row => {
    // An empty value is deliberate in one of several alternatives, and in the parent of a tree's root.
    if (model.exactlyOne.some((inputs) => inputs.includes(input)) || input.reference?.target === model) return survivor;
    return [survivor, ...records].find((record) => !isInputEmpty(input, record)) ?? survivor;
  };
  const chosenSource = (input: Input): Row | undefined => records[keys.indexOf(sources.get(input.name) ?? '')];
  const differsAnywhere = (input: Input): boolean => records.some((record) => inputDiffers(input, survivor, record));
  const differing = choosableInputs(request, model).filter(differsAnywhere);
  return new Map(differing.map((input) => [input, chosenSource(input) ?? defaultSource(input)]));
}

/** Returns the values to write to `row` so that each input has the value that it has in its source row. */
export function valuesFrom(model: Model, row: Row, sources: Map<Input, Row>): Row {
  const assignments = [...sources]
    .filter(([input, source]) => inputDiffers(input, row, source))
    .map(([input, source]): Assignment => {
      const { fields, reference } = input;
      const isCleared = reference && isInputEmpty(input, source);
      const values = isCleared ? Object.fromEntries(fields.map(({ name }) => [name, null])) : pick(source, fields);
      return { values, reference, input };
    });
  return combineAssignments(model, assignments, row, {});
}

/** Writes those of the `wanted` values that differ, and returns the row as it is afterwards. */
export async function updateIfChanged(writer: Writer, model: Model, before: Row, wanted: Row): Promise<Row> {
  const changed = model.fields.filter((field) => field.name in wanted && !isSameValue(field, before, wanted));
  if (changed.length === 0) return before;
  const [after] = await writer.write(model, [{ before, values: pick(wanted, changed), at: {} }]);
  return after ?? before;
}

/** Gives a row temporary values in these fields, and returns the row as it is afterwards. */
export async function setPlaceholders(writer: Writer, model: Model, row: Row, fields: Field[]): Promise<Row> {
  return updateIfChanged(writer, model, row, await createPlaceholderValues(writer.db, model, fields));
}
