// Everything that the pages leave out, so that none of it goes without a word. What the schema marks as hidden is
// left out on purpose, and is not listed.

import { findTable, type Catalogue } from './catalogue.js';
import type { Model, Omission } from './description.js';
import type { StrayKey } from './foreign-keys.js';
import { ParsedModel } from './parsed-model.js';
import { allOf } from './words.js';
import type { WrittenField, WrittenModel } from './written.js';

interface Described {
  parsed: ParsedModel[];
  implicitJoins: Model[];
  written: Map<string, WrittenModel>;
  strayKeys: StrayKey[];
}

const INTO_THE_SCHEMA = 'Add it to the schema ("prisma db pull" does), without @ignore.';
const ELSEWHERE = {
  reason: 'the URL names another schema.',
  wayOut: 'Serve that one with ?schema=NAME in the URL, or give a Prisma schema with @@schema.',
};

export function omissionsOf(described: Described, catalogue: Catalogue | undefined): Omission[] {
  if (!catalogue) return [];
  const { parsed, implicitJoins, written, strayKeys } = described;
  const models = [...parsed.map(({ model }) => model), ...implicitJoins];
  return [
    ...tablesLeftOut(models, catalogue),
    ...parsed
      .filter(({ model }) => !model.hidden)
      .flatMap((one) => [...limitsOf(one.model), ...columnsLeftOut(one, written.get(one.model.name)?.fields ?? [])]),
    ...strayKeys.flatMap((stray) => relationLeftOut(stray, models, catalogue)),
  ];
}

export function omissionInWords({ what, reason, wayOut }: Omission): string {
  return `${what}: ${reason} ${wayOut}`;
}

function tablesLeftOut(models: Model[], { tables, namespace, otherNamespaces }: Catalogue): Omission[] {
  const unmodelled = tables
    .filter((table) => table.name !== '_prisma_migrations' && !models.some(({ actual }) => actual === table))
    .map((table) => {
      const isHere = table.namespace === namespace;
      return {
        what: `The ${table.isView ? 'view' : 'table'} ${isHere ? '' : `${table.namespace ?? ''}.`}${table.name}`,
        ...(table.obstacle ??
          (isHere ? { reason: 'the schema has no model for it.', wayOut: INTO_THE_SCHEMA } : ELSEWHERE)),
        models: [],
      };
    });
  return [
    ...unmodelled,
    ...otherNamespaces.map((name) => ({ what: `The tables in ${name}`, ...ELSEWHERE, models: [] })),
  ];
}

function limitsOf(model: Model): Omission[] {
  const { actual, table, key, uniques, fields } = model;
  const limit = (reason: string, wayOut: string): Omission[] => [
    { what: `The ${actual?.isView ? 'view' : 'table'} ${table.name}`, reason, wayOut, models: [model] },
  ];
  if (actual?.obstacle) return limit(actual.obstacle.reason, actual.obstacle.wayOut);
  const lacking = fields.filter((field) => !field.actual).map(({ column }) => column);
  if (!actual || lacking.length > 0) {
    const reason = `the database lacks ${actual ? allOf(lacking) : 'it'}, so its pages will fail.`;
    return limit(reason, 'Apply your migrations, or update the schema, and start again.');
  }
  if (actual.unsafeEngine)
    return limit(
      `it is a ${actual.unsafeEngine} table, which cannot take back a save, so it is only read.`,
      'Convert it with ALTER TABLE … ENGINE = InnoDB.',
    );
  if (key.length > 0 || actual.isView) return [];
  const primary = actual.indexes.find((index) => index.primary)?.columns ?? [];
  const unserved = primary.filter(
    (name) => !fields.some((field) => field.actual?.name === name && !field.actual.isWithheld),
  );
  if (unserved.length > 0)
    return limit(
      `its key, ${allOf(unserved)}, is left out, so it can only be listed.`,
      'Give it a unique column that can be served.',
    );
  return uniques.some((unique) => unique.every(({ required }) => required))
    ? limit(
        'its key looks like a secret, so it can only be listed.',
        'If it is none, mark it /// @joinery.visible in a schema.',
      )
    : limit(
        'it has no key, so it can only be listed.',
        'Give it a primary key, or a unique index on columns that are NOT NULL.',
      );
}

function columnsLeftOut(parsed: ParsedModel, written: WrittenField[]): Omission[] {
  const { model } = parsed;
  const omission = (column: string, reason: string, wayOut: string): Omission => ({
    what: `The column ${model.table.name}.${column}`,
    reason,
    wayOut,
    models: [model],
  });
  const unsupported = written.filter(({ isUnsupported }) => isUnsupported).map(({ column }) => column);
  const unmodelled = (model.actual?.columns ?? [])
    .filter((column) => !model.fields.some(({ actual }) => actual === column))
    .map(({ name, type }) =>
      unsupported.includes(name)
        ? omission(
            name,
            `Prisma has no field for its type, ${type}, so it is left as it is.`,
            'To see it, add a view that gives it as text.',
          )
        : omission(name, 'the schema has no field for it.', INTO_THE_SCHEMA),
    );
  const unshown = model.fields
    .filter(({ hidden, writeOnly, name }) => hidden && !writeOnly && !parsed.annotationsOf(name).has('hidden'))
    .map(({ column, actual }) =>
      actual?.isWithheld
        ? omission(column, 'this database user may not read it.', 'Grant the user SELECT on it.')
        : omission(
            column,
            'its name suggests a secret.',
            'In a schema, /// @joinery.visible shows it and /// @joinery.hidden ends this note.',
          ),
    );
  return [...unmodelled, ...unshown];
}

/** A key of a table that has no pages needs no word of its own. */
function relationLeftOut({ table, key }: StrayKey, models: Model[], catalogue: Catalogue): Omission[] {
  const targetTable = findTable(catalogue, key.target);
  const [holder, target] = [table, targetTable].map((end) => models.find(({ actual }) => end && actual === end));
  if (!holder || holder.hidden || target?.hidden) return [];
  const omission = (reason: string, wayOut: string): Omission[] => [
    {
      what: `The relation from ${table.name}.${key.columns.join(', ')} to ${key.target.name}`,
      reason: `${reason}, so it shows as plain values.`,
      wayOut,
      models: target ? [holder, target] : [holder],
    },
  ];
  if (!target) return omission('that table has no pages', 'Serve that table too, or correct the foreign key.');
  const isUnique = target.uniques.some(
    (unique) =>
      unique.length === key.targetColumns.length &&
      unique.every(({ actual }) => key.targetColumns.includes(actual?.name ?? '')),
  );
  return isUnique
    ? omission('the schema has no relation for it', INTO_THE_SCHEMA)
    : omission(
        'what it points at is no key that can be served',
        'Give those columns a unique index and an ordinary type.',
      );
}
