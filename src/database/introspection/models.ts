// Collects the fields, keys and indexes of the Prisma model that introspection will write for a table.

import type { ActualColumn, ActualTable } from '../../model/schema/catalogue.js';
import { zip } from '../../util/collections.js';
import type { IntrospectedColumn } from '../dialects/dialect.js';
import { UniqueNames, sanitizeName } from './names.js';

export interface IntrospectedField extends IntrospectedColumn {
  name: string;
  column: ActualColumn;
  required: boolean;
}

export interface IntrospectedModel {
  name: string;
  table: ActualTable;
  fields: IntrospectedField[];
  /** The fields of `@id`. Undefined if the table has no primary key and nothing had to stand in for one. */
  id: IntrospectedField[] | undefined;
  uniques: IntrospectedField[][];
  indexes: IntrospectedField[][];
  /** The field names that are taken. */
  names: UniqueNames;
  /** The schema lines of the relation fields: those with a foreign key, their opposites, and implicit many-to-many. */
  relations: { owning: string[]; inverse: string[]; implicit: string[] };
}

export function buildModel(name: string, table: ActualTable, columns: IntrospectedColumn[]): IntrospectedModel {
  const names = new UniqueNames();
  const fields = zip(table.columns, columns).map(([column, introspected]) => ({
    ...introspected,
    name: names.take(sanitizeName(column.name), 'column'),
    column,
    required: !column.nullable,
  }));
  const relations = { owning: [], inverse: [], implicit: [] };
  const model: IntrospectedModel = { name, table, fields, id: undefined, uniques: [], indexes: [], names, relations };

  for (const { columns: columnNames, unique, primary } of table.indexes) {
    const indexed = findKeyFields(model, columnNames);
    const existing = [model.id ?? [], ...model.uniques, ...(unique ? [] : model.indexes)];
    if (!indexed || existing.some((other) => printFieldList(other) === printFieldList(indexed))) continue;
    if (primary) model.id = indexed;
    else (unique ? model.uniques : model.indexes).push(indexed);
  }
  if (!hasKey(model)) model.id = model.uniques.shift() ?? joinTableKey(model);
  // Prisma needs required id fields. A nullable key rarely holds null, and such a row is listed but has no pages.
  for (const field of model.id ?? []) field.required = true;
  return model;
}

/** Returns the fields for some columns, or undefined if any has a type that Prisma does not allow in a key. */
export function findKeyFields({ fields }: IntrospectedModel, columnNames: string[]): IntrospectedField[] | undefined {
  const found = columnNames.flatMap((name) =>
    fields.filter(({ column, type, list }) => column.name === name && type && type !== 'Json' && !list),
  );
  return found.length > 0 && new Set(found).size === columnNames.length ? found : undefined;
}

/** A table of only foreign keys, such as a Rails join table, has no declared key. Its columns serve as one. */
function joinTableKey(model: IntrospectedModel): IntrospectedField[] | undefined {
  const { foreignKeys, columns } = model.table;
  const columnNames = columns.map(({ name }) => name);
  const hasOnlyForeignKeys = columnNames.every((name) => foreignKeys.some((key) => key.columns.includes(name)));
  return foreignKeys.length > 1 && hasOnlyForeignKeys ? findKeyFields(model, columnNames) : undefined;
}

export function hasKey({ id, uniques }: IntrospectedModel): boolean {
  return id !== undefined || uniques.some((unique) => unique.every(({ required }) => required));
}

export function isUnique({ id, uniques }: IntrospectedModel, fields: IntrospectedField[]): boolean {
  return [id ?? [], ...uniques].some(
    (unique) => unique.length === fields.length && unique.every((field) => fields.includes(field)),
  );
}

export function printFieldList(fields: IntrospectedField[]): string {
  return `[${fields.map(({ name }) => name).join(', ')}]`;
}
