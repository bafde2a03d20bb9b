// Reads the tables, columns, indexes and foreign keys that a PostgreSQL database really has.

import type { Row } from '../../../model/fields/keys.js';
import { READ_DENIED, type ActualColumn, type ActualTable, type Catalogue } from '../../../model/schema/catalogue.js';
import { distinct } from '../../../util/collections.js';
import type { Query } from '../codec.js';
import { join, raw, sql, Sql } from '../sql.js';

export interface PostgresColumn extends ActualColumn {
  /** The type's name in `pg_type`. For an array this is the item type, and for a domain the underlying type. */
  baseType: string;
  /** `[5, 2]` for `numeric(5,2)`. */
  modifiers: number[];
  list: boolean;
  enumValues: string[] | undefined;
  /** The column's collation if it is nondeterministic, which means that different texts can compare as equal. */
  looseCollation: string | undefined;
  /** Undefined for a column that does not hold text. */
  collation: string | undefined;
  /** True if the collation sorts by bytes, and so puts "Zebra" before "apple". */
  sortsByBytes: boolean;
  /** Whether the database has ICU's collations. */
  hasIcu: boolean;
  encoding: string;
}

// The queries for columns, indexes and foreign keys are subqueries of the one in `readCatalogue`, where `t` is a table.
// Their JSON keys become the members of `TableRow` and its parts, so a member must be renamed in the SQL too.
const KEY_ACTIONS = `json_build_object('a', 'NoAction', 'r', 'Restrict', 'c', 'Cascade', 'n', 'SetNull', 'd', 'SetDefault')`;

const columnNamesQuery = (table: string, numbers: string): string => `(SELECT json_agg(a.attname ORDER BY k.place)
  FROM unnest(${numbers}) WITH ORDINALITY k (number, place) JOIN pg_attribute a ON a.attrelid = ${table} AND a.attnum = k.number)`;

const COLUMNS_QUERY = `SELECT json_agg(json_build_object(
    'name', a.attname, 'type', format_type(a.atttypid, a.atttypmod), 'nullable', NOT (a.attnotnull OR own.typnotnull),
    'default', CASE WHEN a.attidentity <> '' THEN (SELECT format('nextval(%L)', objid::regclass) FROM pg_depend
        WHERE classid = 'pg_class'::regclass AND refobjid = t.oid AND refobjsubid = a.attnum AND deptype = 'i')
      WHEN a.attgenerated = '' THEN coalesce(pg_get_expr(d.adbin, d.adrelid), own.typdefault) END,
    'isShiftedByPrisma', current_setting('TimeZone') !~* '^(Etc/)?(UTC|GMT)$',
    'computed', a.attgenerated <> '', 'typeId', a.atttypid, 'isReadDenied', NOT has_column_privilege(t.oid, a.attnum, 'SELECT'),
    'collation', (SELECT format('%s.%I', collnamespace::regnamespace, collname) FROM pg_collation WHERE oid = a.attcollation),
    'looseCollation', (SELECT format('%s.%I', collnamespace::regnamespace, collname) FROM pg_collation
      WHERE oid = a.attcollation AND NOT collisdeterministic)) ORDER BY a.attnum)
  FROM pg_attribute a JOIN pg_type own ON own.oid = a.atttypid
  LEFT JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
  WHERE a.attrelid = t.oid AND a.attnum > 0 AND NOT a.attisdropped`;

/**
 * Types are read separately and resolved in code. Resolving them within the query for columns would need recursion,
 * which the planner estimates as so costly that the server spends seconds compiling the query.
 */
const TYPES_QUERY = `SELECT json_strip_nulls(json_build_object('id', y.oid, 'name', y.typname, 'isArray', y.typcategory = 'A',
    'innerId', CASE WHEN y.typtype = 'd' THEN y.typbasetype WHEN y.typcategory = 'A' THEN y.typelem END,
    'declaration', CASE WHEN y.typtype = 'd' THEN format_type(y.typbasetype, y.typtypmod) END,
    'enumValues', labels.list))::text AS json_text
  FROM pg_type y LEFT JOIN (SELECT enumtypid, json_agg(enumlabel ORDER BY enumsortorder) AS list FROM pg_enum GROUP BY 1) labels
    ON labels.enumtypid = y.oid`;

const INDEXES_QUERY = `SELECT json_agg(json_build_object('unique', i.indisunique, 'primary', i.indisprimary,
    'columns', ${columnNamesQuery('t.oid', '(i.indkey::int2[])[0:i.indnkeyatts - 1]')})
    ORDER BY i.indisprimary DESC, (SELECT relname FROM pg_class WHERE oid = i.indexrelid))
  FROM pg_index i WHERE i.indrelid = t.oid AND i.indpred IS NULL AND i.indexprs IS NULL AND i.indisvalid`;

/** A foreign key to a partitioned table has a copy for each partition. `conparentid = 0` leaves the copies out. */
const FOREIGN_KEYS_QUERY = `SELECT json_agg(json_build_object('name', c.conname, 'columns', ${columnNamesQuery('t.oid', 'c.conkey')},
    'target', json_build_object('name', target.relname, 'namespace', space.nspname),
    'targetColumns', ${columnNamesQuery('c.confrelid', 'c.confkey')},
    'onDelete', ${KEY_ACTIONS} ->> c.confdeltype::text, 'onUpdate', ${KEY_ACTIONS} ->> c.confupdtype::text) ORDER BY c.conname)
  FROM pg_constraint c JOIN pg_class target ON target.oid = c.confrelid JOIN pg_namespace space ON space.oid = target.relnamespace
  WHERE c.conrelid = t.oid AND c.contype = 'f' AND c.conparentid = 0`;

const IS_TABLE = raw(`t.relkind IN ('r', 'p', 'v', 'm', 'f')`);

interface TypeRow {
  id: string;
  name: string;
  isArray: boolean;
  /** The id of a domain's underlying type, or of an array's item type. */
  innerId?: string;
  /** A domain's underlying type with its modifiers, such as `numeric(5,2)`. */
  declaration?: string;
  enumValues?: string[];
}

type BaseType = Pick<PostgresColumn, 'baseType' | 'modifiers' | 'list' | 'enumValues'>;

type CollationInfo = Pick<PostgresColumn, 'sortsByBytes' | 'hasIcu' | 'encoding'>;

type ColumnRow = Omit<PostgresColumn, keyof BaseType | keyof CollationInfo> & { typeId: string };

interface TableRow extends Omit<ActualTable, 'columns' | 'obstacle'> {
  columns?: ColumnRow[];
  mayRead: boolean;
  isPopulated: boolean;
  partitionOf: string | undefined;
}

/** Also reads tables in other schemas that reference these schemas, because a delete must take them into account. */
export async function readCatalogue(query: Query, namespaces: string[]): Promise<Catalogue> {
  const isWanted = (namespace: string): Sql => sql`${raw(namespace)} IN (${join(namespaces)})`;
  const tableRows = await query(sql`SELECT json_strip_nulls(json_build_object(
      'name', t.relname, 'namespace', n.nspname, 'isView', t.relkind IN ('v', 'm'), 'isPopulated', t.relispopulated,
      'mayRead', has_schema_privilege(n.oid, 'USAGE') AND has_any_column_privilege(t.oid, 'SELECT'),
      'partitionOf', (SELECT inhparent::regclass::text FROM pg_inherits WHERE inhrelid = t.oid AND t.relispartition),
      'hasTriggers', has.triggers OR has.rules,
      'reroutesInserts', has.rules OR has.triggers AND t.relhassubclass AND t.relkind = 'r',
      'columns', (${raw(COLUMNS_QUERY)}), 'indexes', coalesce((${raw(INDEXES_QUERY)}), '[]'),
      'foreignKeys', coalesce((${raw(FOREIGN_KEYS_QUERY)}), '[]')))::text AS json_text
    FROM pg_class t JOIN pg_namespace n ON n.oid = t.relnamespace
    CROSS JOIN LATERAL (SELECT
      EXISTS (SELECT 1 FROM pg_trigger WHERE tgrelid = t.oid AND NOT tgisinternal AND tgenabled <> 'D') AS triggers,
      EXISTS (SELECT 1 FROM pg_rewrite WHERE ev_class = t.oid AND ev_type <> '1') AS rules) has
    WHERE ${IS_TABLE} AND (${isWanted('n.nspname')} OR t.oid IN (
      SELECT c.conrelid FROM pg_constraint c JOIN pg_class target ON target.oid = c.confrelid
      JOIN pg_namespace space ON space.oid = target.relnamespace WHERE ${isWanted('space.nspname')}))
    ORDER BY n.nspname, t.relname`);
  const otherSchemas = await query(sql`SELECT n.nspname::text AS name FROM pg_namespace n
    WHERE NOT ${isWanted('n.nspname')} AND n.nspname !~ '^(pg_|information_schema$)' AND has_schema_privilege(n.oid, 'USAGE')
      AND EXISTS (SELECT 1 FROM pg_class t WHERE t.relnamespace = n.oid AND ${IS_TABLE}) ORDER BY 1`);
  const parseRows = (rows: Row[]): unknown[] => rows.map((row) => JSON.parse(String(row.json_text)) as unknown);
  const types = new Map((parseRows(await query(raw(TYPES_QUERY))) as TypeRow[]).map((type) => [type.id, type]));
  const tables = parseRows(tableRows) as TableRow[];
  const collationInfoOf = await readCollationInfo(query, tables);
  const columnsOf = ({ columns = [] }: TableRow): PostgresColumn[] =>
    columns.map((column) => toActualColumn(column, types, collationInfoOf(column.collation)));
  return {
    tables: tables.map((table) => ({ ...table, columns: columnsOf(table), obstacle: findObstacle(table) })),
    namespace: namespaces[0],
    otherNamespaces: otherSchemas.map(({ name }) => String(name)),
    // PostgreSQL truncates identifiers to 63 bytes.
    normalizeName: (name) => name.slice(0, 63),
  };
}

/** How a collation sorts depends on the server's C library, not on its name, so each collation is tested. */
async function readCollationInfo(query: Query, tables: TableRow[]): Promise<(collation?: string) => CollationInfo> {
  const columns = tables.flatMap((table) => table.columns ?? []);
  const collations = distinct(columns.flatMap(({ collation }) => collation ?? []));
  const probes = collations.map((collation) => raw(`'B' < 'a' COLLATE ${collation}`));
  const [row] = await query(sql`SELECT json_build_object('encoding', getdatabaseencoding(),
    'hasIcu', EXISTS (SELECT 1 FROM pg_collation WHERE collname = 'und-x-icu' AND pg_collation_is_visible(oid)),
    'byBytes', ARRAY[${join([...probes, raw('false')])}])::text AS json_text`);
  const { byBytes, ...serverInfo } = JSON.parse(String(row?.json_text)) as CollationInfo & { byBytes: boolean[] };
  return (collation = '') => ({ ...serverInfo, sortsByBytes: byBytes[collations.indexOf(collation)] === true });
}

const INTEGER_BITS: Record<string, number> = { int2: 16, int4: 32 };
const NEXTVAL = /^nextval(?=\('(?:[^']|'')*'(::regclass)?\)$)/;

function findObstacle({ mayRead, isPopulated, partitionOf }: TableRow): ActualTable['obstacle'] {
  if (!mayRead) return READ_DENIED;
  if (!isPopulated) return { reason: 'it has never been filled.', wayOut: 'Run REFRESH MATERIALIZED VIEW on it.' };
  if (partitionOf === undefined) return undefined;
  return { reason: `it is a partition of ${partitionOf}.`, wayOut: 'Its rows are served there.' };
}

function toActualColumn(column: ColumnRow, types: Map<string, TypeRow>, collationInfo: CollationInfo): PostgresColumn {
  const base = resolveBaseType(column.typeId, column.type, types);
  return {
    ...column,
    ...base,
    ...collationInfo,
    isShiftedByPrisma: column.isShiftedByPrisma === true && base.baseType === 'timestamptz',
    integerBits: INTEGER_BITS[base.baseType] ?? 64,
    lastInsertIdSql: NEXTVAL.test(column.default ?? '') ? column.default?.replace(NEXTVAL, 'currval') : undefined,
  };
}

/** Resolves a domain to its underlying type, and an array to its item type. */
function resolveBaseType(id: string, declaration: string, types: Map<string, TypeRow>): BaseType {
  const type = types.get(id);
  const { name = '', innerId, isArray = false, enumValues } = type ?? {};
  if (innerId === undefined) {
    const modifiers = /\(([\d,-]+)\)/.exec(declaration)?.[1]?.split(',').map(Number) ?? [];
    return { baseType: name, modifiers, list: false, enumValues };
  }
  const base = resolveBaseType(innerId, type?.declaration ?? declaration, types);
  return { ...base, list: base.list || isArray };
}
