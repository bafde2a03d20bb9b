import { appendFileSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { dialectForProvider } from '../../database/dialects/index.js';
import { withMigrationConnection } from '../../database/migrations/migrate.js';
import { generateMigrationSql } from '../../database/migrations/schema-engine.js';
import { describeSchema } from '../../model/schema/describe.js';
import { datasourceName, datasourceSetting, toSchemaSource } from '../../model/schema/source.js';
import { packageFile } from '../../util/package-files.js';
import { messageOf, SetupError } from '../../util/setup-error.js';
import { loadConfig } from '../config.js';
import { findProject, findSchema, type ProjectFlags } from '../project.js';

export interface InitFlags extends ProjectFlags {
  dryRun?: boolean;
}

/** Adds the models for accounts and history to the schema. With no schema file, creates their tables directly. */
export async function init(flags: InitFlags): Promise<void> {
  const { path: schemaPath, files } = await findSchema(flags);
  if (describeSchema(toSchemaSource(files)).ownModels) {
    console.log('The models for accounts and history are there already.');
    return;
  }
  const portableModels = readFileSync(packageFile('prisma/schema/joinery.prisma'), 'utf8');
  const { withTextTypes } = dialectForProvider(toSchemaSource(files).provider).migrations;
  const models = withTextTypes?.(portableModels, datasourceName(files)) ?? portableModels;
  if (schemaPath === undefined) return createTables(flags, models);

  // If the datasource lists several database schemas, Prisma requires every model to name one.
  const [namespace] = /"[^"]+"/.exec(datasourceSetting(files, 'schemas') ?? '') ?? [];
  const text = namespace ? models.replace(/^\}/gm, `  @@schema(${namespace})\n}`) : models;
  if (flags.dryRun) {
    console.log(text);
    return;
  }
  const { schema } = await loadConfig(flags);
  if (flags.schema === undefined && schema && schema !== schemaPath)
    throw new SetupError("The config file's `schema` is not a path. Name the schema's file with --schema.");
  const file = statSync(schemaPath).isDirectory() ? path.join(schemaPath, 'joinery.prisma') : schemaPath;
  if (existsSync(file)) appendToSchema(file, text);
  else writeFileSync(file, text);
  console.log(`Added the models for accounts and history to ${file}. Next:`);
  console.log('  npx prisma migrate dev --name joinery');
  console.log('  npx prisma-joinery account add NAME --role admin');
}

function appendToSchema(file: string, text: string): void {
  const bytes = readFileSync(file);
  if (bytes.includes(0)) throw new SetupError(`${file} is not in UTF-8. Save it as UTF-8, then run this again.`);
  appendFileSync(file, `\n${text}`.replaceAll('\n', bytes.includes('\r\n') ? '\r\n' : '\n'));
}

async function createTables(flags: InitFlags, models: string): Promise<void> {
  const { address } = await findProject(flags);
  const source = toSchemaSource([{ path: 'joinery.prisma', content: models }], address.dialect.provider);
  const sql = await generateMigrationSql(undefined, source);
  const script = sql.replace(/^CREATE SCHEMA.*$/m, '');
  if (flags.dryRun) {
    console.log(script);
    return;
  }
  await withMigrationConnection(address, async (connection) => {
    await connection.begin(script);
    await connection.run(`${script}\nCOMMIT`).catch((error: unknown) => {
      throw new SetupError(`The tables could not be created: ${messageOf(error)}`);
    });
  });
  console.log(`Created the tables for accounts and history in ${address.description}. Next:`);
  console.log('  npx prisma-joinery account add NAME --role admin --url URL');
}
