// Reads the tables, columns, indexes and foreign keys that a MySQL or MariaDB database really has.

import type { ActualTable, Catalogue, ForeignKey, Index } from '../../../model/schema/catalogue.js';
import { READ_DENIED } from '../../../model/schema/catalogue.js';
import { groupBy } from '../../../util/collections.js';
import { SetupError } from '../../../util/setup-error.js';
import type { Query } from '../codec.js';
import { raw, sql, toReferentialAction } from '../sql.js';
import { toActualColumn, type Server } from './columns.js';
import { readTableMetadata, selectAsText, type TableMetadata } from './information-schema.js';

/** Also reads tables in other databases that reference this one, because a delete must take them into account. */
export async function readCatalogue(query: Query): Promise<Catalogue> {
  const terms = ['database()', 'version()', '@@lower_case_table_names', '@@time_zone'] as const;
  const [settings = {}] = await selectAsText(query, terms, raw(''));
  const { 'database()': database, 'version()': version = '' } = settings;
  if (database === undefined) throw new SetupError('The connection has no database. Name one in its URL or settings.');
  checkVersion(version);
  const fromEngines = raw("FROM information_schema.ENGINES WHERE SAVEPOINTS = 'YES' AND TRANSACTIONS = 'YES'");
  const engines = await selectAsText(query, ['ENGINE'], fromEngines);
  const server: Server = {
    database,
    isMariaDb: version.includes('MariaDB'),
    isInUtc: /^(\+00:00|UTC)$/.test(settings['@@time_zone'] ?? ''),
    transactionalEngines: engines.flatMap(({ ENGINE }) => ENGINE ?? []),
  };

  const fromIncomingKeys = sql`FROM information_schema.KEY_COLUMN_USAGE WHERE REFERENCED_TABLE_SCHEMA = ${database}
      AND TABLE_SCHEMA NOT IN (${database}, 'information_schema', 'mysql', 'performance_schema', 'sys')`;
  const incomingKeys = await selectAsText(query, ['TABLE_SCHEMA', 'TABLE_NAME'], fromIncomingKeys);
  const tables = await readTables(query, server, database);
  for (const [otherDatabase = '', keys] of groupBy(incomingKeys, ({ TABLE_SCHEMA }) => TABLE_SCHEMA)) {
    const otherTables = await readTables(query, server, otherDatabase);
    tables.push(...otherTables.filter(({ name }) => keys.some(({ TABLE_NAME }) => TABLE_NAME === name)));
  }
  const normalizeName = (name: string): string => name.toLowerCase();
  const hasCaseSensitiveTables = settings['@@lower_case_table_names'] === '0';
  return { tables, namespace: undefined, otherNamespaces: [], normalizeName, hasCaseSensitiveTables };
}

function checkVersion(version: string): void {
  const minimum = version.includes('MariaDB') ? '10.6' : '8.0.19';
  if (version.localeCompare(minimum, 'en', { numeric: true }) >= 0) return;
  throw new SetupError(`The database server is version ${version}. Joinery needs MySQL 8.0.19, MariaDB 10.6 or later.`);
}

async function readTables(query: Query, server: Server, database: string): Promise<ActualTable[]> {
  const namespace = database === server.database ? undefined : database;
  return [...(await readTableMetadata(query, database))]
    .filter(([, metadata]) => metadata.TABLES[0]?.TABLE_TYPE !== 'SEQUENCE')
    .map(([name, metadata]) => ({ name, namespace, ...toActualTable(metadata, server) }));
}

function sortByPosition<Name extends string, T extends Partial<Record<Name, string>>>(rows: T[], position: Name): T[] {
  return rows.toSorted((a, b) => Number(a[position]) - Number(b[position]));
}

const BROKEN = {
  reason: 'it needs something that is gone, or that this user may not read.',
  wayOut: 'Mend it, or drop it.',
};

function toActualTable(metadata: TableMetadata, server: Server): Omit<ActualTable, 'name' | 'namespace'> {
  const [{ TABLE_TYPE: type, ENGINE: engine = '' } = {}] = metadata.TABLES;
  const columns = sortByPosition(metadata.COLUMNS, 'ORDINAL_POSITION').map((column) => toActualColumn(column, server));
  const isReadDenied = columns.every((column) => column.isReadDenied);
  const isTransactional = type === 'VIEW' || server.transactionalEngines.includes(engine);
  return {
    isView: type === 'VIEW',
    columns,
    indexes: toIndexes(metadata),
    foreignKeys: toForeignKeys(metadata, server),
    hasTriggers: metadata.TRIGGERS.length > 0,
    reroutesInserts: false,
    nonTransactionalEngine: isTransactional ? undefined : engine,
    obstacle: columns.length === 0 ? BROKEN : isReadDenied ? READ_DENIED : undefined,
  };
}

function toIndexes({ STATISTICS: statistics, COLUMNS: columns }: TableMetadata): Index[] {
  // MariaDB adds the ROW END column to each key of a system-versioned table. Queries see only current rows, so the key
  // is unique without that column.
  const rowEnd = columns.find(({ GENERATION_EXPRESSION }) => GENERATION_EXPRESSION === 'ROW END');
  const indexRows = statistics.filter(({ COLUMN_NAME }) => !rowEnd || COLUMN_NAME !== rowEnd.COLUMN_NAME);
  return [...groupBy(sortByPosition(indexRows, 'SEQ_IN_INDEX'), ({ INDEX_NAME }) => INDEX_NAME ?? '')]
    .filter(([, rows]) => rows.every((row) => row.COLUMN_NAME && /BTREE|HASH/.test(row.INDEX_TYPE ?? '')))
    .sort(([a], [b]) => Number(b === 'PRIMARY') - Number(a === 'PRIMARY') || (a < b ? -1 : 1))
    .map(([name, rows]) => ({
      columns: rows.map(({ COLUMN_NAME }) => COLUMN_NAME ?? ''),
      unique: rows[0]?.NON_UNIQUE === '0',
      primary: name === 'PRIMARY',
    }));
}

function toForeignKeys(metadata: TableMetadata, { database }: Server): ForeignKey[] {
  const { KEY_COLUMN_USAGE: keyColumns, REFERENTIAL_CONSTRAINTS: rules } = metadata;
  const referencing = sortByPosition(keyColumns, 'ORDINAL_POSITION').filter((row) => row.REFERENCED_TABLE_NAME);
  return [...groupBy(referencing, ({ CONSTRAINT_NAME }) => CONSTRAINT_NAME ?? '')]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, rows]) => {
      const [{ REFERENCED_TABLE_NAME: target = '', REFERENCED_TABLE_SCHEMA: schema } = {}] = rows;
      const rule = rules.find(({ CONSTRAINT_NAME }) => CONSTRAINT_NAME === name);
      return {
        name,
        columns: rows.map(({ COLUMN_NAME }) => COLUMN_NAME ?? ''),
        target: { name: target, namespace: schema === database ? undefined : schema },
        targetColumns: rows.map(({ REFERENCED_COLUMN_NAME }) => REFERENCED_COLUMN_NAME ?? ''),
        // MariaDB hides the rules from a read-only user, so assume the default.
        onDelete: toReferentialAction(rule?.DELETE_RULE ?? 'RESTRICT'),
        onUpdate: toReferentialAction(rule?.UPDATE_RULE ?? 'RESTRICT'),
      };
    });
}
