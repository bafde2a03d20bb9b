import type { Codec } from '../database/dialects/codec.js';
import { Sql } from '../database/dialects/sql.js';
import type { Field, Reference, Schema } from '../model/schema/description.js';
import { allModels } from '../model/schema/lookup.js';
import { zip } from '../util/collections.js';
import { Session } from './session.js';

/** Each app describes its schema anew, so two apps in one process never share an entry. */
const codecs = new WeakMap<Field, Codec>();
const pointers = new WeakMap<Field, Reference>();

/** Gives each column its codec. From then on the description knows which `DateTime` columns hold days. */
export async function assignCodecs(db: Session, schema: Schema): Promise<void> {
  const models = allModels(schema);
  for (const reference of models
    .flatMap(({ references }) => references)
    .sort((a, b) => b.fields.length - a.fields.length))
    for (const [field, target] of zip(reference.fields, reference.targetFields))
      if (field !== target) pointers.set(field, reference);

  const assigned = await db.dialect.codecs(
    (statement) => db.query(statement),
    models,
    (field) => pointerOf(field)?.target,
  );
  for (const [field, codec] of assigned) {
    codecs.set(field, codec);
    field.dateOnly ||= codec.holdsDays === true;
  }
}

export function codecOf(field: Field): Codec {
  const codec = codecs.get(field);
  if (!codec) throw new Error(`${field.modelName}.${field.name} was used before its database was opened.`);
  return codec;
}

/** A column that the schema has no field for has no codec, and is compared as it is. */
export function comparedAs(field: Field, column: Sql): Sql {
  return codecs.get(field)?.compared?.(column) ?? column;
}

/** The narrowest foreign key that a field is part of, and the column that it points at. */
export function pointerOf(field: Field): { reference: Reference; target: Field } | undefined {
  const reference = pointers.get(field);
  const target = reference?.targetFields[reference.fields.indexOf(field)];
  return reference && target && { reference, target };
}

/** Has the codecs of some fields look at their columns again, where they go by what those hold. */
export async function survey(db: Session, fields: readonly Field[], isForSorting = false): Promise<void> {
  const occasion = {
    query: (statement: Sql) => db.query(statement),
    isForSorting,
    isProvisional: db.isWriting,
    isOtherConnection: db.isWriting || db.connection.reconnects,
  };
  for (const field of fields) await codecOf(field).survey?.(occasion);
}
