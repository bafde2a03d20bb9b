// A table on its way to being a model.

import type { ActualColumn, ActualTable } from '../../model/schema/catalogue.js';
import { zip } from '../../util/collections.js';
import type { IntrospectedColumn } from '../dialects/dialect.js';
import { Names, sanitised } from './names.js';

export interface DraftField extends IntrospectedColumn {
  name: string;
  column: ActualColumn;
  required: boolean;
}

export interface DraftModel {
  name: string;
  table: ActualTable;
  fields: DraftField[];
  /** Missing where rows cannot be told apart. */
  id: DraftField[] | undefined;
  uniques: DraftField[][];
  indexes: DraftField[][];
  names: Names;
  /** The lines of its relation fields: those that hold a key, those that face one, and those of implicit joins. */
  relations: { holding: string[]; facing: string[]; implicit: string[] };
}

export function draftModel(name: string, table: ActualTable, columns: IntrospectedColumn[]): DraftModel {
  const names = new Names();
  const fields = zip(table.columns, columns).map(([column, described]) => ({
    ...described,
    name: names.take(sanitised(column.name), 'column'),
    column,
    required: !column.nullable,
  }));
  const draft: DraftModel = {
    name,
    table,
    fields,
    id: undefined,
    uniques: [],
    indexes: [],
    names,
    relations: { holding: [], facing: [], implicit: [] },
  };

  for (const { columns: columnNames, unique, primary } of table.indexes) {
    const indexed = keyFields(draft, columnNames);
    if (
      !indexed ||
      [draft.id ?? [], ...draft.uniques, ...(unique ? [] : draft.indexes)].some(
        (other) => listOf(other) === listOf(indexed),
      )
    )
      continue;
    if (primary) draft.id = indexed;
    else (unique ? draft.uniques : draft.indexes).push(indexed);
  }
  if (!draft.id && !draft.uniques.some((unique) => unique.every(({ required }) => required)))
    draft.id = draft.uniques.shift() ?? barePair(draft);
  // A key may allow null, and nearly never holds one. A row that does is listed, without pages of its own.
  for (const field of draft.id ?? []) field.required = true;
  return draft;
}

/** Gives nothing where one of the columns is of a type that cannot be part of a key. */
export function keyFields({ fields }: DraftModel, columnNames: string[]): DraftField[] | undefined {
  const found = columnNames.flatMap((name) =>
    fields.filter(({ column, type, list }) => column.name === name && type && type !== 'Json' && !list),
  );
  return found.length > 0 && new Set(found).size === columnNames.length ? found : undefined;
}

/** A table of nothing but foreign keys, as Rails makes for a many-to-many relation, has them as its key in all but name. */
function barePair(draft: DraftModel): DraftField[] | undefined {
  const { foreignKeys, columns } = draft.table;
  const isBare =
    foreignKeys.length > 1 && columns.every(({ name }) => foreignKeys.some((key) => key.columns.includes(name)));
  return isBare
    ? keyFields(
        draft,
        columns.map(({ name }) => name),
      )
    : undefined;
}

export function hasKey({ id, uniques }: DraftModel): boolean {
  return id !== undefined || uniques.some((unique) => unique.every(({ required }) => required));
}

export function isUnique({ id, uniques }: DraftModel, fields: DraftField[]): boolean {
  return [id ?? [], ...uniques].some(
    (unique) => unique.length === fields.length && unique.every((field) => fields.includes(field)),
  );
}

export function listOf(fields: DraftField[]): string {
  return `[${fields.map(({ name }) => name).join(', ')}]`;
}
