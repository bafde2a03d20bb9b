import { stripVTControlCharacters } from 'node:util';
import type { Datamodel } from '@prisma/dmmf';
import wasm from '@prisma/prisma-schema-wasm';
import { getOrCreate } from '../../util/collections.js';
import { SetupError } from '../../util/setup-error.js';
import type { SchemaSource } from './source.js';

/** The data model from Prisma's DMMF, its parsed form of a schema. The rest of the DMMF takes megabytes per model. */
export type Dmmf = Datamodel;
export type DmmfModel = Dmmf['models'][number];
export type DmmfField = DmmfModel['fields'][number];

/** Startup describes a schema twice: once to open the database, and once for the pages. */
const cache = new WeakMap<SchemaSource, Dmmf>();

/** Parses the schema with Prisma's own parser, because a generated client's copy lacks keys, defaults and comments. */
export function parseSchema(source: SchemaSource): Dmmf {
  const prismaSchema = source.files.map((file) => [file.path, file.content]);
  try {
    return getOrCreate(cache, source, () => JSON.parse(wasm.get_datamodel(JSON.stringify({ prismaSchema }))) as Dmmf);
  } catch (error) {
    const errors = formatFirstErrors(error as Error);
    throw new SetupError(`The schema is not valid. Correct it and start again.\n\n${errors}`);
  }
}

function formatFirstErrors(error: Error): string {
  const report = error.message.startsWith('{') ? (JSON.parse(error.message) as Error).message : error.message;
  const errors = stripVTControlCharacters(report).split(/^(?=error:)/m);
  return errors.slice(0, 3).join('').trim();
}
