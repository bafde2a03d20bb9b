// Descriptions of tables and columns that the schema has no model or field for.

import type { ActualColumn, ActualTable } from './catalogue.js';
import type { Field, Model, Table } from './description.js';
import { plural } from './words.js';

/** Hidden, and with nothing in it yet. */
export function standInModel(table: Table, actual: ActualTable | undefined, title = table.name): Model {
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

/** Of the same type as `like`, but with no default. */
export function standInField(like: Field, modelName: string, column: string, actual: ActualColumn | undefined): Field {
  const noDefault = { generatedBy: undefined, defaultValue: undefined, defaultTexts: undefined };
  return { ...like, ...noDefault, name: column, column, modelName, actual };
}

/** For a value that is asked for, and has no column. */
export function looseField(
  model: Model,
  name: string,
  given: Pick<Field, 'title' | 'type' | 'enumValues' | 'required'>,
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
    ...given,
  };
}
