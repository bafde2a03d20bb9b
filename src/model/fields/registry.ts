import type { Field, Schema } from '../schema/description.js';
import { booleanType } from './boolean.js';
import { bytesType } from './bytes.js';
import { dateType, dateTimeType, timeType } from './date-time.js';
import { enumType } from './enum.js';
import type { FieldType } from './field-type.js';
import { bigIntType, decimalType, floatType, intType } from './number-types.js';
import { jsonType } from './json.js';
import { listType } from './list.js';
import { stringType } from './string.js';

/** The built-in field types. The first that handles a field is used, so `date` and `time` precede `dateTime`. */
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

/** These are keyed by `Field` object. Each app has its own such objects, so two apps never share an entry. */
const assignedTypes = new WeakMap<Field, FieldType>();
const builtInTypes = new WeakMap<Field, FieldType>();

/** Assigns a type to every field of the schema. The app's custom types take precedence over the built-in ones. */
export function assignFieldTypes(schema: Schema, customTypes: FieldType[]): void {
  for (const field of schema.models.flatMap((model) => model.fields))
    assignedTypes.set(field, chooseType(field, customTypes));
}

export function fieldTypeOf(field: Field): FieldType {
  return assignedTypes.get(field) ?? builtInTypeOf(field);
}

/** Ignores the app's custom types. Keys and storage use this, because they depend only on the column. */
export function builtInTypeOf(field: Field): FieldType {
  let type = builtInTypes.get(field);
  if (!type) builtInTypes.set(field, (type = chooseType(field, [])));
  return type;
}

function chooseType(field: Field, customTypes: FieldType[]): FieldType {
  const itemType = [...customTypes, ...Object.values<FieldType>(fieldTypes)].find((type) => type.handles(field));
  if (!itemType) throw new Error(`No field type handles ${field.modelName}.${field.name}.`);
  return field.list ? listType(itemType) : itemType;
}
