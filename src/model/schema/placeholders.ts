// Builds `Model` and `Field` objects for things that the Prisma schema does not declare, such as implicit joins.

import type { ActualColumn, ActualTable } from './catalogue.js';
import type { Field, Model, Table } from './description.js';
import { plural } from './words.js';

/** An empty, hidden model for a table. Callers override what they know. */
export function placeholderModel(table: Table, actual: ActualTable | undefined, title = table.name): Model {
  return {
    name: table.name,
    title,
    pluralTitle: plural(title),
    group: undefined,
    table,
    actual,
    implicit: false,
    fields: [],
    unsupportedColumns: [],
    key: [],
    uniques: [],
    indexes: [],
    inputs: [],
    secrets: [],
    labels: [],
    formerLabels: [],
    context: [],
    declaresContext: false,
    references: [],
    dependents: [],
    links: [],
    childLists: [],
    join: undefined,
    exactlyOne: [],
    softDelete: undefined,
    hidden: true,
    whyReadOnly: undefined,
    whyNotCreatable: undefined,
    unaskedFor: [],
  };
}

/** A field for a column, with the same type as `template` but with no default. */
export function placeholderField(template: Field, modelName: string, column: string, actual?: ActualColumn): Field {
  const noDefault = { generatedBy: undefined, defaultValue: undefined, defaultTexts: undefined };
  return { ...template, ...noDefault, name: column, column, modelName, actual };
}

/** A field that has no column, for a value that a form asks for, such as an input of an app's action. */
export function virtualField(
  model: Model,
  name: string,
  properties: Pick<Field, 'title' | 'type' | 'enumValues' | 'required'>,
): Field {
  return {
    name,
    modelName: model.name,
    column: name,
    actual: undefined,
    provider: model.fields[0]?.provider ?? '',
    nativeType: undefined,
    enumName: undefined,
    list: false,
    defaultValue: undefined,
    defaultTexts: undefined,
    generatedBy: undefined,
    generatorArgument: undefined,
    maxLength: undefined,
    range: undefined,
    dateOnly: false,
    multiline: false,
    hidden: false,
    readOnly: false,
    writeOnly: false,
    ...properties,
  };
}
