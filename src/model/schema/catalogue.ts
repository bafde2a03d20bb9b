// The tables, columns and keys that the database really has, which may differ from the Prisma schema. Each dialect
// reads them from its system catalogue. A "namespace" is a database schema, such as PostgreSQL's `public`.

export interface Catalogue {
  tables: ActualTable[];
  /** The default namespace, which holds a table unless its model has `@@schema`. */
  namespace: string | undefined;
  /** Other namespaces that hold tables, and that were not read. */
  otherNamespaces: string[];
  /** Returns the same text for two names that the database treats as equal, such as by ignoring case. */
  normalizeName: (name: string) => string;
  /** True if the names of tables, unlike other names, are compared exactly. */
  hasCaseSensitiveTables?: boolean;
}

export interface ActualTable {
  name: string;
  namespace: string | undefined;
  isView: boolean;
  columns: ActualColumn[];
  /** The primary key comes first. Partial indexes and those on expressions are left out. */
  indexes: Index[];
  foreignKeys: ForeignKey[];
  /** Whether triggers or rules may store something other than what a statement said. */
  hasTriggers: boolean;
  /** Whether a new row may be redirected to another table, so that the INSERT cannot return it. */
  reroutesInserts: boolean;
  /** The name of the table's storage engine, if that cannot roll back. Such a table is never written. */
  nonTransactionalEngine?: string;
  /** Why the table cannot be served, and the remedy. An example is a view whose query fails. */
  obstacle: { reason: string; wayOut: string } | undefined;
}

export const READ_DENIED = { reason: 'this database user may not read it.', wayOut: 'Grant the user SELECT on it.' };

export interface ActualColumn {
  name: string;
  /** The column's type, as the database spells it. */
  type: string;
  nullable: boolean;
  /** The column's default, as an SQL expression. */
  default: string | undefined;
  /** For an auto-increment column, the SQL expression for the value last generated on this connection. */
  lastInsertIdSql: string | undefined;
  /** True for a generated column, which the database computes and which cannot be written. */
  computed: boolean;
  /** Whether the database user may read the table, but not this column. */
  isReadDenied?: boolean;
  integerBits: number;
  isUnsigned?: boolean;
  /** Whether Prisma's own client fails to read this column. */
  isUnreadableByPrisma?: boolean;
  /** Whether Prisma's own client gets the value wrong by the offset of the session's time zone. */
  isShiftedByPrisma?: boolean;
  /** For a column with limits: why it cannot store a text, as the end of a sentence that starts with the field. */
  whyCannotStore?: (text: string) => string | undefined;
  /** Whether the column converts text that looks like a number into that number, as SQLite's affinity does. */
  coercesNumericText?: boolean;
  /** Set if decimals are stored as floats: how many digits survive, and the database's name for messages. */
  rounding: { digits: number; by: string } | undefined;
}

export interface Index {
  columns: string[];
  unique: boolean;
  primary: boolean;
}

/** The ON DELETE and ON UPDATE actions, as Prisma spells them. */
export type ReferentialAction = 'Cascade' | 'Restrict' | 'NoAction' | 'SetNull' | 'SetDefault';

export interface ForeignKey {
  name: string;
  columns: string[];
  target: { name: string; namespace: string | undefined };
  targetColumns: string[];
  onDelete: ReferentialAction;
  onUpdate: ReferentialAction;
}

export function findTable(catalogue: Catalogue, { name, namespace }: ForeignKey['target']): ActualTable | undefined {
  const inNamespace = catalogue.tables.filter((table) => table.namespace === (namespace ?? catalogue.namespace));
  return catalogue.hasCaseSensitiveTables
    ? inNamespace.find((table) => table.name === name)
    : findByName(catalogue, inNamespace, name);
}

/** Finds a table or column by name. An exact match wins over one that the database merely treats as equal. */
export function findByName<T extends { name: string }>(catalogue: Catalogue, items: T[], name: string): T | undefined {
  const normalized = catalogue.normalizeName(name);
  const exact = items.find((item) => item.name === name);
  return exact ?? items.find((item) => catalogue.normalizeName(item.name) === normalized);
}

export function whyNotTransactional(table: ActualTable | undefined): string | undefined {
  if (!table?.nonTransactionalEngine) return undefined;
  return `The records in ${table.name} can only be read: it is a ${table.nonTransactionalEngine} table, which cannot take back a save that fails halfway.`;
}
