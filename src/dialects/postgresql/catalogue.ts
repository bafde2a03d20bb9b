import type { ActualColumn, ActualTable, Catalogue } from '../../schema/catalogue.js';
import type { Query } from '../codec.js';
import { join, raw, Sql, sql } from '../sql.js';

export interface PostgresColumn extends ActualColumn {
  /** Its name in `pg_type`: that of the items for an array, and of the base for a domain. */
  baseType: string;
  /** `[5, 2]` for `numeric(5,2)`. */
  modifiers: number[];
  list: boolean;
  enumValues: string[] | undefined;
  /** Set where its collation takes different texts for equal. */
  looseCollation: string | undefined;
}

const ACTIONS = `json_build_object('a', 'NoAction', 'r', 'Restrict', 'c', 'Cascade', 'n', 'SetNull', 'd', 'SetDefault')`;

const columnNames = (table: string, numbers: string): string => `(SELECT json_agg(a.attname ORDER BY k.place)
  FROM unnest(${numbers}) WITH ORDINALITY k (number, place) JOIN pg_attribute a ON a.attrelid = ${table} AND a.attnum = k.number)`;

/** A domain is followed to its base, and an array to its items. */
const COLUMNS = `SELECT json_agg(json_build_object(
    'name', a.attname, 'type', format_type(a.atttypid, a.atttypmod), 'nullable', NOT (a.attnotnull OR own.typnotnull),
    'default', CASE WHEN a.attidentity <> '' THEN (SELECT format('nextval(%L)', objid::regclass) FROM pg_depend
        WHERE classid = 'pg_class'::regclass AND refobjid = t.oid AND refobjsubid = a.attnum AND deptype = 'i')
      WHEN a.attgenerated = '' THEN coalesce(pg_get_expr(d.adbin, d.adrelid), own.typdefault) END,
    'computed', a.attgenerated <> '', 'baseType', base.typname, 'list', base.list,
    'spelled', format_type(base.oid, base.modifier),
    'enumValues', (SELECT json_agg(enumlabel ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = base.oid),
    'looseCollation', (SELECT format('%s.%I', collnamespace::regnamespace, collname) FROM pg_collation
      WHERE oid = a.attcollation AND NOT collisdeterministic)) ORDER BY a.attnum)
  FROM pg_attribute a JOIN pg_type own ON own.oid = a.atttypid
  LEFT JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
  CROSS JOIN LATERAL (
    WITH RECURSIVE step (oid, modifier, list, depth) AS (
      SELECT a.atttypid, a.atttypmod, false, 0
      UNION ALL SELECT CASE WHEN y.typtype = 'd' THEN y.typbasetype ELSE y.typelem END,
        greatest(step.modifier, y.typtypmod), step.list OR y.typtype <> 'd', step.depth + 1
      FROM step, LATERAL (SELECT * FROM pg_type WHERE oid = step.oid LIMIT 1) y WHERE y.typtype = 'd' OR y.typcategory = 'A')
    SELECT step.*, (SELECT typname FROM pg_type WHERE oid = step.oid) FROM step ORDER BY depth DESC LIMIT 1) base
  WHERE a.attrelid = t.oid AND a.attnum > 0 AND NOT a.attisdropped`;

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

interface Listed extends Omit<ActualTable, 'columns' | 'obstacle'> {
  columns?: (PostgresColumn & { spelled: string })[];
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
  return {
    tables: listed.map((row) => tableOf(JSON.parse(String(row.listed)) as Listed)),
    namespace: namespaces[0],
    otherNamespaces: others.map(({ name }) => String(name)),
    // PostgreSQL cuts longer names.
    spelling: (name) => name.slice(0, 63),
  };
}

const INTEGER_BITS: Record<string, number> = { int2: 16, int4: 32 };
const COUNTER = /^nextval(?=\('(?:[^']|'')*'(::regclass)?\)$)/;

function tableOf({ columns = [], mayRead, isFilled, partitionOf, ...table }: Listed): ActualTable {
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
    columns: columns.map(({ spelled, ...column }) => ({
      ...column,
      modifiers: /\(([\d,-]+)\)/.exec(spelled)?.[1]?.split(',').map(Number) ?? [],
      integerBits: INTEGER_BITS[column.baseType] ?? 64,
      lastCounted: COUNTER.test(column.default ?? '') ? column.default?.replace(COUNTER, 'currval') : undefined,
    })),
    obstacle: obstacles.find((obstacle) => obstacle !== false),
  };
}
