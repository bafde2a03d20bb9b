// Usage: `npm run migration -- NAME`. For each provider, writes the migration from the last committed schema to the one
// in the working tree.

import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { projectFile } from '../src/app/database.js';
import { dialects } from '../src/database/dialects/index.js';
import { schemaForProvider, generateMigrationSql } from '../src/database/migrations/schema-engine.js';
import { readSchemaFiles, type SchemaFile } from '../src/model/schema/source.js';
import { SetupError } from '../src/util/setup-error.js';

const [name = ''] = process.argv.slice(2);
if (!/^\w+$/.test(name)) {
  console.error('Give the migration a name: npm run migration -- add_salary');
  process.exit(1);
}

function readCommittedSchema(): SchemaFile[] {
  const git = (...args: string[]): string => execFileSync('git', args, { cwd: projectFile('.'), encoding: 'utf8' });
  const paths = git('ls-tree', '--name-only', 'HEAD', 'prisma/schema/').split('\n').filter(Boolean);
  return paths.map((file) => ({ path: file, content: git('show', `HEAD:${file}`) }));
}

const [before, after] = [readCommittedSchema(), readSchemaFiles(projectFile('prisma/schema'))];
const timestamp = new Date().toISOString().replace(/\D/g, '').slice(0, 14);

for (const { provider } of dialects) {
  const from = before.length > 0 ? schemaForProvider(provider, before) : undefined;
  const folder = projectFile(`prisma/migrations/${provider}/${timestamp}_${name}`);
  const sql = await generateMigrationSql(from, schemaForProvider(provider, after)).catch((error: unknown) => {
    if (!(error instanceof SetupError)) throw error;
    console.error(`${error.message} Then put it into the file below, which fails as it is.`);
    process.exitCode = 1;
    return 'This migration has not been written yet;';
  });
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, 'migration.sql'), `${sql.trim()}\n`);
  console.log(`Wrote ${path.relative('.', folder)}/migration.sql`);
}
