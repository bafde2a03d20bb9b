import { appendFileSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { dialectOf } from '../../database/dialects/index.js';
import { withScripts } from '../../database/migrations/migrate.js';
import { sqlBetween } from '../../database/migrations/schema-engine.js';
import { describeSchema } from '../../model/schema/describe.js';
import { datasourceName, datasourceSetting, schemaSource } from '../../model/schema/source.js';
import { packageFile } from '../../util/package-files.js';
import { messageOf, SetupError } from '../../util/setup-error.js';
import { findProject, findSchema, type ProjectFlags } from '../project.js';

export interface InitFlags extends ProjectFlags {
  dryRun?: boolean;
}

/** Adds the models for accounts and history to a schema. A database that has none gets their tables instead. */
export async function init(flags: InitFlags): Promise<void> {
  const { path: location, files } = await findSchema(flags);
  if (describeSchema(schemaSource(files)).ownModels) {
    console.log('The models for accounts and history are there already.');
    return;
  }
  const plain = readFileSync(packageFile('prisma/schema/joinery.prisma'), 'utf8');
  const { withTextTypes } = dialectOf(schemaSource(files).provider).migrations;
  const models = withTextTypes?.(plain, datasourceName(files)) ?? plain;
  if (location === undefined) return createTables(flags, models);

  // Where there are several schemas in the database, every model must name one.
  const [namespace] = /"[^"]+"/.exec(datasourceSetting(files, 'schemas') ?? '') ?? [];
  const text = namespace ? models.replace(/^\}/gm, `  @@schema(${namespace})\n}`) : models;
  if (flags.dryRun) {
    console.log(text);
    return;
  }
  const file = statSync(location).isDirectory() ? path.join(location, 'joinery.prisma') : location;
  addTo(file, text, file === location || files.some((other) => other.path === file));
  console.log(`Added the models for accounts and history to ${file}. Next:`);
  console.log('  npx prisma migrate dev --name joinery');
  console.log('  npx prisma-joinery account add NAME --role admin');
}

function addTo(file: string, text: string, exists: boolean): void {
  if (!exists) {
    writeFileSync(file, text);
    return;
  }
  const bytes = readFileSync(file);
  if (bytes.includes(0)) throw new SetupError(`${file} is not in UTF-8. Save it as UTF-8, then run this again.`);
  appendFileSync(file, `\n${text}`.replaceAll('\n', bytes.includes('\r\n') ? '\r\n' : '\n'));
}

async function createTables(flags: InitFlags, models: string): Promise<void> {
  const { address } = await findProject(flags);
  const sql = await sqlBetween(
    undefined,
    schemaSource([{ path: 'joinery.prisma', content: models }], address.dialect.provider),
  );
  const tables = sql.replace(/^CREATE SCHEMA.*$/m, '');
  if (flags.dryRun) {
    console.log(tables);
    return;
  }
  await withScripts(address, async (connection) => {
    await connection.begin(tables);
    await connection.run(`${tables}\nCOMMIT`).catch((error: unknown) => {
      throw new SetupError(`The tables could not be created: ${messageOf(error)}`);
    });
  });
  console.log(`Created the tables for accounts and history in ${address.description}. Next:`);
  console.log('  npx prisma-joinery account add NAME --role admin --url URL');
}
