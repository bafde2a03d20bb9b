import { describeSchema } from '../model/schema/describe.js';
import type { Model, Schema } from '../model/schema/description.js';
import { allModels, namespacesOf } from '../model/schema/lookup.js';
import type { SchemaSource } from '../model/schema/source.js';
import { joinAnd } from '../model/schema/words.js';
import { SetupError } from '../util/setup-error.js';
import { defaultNamespaceOf } from './connections/inspect.js';
import type { Query } from './dialects/codec.js';
import type { DatabaseLocation } from './dialects/index.js';

const MAX_LISTED = 8;

/** Stops the start where the database lacks a table or a column of the schema, and gives the schema otherwise. */
export async function checkTables(query: Query, location: DatabaseLocation, source: SchemaSource): Promise<Schema> {
  const namespaces = namespacesOf(describeSchema(source), defaultNamespaceOf(location));
  const schema = describeSchema(source, await location.dialect.catalogue(query, namespaces));
  const faults = allModels(schema).flatMap(faultsOf);
  if (faults.length === 0) return schema;

  const more = faults.length > MAX_LISTED ? [`And ${faults.length - MAX_LISTED} more.`] : [];
  throw new SetupError(
    [
      `The database at ${location.description} does not match the schema.`,
      ...[...faults.slice(0, MAX_LISTED), ...more].map((fault) => `  ${fault}`),
      'Apply your migrations ("prisma migrate deploy"), or update the schema ("prisma db pull").',
    ].join('\n'),
  );
}

/** A view that lacks a column is only listed among the omissions, so that the tables can still be used. */
function faultsOf({ table, actual, fields }: Model): string[] {
  if (!actual) return [`There is no table "${table.name}".`];
  const missing = actual.isView || actual.obstacle ? [] : fields.filter((field) => !field.actual);
  return missing.length > 0
    ? [`The table "${table.name}" lacks ${joinAnd(missing.map(({ column }) => `"${column}"`))}.`]
    : [];
}
