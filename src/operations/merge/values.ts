// Which values the survivor ends up with.

import { keyOf, optionalKeyOf, pick, type Row } from '../../model/fields/keys.js';
import { plain } from '../../model/fields/stored.js';
import type { Input, Model } from '../../model/schema/description.js';
import { isSecret } from '../../model/schema/inputs.js';
import { lowered } from '../../model/schema/words.js';
import { isSame } from '../../store/history/values.js';
import { readRecord } from '../../store/read/records.js';
import { Session } from '../../store/session.js';
import { combine, type Assignment } from '../../store/write/combine.js';
import { Writer } from '../../store/write/writer.js';
import { distinct, mapInTurn } from '../../util/collections.js';
import { MalformedRequest } from '../errors.js';
import type { MergeRequest } from './request.js';

export function isEmpty({ reference, fields }: Input, row: Row): boolean {
  if (reference) return optionalKeyOf(fields, row) === undefined;
  const value = plain(row[fields[0].name]);
  return value == null || value === '' || (fields[0].list && Array.isArray(value) && value.length === 0);
}

export function differs(input: Input, one: Row, other: Row): boolean {
  if (isEmpty(input, one) && isEmpty(input, other)) return false;
  return input.fields.some((field) => !isSame(field, one, other));
}

export function choosableInputs({ editable }: MergeRequest, model: Model): Input[] {
  return editable(model).inputs.filter((input) => !isSecret(input));
}

/** In the order of the request. A database may take two spellings of a key for one. */
export async function readMerged(db: Session, { model, keys }: MergeRequest): Promise<Row[]> {
  const records = await mapInTurn(keys, (key) => readRecord(db, model, key));
  if (distinct(records.map((record) => keyOf(model.key, record))).length < keys.length)
    throw new MalformedRequest(`This names one ${lowered(model.title)} twice.`);
  return records;
}

export function survivorAmong({ keys, survivor }: MergeRequest, records: Row[]): Row {
  return records[keys.indexOf(survivor)] ?? {};
}

/**
 * For each value that can be chosen, the record that gives it. Unasked, the survivor keeps its own and fills its
 * gaps.
 */
export function sourcesOf(request: MergeRequest, candidates: Row[]): Map<Input, Row> {
  const { model, keys, sources } = request;
  const survivor = survivorAmong(request, candidates);
  const differing = choosableInputs(request, model).filter((input) =>
    candidates.some((other) => differs(input, survivor, other)),
  );
  return new Map(
    differing.map((input) => {
      const isOneOfSeveral = model.exactlyOne.some((inputs) => inputs.includes(input));
      // To have no parent is a place in a tree, and no gap.
      const isPlace = input.reference?.target === model;
      const filled =
        isOneOfSeveral || isPlace ? undefined : [survivor, ...candidates].find((other) => !isEmpty(input, other));
      return [input, candidates[keys.indexOf(sources.get(input.name) ?? '')] ?? filled ?? survivor];
    }),
  );
}

/** The values that give a row some inputs of others. */
export function valuesFrom(model: Model, row: Row, sources: Iterable<[Input, Row]>): Row {
  const assignments = [...sources]
    .filter(([input, source]) => differs(input, row, source))
    .map(([input, source]): Assignment => {
      const { fields, reference } = input;
      const values =
        reference && isEmpty(input, source)
          ? Object.fromEntries(fields.map(({ name }) => [name, null]))
          : pick(source, fields);
      return { values, reference, input };
    });
  return combine(model, assignments, row, {});
}

/** Gives the row as it is afterwards. Nothing is written where it has these values already. */
export async function rewrite(writer: Writer, model: Model, before: Row, wanted: Row): Promise<Row> {
  const changed = model.fields.filter((field) => field.name in wanted && !isSame(field, before, wanted));
  const [after] =
    changed.length > 0 ? await writer.write(model, [{ before, values: pick(wanted, changed), at: {} }]) : [];
  return after ?? before;
}
