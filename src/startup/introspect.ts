import { existsSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { locate, type Location } from '../dialects/index.js';
import type { SchemaFile } from '../schema/source.js';
import { messageOf, SetupError } from '../setup-error.js';
import { adapterFor, connected, query } from './adapters.js';
import { cachePath } from './cache.js';
import { runPrisma } from './client.js';
import { checkReachable } from './open.js';
import { introspect } from './schema-engine.js';

/** All that introspection looks at. While it stays the same, so does the schema. */
const DEFINITIONS: Record<string, string> = {
  sqlite: `SELECT sql FROM sqlite_master WHERE type IN ('table', 'index', 'view') AND name NOT LIKE 'sqlite_%' AND sql IS NOT NULL ORDER BY rowid`,
  postgresql: `
    SELECT concat_ws(' ', table_name, ordinal_position, column_name, udt_name, is_nullable, column_default, is_identity,
      character_maximum_length, numeric_precision, numeric_scale, datetime_precision)
      FROM information_schema.columns WHERE table_schema = current_schema()
    UNION ALL SELECT indexdef FROM pg_indexes WHERE schemaname = current_schema()
    UNION ALL SELECT conname || pg_get_constraintdef(oid) FROM pg_constraint WHERE connamespace = to_regnamespace(quote_ident(current_schema()))
    UNION ALL SELECT concat_ws(' ', enumtypid::regtype, enumsortorder, enumlabel) FROM pg_enum ORDER BY 1`,
};

/** Writes a Prisma schema for an existing database, which is only read. */
export async function introspectDatabase(address: Location): Promise<SchemaFile[]> {
  await checkReachable(address);
  const rows = await connected(await adapterFor(address, { readOnly: true }), (connection) =>
    query(connection, DEFINITIONS[address.dialect.provider] ?? ''),
  );
  const definitions = rows.map(([text]) => String(text));
  if (definitions.length === 0) {
    throw new SetupError(
      `The database at ${address.description} has no tables. Check the URL, or apply your migrations.`,
    );
  }
  const cached = `${cachePath([address.dialect.provider, definitions])}.prisma`;
  if (!existsSync(cached)) {
    const workspace = mkdtempSync(path.join(tmpdir(), 'joinery-'));
    try {
      const schema = await (address.dialect.provider === 'sqlite'
        ? fromSqlite(definitions, workspace)
        : fromPostgres(address.url, workspace));
      writeFileSync(`${cached}.${process.pid}`, schema);
      renameSync(`${cached}.${process.pid}`, cached);
    } finally {
      rmSync(workspace, { recursive: true, force: true });
    }
  }
  return [{ path: 'introspected.prisma', content: readFileSync(cached, 'utf8') }];
}

function configuration(provider: string): string {
  return `datasource db {\n provider = "${provider}"\n}\ngenerator client {\n provider = "prisma-client-js"\n previewFeatures = ["views"]\n}\n`;
}

/** The engine locks the file that it reads, so it gets an empty copy. */
async function fromSqlite(definitions: string[], workspace: string): Promise<string> {
  const copy = await adapterFor(locate(path.join(workspace, 'empty.db')));
  await connected(copy, async (connection) => {
    await connection.executeScript('PRAGMA synchronous = OFF');
    // One that needs a module or a function of another program's is of no use here either.
    for (const definition of definitions.filter((sql) => !/^CREATE VIRTUAL/i.test(sql))) {
      await Promise.resolve()
        .then(() => connection.executeScript(definition))
        .catch(() => undefined);
    }
  });
  const files = await introspect(copy, [{ path: 'schema.prisma', content: configuration('sqlite') }]);
  return files.map(({ content }) => content).join('\n');
}

async function fromPostgres(url: string, workspace: string): Promise<string> {
  writeFileSync(path.join(workspace, 'schema.prisma'), configuration('postgresql'));
  // Through the environment, since other users of the machine can read a command's arguments.
  writeFileSync(
    path.join(workspace, 'prisma.config.mjs'),
    `export default { schema: 'schema.prisma', datasource: { url: process.env.DATABASE_URL } };`,
  );
  try {
    return await runPrisma(['db', 'pull', '--print'], workspace, { ...process.env, DATABASE_URL: url });
  } catch (error) {
    throw new SetupError(
      `${messageOf(error)}\nIt needs Prisma's schema engine, a download. Without that, give your schema with --schema.`,
    );
  }
}
