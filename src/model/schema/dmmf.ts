import { stripVTControlCharacters } from 'node:util';
import type { Datamodel } from '@prisma/dmmf';
import wasm from '@prisma/prisma-schema-wasm';
import { SetupError } from '../../util/setup-error.js';
import type { SchemaSource } from './source.js';

/** The models alone. The rest of Prisma's description is every query's input types, which take megabytes a model. */
export type Dmmf = Datamodel;
export type DmmfModel = Dmmf['models'][number];
export type DmmfField = DmmfModel['fields'][number];

/** A start describes its schema twice: to open the database, and for the pages. */
const parsed = new WeakMap<SchemaSource, Dmmf>();

/** Prisma's own reading of the schema. The generated client's copy lacks keys, defaults and comments. */
export function parseSchema(source: SchemaSource): Dmmf {
  const dmmf = parsed.get(source) ?? datamodelOf(source);
  parsed.set(source, dmmf);
  return dmmf;
}

function datamodelOf({ files }: SchemaSource): Dmmf {
  const prismaSchema = files.map((file) => [file.path, file.content]);
  try {
    return JSON.parse(wasm.get_datamodel(JSON.stringify({ prismaSchema }))) as Dmmf;
  } catch (error) {
    throw new SetupError(`The schema is not valid. Correct it and start again.\n\n${firstFaults(error as Error)}`);
  }
}

function firstFaults(error: Error): string {
  const report = error.message.startsWith('{') ? (JSON.parse(error.message) as Error).message : error.message;
  const faults = stripVTControlCharacters(report).split(/^(?=error:)/m);
  return faults.slice(0, 3).join('').trim();
}
