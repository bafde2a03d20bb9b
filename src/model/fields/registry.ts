import type { Field, Schema } from '../schema/description.js';
import { bigIntType } from './big-int.js';
import { booleanType } from './boolean.js';
import { bytesType } from './bytes.js';
import { dateType } from './date.js';
import { dateTimeType } from './date-time.js';
import { decimalType } from './decimal.js';
import { enumType } from './enum.js';
import type { FieldType } from './field-type.js';
import { floatType } from './float.js';
import { intType } from './int.js';
import { jsonType } from './json.js';
import { listOf } from './list.js';
import { stringType } from './string.js';
import { timeType } from './time.js';

/** The first type that handles a field gets it, so the special ones come before the general. */
export const fieldTypes = {
  string: stringType,
  int: intType,
  bigInt: bigIntType,
  float: floatType,
  decimal: decimalType,
  boolean: booleanType,
  enum: enumType,
  date: dateType,
  time: timeType,
  dateTime: dateTimeType,
  json: jsonType,
  bytes: bytesType,
};

/** Each app describes its schema anew, so two apps in one process never share an entry. */
const assigned = new WeakMap<Field, FieldType>();
const builtIn = new WeakMap<Field, FieldType>();

/** Lets an app's own field types take the fields that they handle. */
export function useFieldTypes(schema: Schema, ownTypes: FieldType[]): void {
  for (const field of schema.models.flatMap((model) => model.fields)) assigned.set(field, choose(field, ownTypes));
}

export function typeOf(field: Field): FieldType {
  return assigned.get(field) ?? builtInTypeOf(field);
}

/** How a value is stored is a matter of its column, whichever type an app has given the field. */
export function builtInTypeOf(field: Field): FieldType {
  let type = builtIn.get(field);
  if (!type) builtIn.set(field, (type = choose(field, [])));
  return type;
}

function choose(field: Field, ownTypes: FieldType[]): FieldType {
  const single = [...ownTypes, ...Object.values<FieldType>(fieldTypes)].find((type) => type.handles(field));
  if (!single) throw new Error(`No field type handles ${field.modelName}.${field.name}.`);
  return field.list ? listOf(single) : single;
}
