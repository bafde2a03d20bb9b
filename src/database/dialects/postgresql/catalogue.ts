import type { Row } from '../../../model/fields/keys.js';
import type { ActualColumn, ActualTable, Catalogue } from '../../../model/schema/catalogue.js';
import { distinct } from '../../../util/collections.js';
import type { Query } from '../codec.js';
import { join, raw, sql, Sql } from '../sql.js';

export interface PostgresColumn extends ActualColumn {
  /** Its name in `pg_type`: that of the items for an array, and of the base for a domain. */
  baseType: string;
  /** `[5, 2]` for `numeric(5,2)`. */
  modifiers: number[];
  list: boolean;
  enumValues: string[] | undefined;
  /** Set where its collation takes different texts for equal. */
  looseCollation: string | undefined;
  /** Missing for what is no text. */
  collation: string | undefined;
  /** Whether that puts "Zebra" before "apple". */
  sortsByBytes: boolean;
  /** Whether the database has ICU's collations. */
  hasIcu: boolean;
  encoding: string;
}

const ACTIONS = `json_build_object('a', 'NoAction', 'r', 'Restrict', 'c', 'Cascade', 'n', 'SetNull', 'd', 'SetDefault')`;

const columnNames = (table: string, numbers: string): string => `(SELECT json_agg(a.attname ORDER BY k.place)
  FROM unnest(${numbers}) WITH ORDINALITY k (number, place) JOIN pg_attribute a ON a.attrelid = ${table} AND a.attnum = k.number)`;

const COLUMNS = `SELECT json_agg(json_build_object(
    'name', a.attname, 'type', format_type(a.atttypid, a.atttypmod), 'nullable', NOT (a.attnotnull OR own.typnotnull),
    'default', CASE WHEN a.attidentity <> '' THEN (SELECT format('nextval(%L)', objid::regclass) FROM pg_depend
        WHERE classid = 'pg_class'::regclass AND refobjid = t.oid AND refobjsubid = a.attnum AND deptype = 'i')
      WHEN a.attgenerated = '' THEN coalesce(pg_get_expr(d.adbin, d.adrelid), own.typdefault) END,
    'isShiftedByPrisma', current_setting('TimeZone') !~* '^(Etc/)?(UTC|GMT)$',
    'computed', a.attgenerated <> '', 'typeId', a.atttypid, 'isWithheld', NOT has_column_privilege(t.oid, a.attnum, 'SELECT'),
    'collation', (SELECT format('%s.%I', collnamespace::regnamespace, collname) FROM pg_collation WHERE oid = a.attcollation),
    'looseCollation', (SELECT format('%s.%I', collnamespace::regnamespace, collname) FROM pg_collation
      WHERE oid = a.attcollation AND NOT collisdeterministic)) ORDER BY a.attnum)
  FROM pg_attribute a JOIN pg_type own ON own.oid = a.atttypid
  LEFT JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
  WHERE a.attrelid = t.oid AND a.attnum > 0 AND NOT a.attisdropped`;

/** Apart from the columns: a recursive query looks so costly that the server takes seconds to compile it. */
const TYPES = `SELECT json_strip_nulls(json_build_object('id', y.oid, 'name', y.typname, 'isArray', y.typcategory = 'A',
    'inner', CASE WHEN y.typtype = 'd' THEN y.typbasetype WHEN y.typcategory = 'A' THEN y.typelem END,
    'spelled', CASE WHEN y.typtype = 'd' THEN format_type(y.typbasetype, y.typtypmod) END,
    'enumValues', labels.list))::text AS listed
  FROM pg_type y LEFT JOIN (SELECT enumtypid, json_agg(enumlabel ORDER BY enumsortorder) AS list FROM pg_enum GROUP BY 1) labels
    ON labels.enumtypid = y.oid`;

const INDEXES = `SELECT json_agg(json_build_object('unique', i.indisunique, 'primary', i.indisprimary,
    'columns', ${columnNames('t.oid', '(i.indkey::int2[])[0:i.indnkeyatts - 1]')})
    ORDER BY i.indisprimary DESC, (SELECT relname FROM pg_class WHERE oid = i.indexrelid))
  FROM pg_index i WHERE i.indrelid = t.oid AND i.indpred IS NULL AND i.indexprs IS NULL AND i.indisvalid`;

/** A key to a partitioned table has a copy for each partition. */
const FOREIGN_KEYS = `SELECT json_agg(json_build_object('name', c.conname, 'columns', ${columnNames('t.oid', 'c.conkey')},
    'target', json_build_object('name', target.relname, 'namespace', space.nspname),
    'targetColumns', ${columnNames('c.confrelid', 'c.confkey')},
    'onDelete', ${ACTIONS} ->> c.confdeltype::text, 'onUpdate', ${ACTIONS} ->> c.confupdtype::text) ORDER BY c.conname)
  FROM pg_constraint c JOIN pg_class target ON target.oid = c.confrelid JOIN pg_namespace space ON space.oid = target.relnamespace
  WHERE c.conrelid = t.oid AND c.contype = 'f' AND c.conparentid = 0`;

const IS_TABLE = raw(`t.relkind IN ('r', 'p', 'v', 'm', 'f')`);

interface ListedType {
  id: string;
  name: string;
  isArray: boolean;
  /** The base of a domain, or the items of an array. */
  inner?: string;
  /** A domain's base with its modifiers. */
  spelled?: string;
  enumValues?: string[];
}

type BaseType = Pick<PostgresColumn, 'baseType' | 'modifiers' | 'list' | 'enumValues'>;

type TextTraits = Pick<PostgresColumn, 'sortsByBytes' | 'hasIcu' | 'encoding'>;

interface Listed extends Omit<ActualTable, 'columns' | 'obstacle'> {
  columns?: (Omit<PostgresColumn, keyof BaseType | keyof TextTraits> & { typeId: string })[];
  mayRead: boolean;
  isFilled: boolean;
  partitionOf: string | undefined;
}

/** Also reads the tables elsewhere that point into these schemas, since a delete has to reckon with them. */
export async function catalogue(query: Query, namespaces: string[]): Promise<Catalogue> {
  const isWanted = (namespace: string): Sql => sql`${raw(namespace)} IN (${join(namespaces)})`;
  const listed = await query(sql`SELECT json_strip_nulls(json_build_object(
      'name', t.relname, 'namespace', n.nspname, 'isView', t.relkind IN ('v', 'm'), 'isFilled', t.relispopulated,
      'mayRead', has_schema_privilege(n.oid, 'USAGE') AND has_any_column_privilege(t.oid, 'SELECT'),
      'partitionOf', (SELECT inhparent::regclass::text FROM pg_inherits WHERE inhrelid = t.oid AND t.relispartition),
      'hasTriggers', does.triggers OR does.rules,
      'reroutesInserts', does.rules OR does.triggers AND t.relhassubclass AND t.relkind = 'r',
      'columns', (${raw(COLUMNS)}), 'indexes', coalesce((${raw(INDEXES)}), '[]'),
      'foreignKeys', coalesce((${raw(FOREIGN_KEYS)}), '[]')))::text AS listed
    FROM pg_class t JOIN pg_namespace n ON n.oid = t.relnamespace
    CROSS JOIN LATERAL (SELECT
      EXISTS (SELECT 1 FROM pg_trigger WHERE tgrelid = t.oid AND NOT tgisinternal AND tgenabled <> 'D') AS triggers,
      EXISTS (SELECT 1 FROM pg_rewrite WHERE ev_class = t.oid AND ev_type <> '1') AS rules) does
    WHERE ${IS_TABLE} AND (${isWanted('n.nspname')} OR t.oid IN (
      SELECT c.conrelid FROM pg_constraint c JOIN pg_class target ON target.oid = c.confrelid
      JOIN pg_namespace space ON space.oid = target.relnamespace WHERE ${isWanted('space.nspname')}))
    ORDER BY n.nspname, t.relname`);
  const others = await query(sql`SELECT n.nspname::text AS name FROM pg_namespace n
    WHERE NOT ${isWanted('n.nspname')} AND n.nspname !~ '^(pg_|information_schema$)' AND has_schema_privilege(n.oid, 'USAGE')
      AND EXISTS (SELECT 1 FROM pg_class t WHERE t.relnamespace = n.oid AND ${IS_TABLE}) ORDER BY 1`);
  const parsed = (rows: Row[]): unknown[] => rows.map((row) => JSON.parse(String(row.listed)) as unknown);
  const types = new Map((parsed(await query(raw(TYPES))) as ListedType[]).map((type) => [type.id, type]));
  const tables = parsed(listed) as Listed[];
  const traitsOf = await textTraits(query, tables);
  return {
    tables: tables.map((table) => tableOf(table, types, traitsOf)),
    namespace: namespaces[0],
    otherNamespaces: others.map(({ name }) => String(name)),
    // PostgreSQL cuts longer names.
    spelling: (name) => name.slice(0, 63),
  };
}

/** A collation's name does not say how it sorts, since that is up to the server's C library. So each is tried. */
async function textTraits(query: Query, tables: Listed[]): Promise<(collation?: string) => TextTraits> {
  const collations = distinct(
    tables.flatMap(({ columns = [] }) => columns.flatMap(({ collation }) => collation ?? [])),
  );
  const trials = collations.map((collation) => raw(`'B' < 'a' COLLATE ${collation}`));
  const [found] = await query(sql`SELECT json_build_object('encoding', getdatabaseencoding(),
    'hasIcu', EXISTS (SELECT 1 FROM pg_collation WHERE collname = 'und-x-icu' AND pg_collation_is_visible(oid)),
    'byBytes', ARRAY[${join([...trials, raw('false')])}])::text AS listed`);
  const { byBytes, ...traits } = JSON.parse(String(found?.listed)) as TextTraits & { byBytes: boolean[] };
  return (collation = '') => ({ ...traits, sortsByBytes: byBytes[collations.indexOf(collation)] === true });
}

const INTEGER_BITS: Record<string, number> = { int2: 16, int4: 32 };
const COUNTER = /^nextval(?=\('(?:[^']|'')*'(::regclass)?\)$)/;

function tableOf(
  { columns = [], mayRead, isFilled, partitionOf, ...table }: Listed,
  types: Map<string, ListedType>,
  traitsOf: (collation?: string) => TextTraits,
): ActualTable {
  const obstacles = [
    !mayRead && { reason: 'this database user may not read it.', wayOut: 'Grant the user SELECT on it.' },
    !isFilled && { reason: 'it has never been filled.', wayOut: 'Run REFRESH MATERIALIZED VIEW on it.' },
    partitionOf !== undefined && {
      reason: `it is a partition of ${partitionOf}.`,
      wayOut: 'Its rows are served there.',
    },
  ];
  return {
    ...table,
    columns: columns.map(({ typeId, ...column }) => {
      const base = baseOf(typeId, column.type, types);
      return {
        ...column,
        ...base,
        ...traitsOf(column.collation),
        isShiftedByPrisma: column.isShiftedByPrisma === true && base.baseType === 'timestamptz',
        integerBits: INTEGER_BITS[base.baseType] ?? 64,
        lastCounted: COUNTER.test(column.default ?? '') ? column.default?.replace(COUNTER, 'currval') : undefined,
      };
    }),
    obstacle: obstacles.find((obstacle) => obstacle !== false),
  };
}

/** Follows a domain to its base, and an array to its items. */
function baseOf(id: string, spelled: string, types: Map<string, ListedType>): BaseType {
  const { name = '', inner, isArray = false, enumValues, spelled: innerSpelled = spelled } = types.get(id) ?? {};
  if (inner === undefined) {
    const modifiers = /\(([\d,-]+)\)/.exec(spelled)?.[1]?.split(',').map(Number) ?? [];
    return { baseType: name, modifiers, list: false, enumValues };
  }
  const base = baseOf(inner, innerSpelled, types);
  return { ...base, list: base.list || isArray };
}
