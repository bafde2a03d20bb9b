import { groupBy } from '../collections.js';
import type { Adapter } from '../dialects/dialect.js';
import type { Location } from '../dialects/index.js';
import type { Model, Schema } from '../schema/description.js';
import { allOf } from '../schema/words.js';
import { SetupError } from '../setup-error.js';
import { connected, query } from './adapters.js';

const COLUMNS: Record<string, string> = {
  // Asking for the columns of a virtual table fails where its module is not loaded.
  sqlite: `SELECT '', t.name, c.name FROM sqlite_master t, pragma_table_xinfo(t.name) c
    WHERE t.type = 'table' AND t.sql NOT LIKE 'CREATE VIRTUAL%'
    UNION ALL SELECT '', name, '*' FROM sqlite_master WHERE type = 'view' OR sql LIKE 'CREATE VIRTUAL%'`,
  postgresql: `SELECT n.nspname::text, t.relname::text, c.attname::text
    FROM pg_attribute c JOIN pg_class t ON t.oid = c.attrelid JOIN pg_namespace n ON n.oid = t.relnamespace
    WHERE c.attnum > 0 AND NOT c.attisdropped AND t.relkind IN ('r', 'p', 'v', 'm', 'f')`,
};
const MAX_LISTED = 8;
/** PostgreSQL cuts longer names. */
const MAX_NAME_LENGTH = 63;

/** Stops the start where the database lacks a table or a column of the schema. What it has besides is no concern. */
export async function checkTables(adapter: Adapter, address: Location, schema: Schema): Promise<void> {
  const spelled = (name: unknown): string =>
    address.dialect.provider === 'sqlite' ? String(name).toLowerCase() : String(name).slice(0, MAX_NAME_LENGTH);
  const rows = await connected(adapter, (connection) => query(connection, COLUMNS[address.dialect.provider] ?? ''));
  const tables = groupBy(rows, ([namespace, table]) => `${spelled(namespace)}.${spelled(table)}`);

  const faultOf = ({ table, fields }: Model): string[] => {
    const namespace = address.dialect.provider === 'sqlite' ? '' : (table.namespace ?? address.namespace ?? 'public');
    const columns = tables.get(`${namespace}.${spelled(table.name)}`)?.map(([, , column]) => spelled(column));
    if (!columns) return [`There is no table "${table.name}".`];
    const missing = columns.includes('*') ? [] : fields.filter(({ column }) => !columns.includes(spelled(column)));
    return missing.length > 0
      ? [`The table "${table.name}" lacks ${allOf(missing.map(({ column }) => `"${column}"`))}.`]
      : [];
  };
  const faults = [...schema.models, ...schema.implicitJoins, ...Object.values(schema.ownModels ?? {})].flatMap(faultOf);
  if (faults.length === 0) return;

  const listed = [
    ...faults.slice(0, MAX_LISTED),
    ...(faults.length > MAX_LISTED ? [`And ${faults.length - MAX_LISTED} more.`] : []),
  ];
  throw new SetupError(
    [
      `The database at ${address.description} does not match the schema.`,
      ...listed.map((fault) => `  ${fault}`),
      'Apply your migrations ("prisma migrate deploy"), or update the schema ("prisma db pull").',
    ].join('\n'),
  );
}
