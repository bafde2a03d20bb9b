import { stripVTControlCharacters } from 'node:util';
import { getDMMF, type GetDMMFError } from '@prisma/get-dmmf';
import { SetupError } from '../setup-error.js';
import type { SchemaSource } from './source.js';

export type Dmmf = Exclude<ReturnType<typeof getDMMF>, GetDMMFError>;
export type DmmfModel = Dmmf['datamodel']['models'][number];
export type DmmfField = DmmfModel['fields'][number];

/** A start describes its schema twice: to open the database, and for the pages. */
const parsed = new WeakMap<SchemaSource, ReturnType<typeof getDMMF>>();

/** Prisma's own reading of the schema. The generated client's copy lacks keys, defaults and comments. */
export function parseSchema(source: SchemaSource): Dmmf {
  const result = parsed.get(source) ?? getDMMF({ datamodel: source.files.map((file) => [file.path, file.content]) });
  parsed.set(source, result);
  if ('datamodel' in result) return result;
  throw new SetupError(`The schema is not valid. Correct it and start again.\n\n${firstFaults(result.error)}`);
}

function firstFaults(error: Error): string {
  const report = error.message.startsWith('{') ? (JSON.parse(error.message) as Error).message : error.message;
  const faults = stripVTControlCharacters(report).split(/^(?=error:)/m);
  return faults.slice(0, 3).join('').trim();
}
