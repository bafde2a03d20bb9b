import type { ActualTable, Catalogue, ForeignKey, Index, KeyAction } from '../../../model/schema/catalogue.js';
import { raised, wordsOf } from '../../../model/schema/words.js';
import { groupBy } from '../../../util/collections.js';
import { SetupError } from '../../../util/setup-error.js';
import type { Query } from '../codec.js';
import { raw, sql } from '../sql.js';
import { actualColumn, type Manner } from './columns.js';
import { partsIn, textsOf, type Parts } from './information-schema.js';

interface Server extends Manner {
  database: string;
  /** The storage engines that can take a change back. */
  safeEngines: string[];
}

/** Also reads the tables of other databases that point into this one, since a delete has to reckon with them. */
export async function catalogue(query: Query): Promise<Catalogue> {
  const [found = {}] = await textsOf(
    query,
    ['database()', 'version()', '@@lower_case_table_names', '@@time_zone'],
    raw(''),
  );
  const { 'database()': database, 'version()': version = '' } = found;
  if (database === undefined) throw new SetupError('The connection has no database. Name one in its URL or settings.');
  checkVersion(version);
  const engines = await textsOf(
    query,
    ['ENGINE'],
    raw("FROM information_schema.ENGINES WHERE SAVEPOINTS = 'YES' AND TRANSACTIONS = 'YES'"),
  );
  const server = {
    database,
    isMariaDb: version.includes('MariaDB'),
    isInUtc: /^(\+00:00|UTC)$/.test(found['@@time_zone'] ?? ''),
    safeEngines: engines.flatMap(({ ENGINE }) => ENGINE ?? []),
  };

  const pointing = await textsOf(
    query,
    ['TABLE_SCHEMA', 'TABLE_NAME'],
    sql`FROM information_schema.KEY_COLUMN_USAGE WHERE REFERENCED_TABLE_SCHEMA = ${database}
      AND TABLE_SCHEMA NOT IN (${database}, 'information_schema', 'mysql', 'performance_schema', 'sys')`,
  );
  const tables = await tablesIn(query, server, database);
  for (const [other = '', own] of groupBy(pointing, ({ TABLE_SCHEMA }) => TABLE_SCHEMA))
    tables.push(
      ...(await tablesIn(query, server, other)).filter(({ name }) => own.some(({ TABLE_NAME }) => TABLE_NAME === name)),
    );
  return {
    tables,
    namespace: undefined,
    otherNamespaces: [],
    spelling: (name) => name.toLowerCase(),
    tellsTablesByCase: found['@@lower_case_table_names'] === '0',
  };
}

function checkVersion(version: string): void {
  const least = version.includes('MariaDB') ? '10.6' : '8.0.19';
  if (version.localeCompare(least, 'en', { numeric: true }) < 0)
    throw new SetupError(
      `The database server is version ${version}. Joinery needs MySQL 8.0.19, MariaDB 10.6 or later.`,
    );
}

async function tablesIn(query: Query, server: Server, database: string): Promise<ActualTable[]> {
  const namespace = database === server.database ? undefined : database;
  return [...(await partsIn(query, database))]
    .filter(([, parts]) => parts.TABLES[0]?.TABLE_TYPE !== 'SEQUENCE')
    .map(([name, parts]) => ({ name, namespace, ...tableOf(parts, server) }));
}

function inOrder<Name extends string, T extends Partial<Record<Name, string>>>(rows: T[], place: Name): T[] {
  return rows.toSorted((a, b) => Number(a[place]) - Number(b[place]));
}

function tableOf(parts: Parts, server: Server): Omit<ActualTable, 'name' | 'namespace'> {
  const [{ TABLE_TYPE: type, ENGINE: engine = '' } = {}] = parts.TABLES;
  const columns = inOrder(parts.COLUMNS, 'ORDINAL_POSITION').map((column) => actualColumn(column, server));
  const obstacles = [
    columns.length === 0 && {
      reason: 'it needs something that is gone, or that this user may not read.',
      wayOut: 'Mend it, or drop it.',
    },
    columns.every(({ isWithheld }) => isWithheld) && {
      reason: 'this database user may not read it.',
      wayOut: 'Grant the user SELECT on it.',
    },
  ];
  const isSafe = type === 'VIEW' || server.safeEngines.includes(engine);
  return {
    isView: type === 'VIEW',
    columns,
    indexes: indexesOf(parts),
    foreignKeys: foreignKeysOf(parts, server),
    hasTriggers: parts.TRIGGERS.length > 0,
    reroutesInserts: false,
    unsafeEngine: isSafe ? undefined : engine,
    obstacle: obstacles.find((obstacle) => obstacle !== false),
  };
}

function indexesOf({ STATISTICS: all, COLUMNS: columns }: Parts): Index[] {
  // MariaDB adds the end of a version's life to each key of a table that keeps its versions, and shows only the last.
  const end = columns.find(({ GENERATION_EXPRESSION }) => GENERATION_EXPRESSION === 'ROW END');
  const listed = all.filter(({ COLUMN_NAME }) => !end || COLUMN_NAME !== end.COLUMN_NAME);
  return [...groupBy(inOrder(listed, 'SEQ_IN_INDEX'), ({ INDEX_NAME }) => INDEX_NAME ?? '')]
    .filter(([, parts]) =>
      parts.every(({ COLUMN_NAME, INDEX_TYPE }) => COLUMN_NAME && /BTREE|HASH/.test(INDEX_TYPE ?? '')),
    )
    .sort(([a], [b]) => Number(b === 'PRIMARY') - Number(a === 'PRIMARY') || (a < b ? -1 : 1))
    .map(([name, parts]) => ({
      columns: parts.map(({ COLUMN_NAME }) => COLUMN_NAME ?? ''),
      unique: parts[0]?.NON_UNIQUE === '0',
      primary: name === 'PRIMARY',
    }));
}

function foreignKeysOf(
  { KEY_COLUMN_USAGE: used, REFERENTIAL_CONSTRAINTS: rules }: Parts,
  { database }: Server,
): ForeignKey[] {
  // MariaDB keeps the rules from a user who may only read.
  const actionOf = (rule = 'RESTRICT'): KeyAction => wordsOf(rule).map(raised).join('') as KeyAction;
  const pointing = inOrder(used, 'ORDINAL_POSITION').filter(({ REFERENCED_TABLE_NAME }) => REFERENCED_TABLE_NAME);
  return [...groupBy(pointing, ({ CONSTRAINT_NAME }) => CONSTRAINT_NAME ?? '')]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, parts]) => {
      const [{ REFERENCED_TABLE_NAME: target = '', REFERENCED_TABLE_SCHEMA: schema } = {}] = parts;
      const rule = rules.find(({ CONSTRAINT_NAME }) => CONSTRAINT_NAME === name);
      return {
        name,
        columns: parts.map(({ COLUMN_NAME }) => COLUMN_NAME ?? ''),
        target: { name: target, namespace: schema === database ? undefined : schema },
        targetColumns: parts.map(({ REFERENCED_COLUMN_NAME }) => REFERENCED_COLUMN_NAME ?? ''),
        onDelete: actionOf(rule?.DELETE_RULE),
        onUpdate: actionOf(rule?.UPDATE_RULE),
      };
    });
}
