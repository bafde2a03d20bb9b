// Lists the tables, columns and relations of the database that the pages leave out, each with a reason and a remedy, so
// that the developer can be told. What the schema marks as hidden is left out on purpose, and is not listed.

import { findTable, READ_DENIED, type Catalogue } from './catalogue.js';
import type { SchemaContext } from './describe-field.js';
import type { Field, Model, Omission } from './description.js';
import type { UnmappedForeignKey } from './foreign-keys.js';
import type { ParsedModel } from './parsed-model.js';
import type { SourceField } from './source.js';
import { joinAnd } from './words.js';

const ADD_TO_SCHEMA = 'Add it to the schema ("prisma db pull" does), without @ignore.';
const NO_MODEL = { reason: 'the schema has no model for it.', wayOut: ADD_TO_SCHEMA };
const IN_OTHER_NAMESPACE = {
  reason: 'the URL names another schema.',
  wayOut: 'Serve that one with ?schema=NAME in the URL, or give a Prisma schema with @@schema.',
};

export function findOmissions(
  { catalogue, sourceModels }: SchemaContext,
  parsed: ParsedModel[],
  implicitJoins: Model[],
  unmappedKeys: UnmappedForeignKey[],
): Omission[] {
  if (!catalogue) return [];
  const models = [...parsed.map(({ model }) => model), ...implicitJoins];
  const omittedFromModel = (parsedModel: ParsedModel): Omission[] => [
    ...modelLimitations(parsedModel.model),
    ...omittedColumns(parsedModel, sourceModels.get(parsedModel.model.name)?.fields ?? []),
  ];
  return [
    ...omittedTables(models, catalogue),
    ...parsed.filter(({ model }) => !model.hidden).flatMap(omittedFromModel),
    ...unmappedKeys.flatMap((unmapped) => omittedRelation(unmapped, models, catalogue)),
  ];
}

export function formatOmission({ what, reason, wayOut }: Omission): string {
  return `${what}: ${reason} ${wayOut}`;
}

function omittedTables(models: Model[], { tables, namespace, otherNamespaces }: Catalogue): Omission[] {
  const unmodelled = tables
    .filter((table) => table.name !== '_prisma_migrations' && !models.some(({ actual }) => actual === table))
    .map((table) => {
      const isDefault = table.namespace === namespace;
      const what = `The ${table.isView ? 'view' : 'table'} ${isDefault ? '' : `${table.namespace ?? ''}.`}${table.name}`;
      return { what, ...(table.obstacle ?? (isDefault ? NO_MODEL : IN_OTHER_NAMESPACE)), models: [] };
    });
  const unread = otherNamespaces.map((name) => ({ what: `The tables in ${name}`, ...IN_OTHER_NAMESPACE, models: [] }));
  return [...unmodelled, ...unread];
}

/** At most one omission: why the pages of a model fail, or only read or list its records. */
function modelLimitations(model: Model): Omission[] {
  const { actual, table, key, uniques, fields } = model;
  const what = `The ${actual?.isView ? 'view' : 'table'} ${table.name}`;
  const omission = (reason: string, wayOut: string): Omission[] => [{ what, reason, wayOut, models: [model] }];
  if (actual?.obstacle) return omission(actual.obstacle.reason, actual.obstacle.wayOut);
  const missingColumns = fields.filter((field) => !field.actual).map(({ column }) => column);
  if (!actual || missingColumns.length > 0) {
    const reason = `the database lacks ${actual ? joinAnd(missingColumns) : 'it'}, so its pages will fail.`;
    return omission(reason, 'Apply your migrations, or update the schema, and start again.');
  }
  if (actual.nonTransactionalEngine) {
    const reason = `it is a ${actual.nonTransactionalEngine} table, which cannot take back a save, so it is only read.`;
    return omission(reason, 'Convert it with ALTER TABLE … ENGINE = InnoDB.');
  }
  if (key.length > 0 || actual.isView) return [];
  const primary = actual.indexes.find((index) => index.primary)?.columns ?? [];
  const readable = fields.filter((field) => !field.actual?.isReadDenied).map((field) => field.actual?.name);
  const omitted = primary.filter((name) => !readable.includes(name));
  const listOnly = (cause: string, remedy: string): Omission[] =>
    omission(`${cause}, so it can only be listed.`, remedy);
  if (omitted.length > 0)
    return listOnly(`its key, ${joinAnd(omitted)}, is left out`, 'Give it a unique column that can be served.');
  if (uniques.some((unique) => unique.every(({ required }) => required)))
    return listOnly('its key looks like a secret', 'If it is none, mark it /// @joinery.visible in a schema.');
  return listOnly('it has no key', 'Give it a primary key, or a unique index on columns that are NOT NULL.');
}

function omittedColumns(parsed: ParsedModel, sourceFields: SourceField[]): Omission[] {
  const { model } = parsed;
  const omission = (column: string, reason: string, wayOut: string): Omission => ({
    what: `The column ${model.table.name}.${column}`,
    reason,
    wayOut,
    models: [model],
  });
  const unsupported = sourceFields.filter(({ isUnsupported }) => isUnsupported).map(({ column }) => column);
  const unmodelled = (model.actual?.columns ?? [])
    .filter((column) => !model.fields.some(({ actual }) => actual === column))
    .map(({ name, type }) => {
      if (!unsupported.includes(name)) return omission(name, 'the schema has no field for it.', ADD_TO_SCHEMA);
      const reason = `Prisma has no field for its type, ${type}, so it is left as it is.`;
      return omission(name, reason, 'To see it, add a view that gives it as text.');
    });
  const autoHidden = model.fields
    .filter(({ hidden, writeOnly, name }) => hidden && !writeOnly && !parsed.annotationsOf(name).has('hidden'))
    .map(({ column, actual }) => {
      if (actual?.isReadDenied) return omission(column, READ_DENIED.reason, READ_DENIED.wayOut);
      const remedy = 'In a schema, /// @joinery.visible shows it and /// @joinery.hidden ends this note.';
      return omission(column, 'its name suggests a secret.', remedy);
    });
  return [...unmodelled, ...autoHidden];
}

/** A foreign key from a table that has no pages is not reported, because the table itself is. */
function omittedRelation({ table, key }: UnmappedForeignKey, models: Model[], catalogue: Catalogue): Omission[] {
  const targetTable = findTable(catalogue, key.target);
  const [source, target] = [table, targetTable].map((end) => models.find(({ actual }) => end && actual === end));
  if (!source || source.hidden || target?.hidden) return [];
  const what = `The relation from ${table.name}.${key.columns.join(', ')} to ${key.target.name}`;
  const omission = (cause: string, wayOut: string): Omission[] => [
    { what, reason: `${cause}, so it shows as plain values.`, wayOut, models: target ? [source, target] : [source] },
  ];
  if (!target) return omission('that table has no pages', 'Serve that table too, or correct the foreign key.');
  const isTargeted = ({ actual }: Field): boolean => key.targetColumns.includes(actual?.name ?? '');
  const isKey = target.uniques.some((unique) => unique.length === key.targetColumns.length && unique.every(isTargeted));
  if (isKey) return omission('the schema has no relation for it', ADD_TO_SCHEMA);
  const remedy = 'Give those columns a unique index and an ordinary type.';
  return omission('what it points at is no key that can be served', remedy);
}
