// Finds each field's codec: the object that converts between the field's values and the form its column stores.

import type { Codec } from '../database/dialects/codec.js';
import { Sql } from '../database/dialects/sql.js';
import type { Field, Reference, Schema } from '../model/schema/description.js';
import { allModels } from '../model/schema/lookup.js';
import { zip } from '../util/collections.js';
import { Session } from './session.js';

/** Keyed by `Field` object. Each app builds its own fields, so two apps in one process never share an entry. */
const codecs = new WeakMap<Field, Codec>();
const foreignKeys = new WeakMap<Field, Reference>();

/** Gives each column its codec, and sets `dateOnly` on the `DateTime` fields whose columns turn out to hold days. */
export async function assignCodecs(db: Session, schema: Schema): Promise<void> {
  const models = allModels(schema);
  // Widest first, so that a field in several foreign keys ends up with the narrowest.
  const references = models.flatMap((model) => model.references).sort((a, b) => b.fields.length - a.fields.length);
  for (const reference of references)
    for (const [field, target] of zip(reference.fields, reference.targetFields))
      if (field !== target) foreignKeys.set(field, reference);

  const assigned = await db.dialect.codecs(
    (statement) => db.query(statement),
    models,
    (field) => foreignKeyOf(field)?.target,
  );
  for (const [field, codec] of assigned) {
    codecs.set(field, codec);
    field.dateOnly ||= codec.isDateOnly === true;
  }
}

export function codecOf(field: Field): Codec {
  const codec = codecs.get(field);
  if (!codec) throw new Error(`${field.modelName}.${field.name} was used before its database was opened.`);
  return codec;
}

/** Wraps a column for comparing keys. A column that the schema has no field for has no codec, and stays as it is. */
export function comparedAs(field: Field, column: Sql): Sql {
  return codecs.get(field)?.forComparison?.(column) ?? column;
}

/** The narrowest foreign key that includes a field, and the column that the field points at. */
export function foreignKeyOf(field: Field): { reference: Reference; target: Field } | undefined {
  const reference = foreignKeys.get(field);
  const target = reference?.targetFields[reference.fields.indexOf(field)];
  return reference && target && { reference, target };
}

/** Some codecs depend on what their column holds, such as SQLite's dates. This lets them inspect the data again. */
export async function refreshCodecs(db: Session, fields: readonly Field[], isForSorting = false): Promise<void> {
  const context = {
    query: (statement: Sql) => db.query(statement),
    isForSorting,
    isProvisional: db.isWriting,
    isOtherConnection: db.isWriting || db.connection.reconnects,
  };
  for (const field of fields) await codecOf(field).rescan?.(context);
}
