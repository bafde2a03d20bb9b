// What the database itself has, which need not be what the schema says. Each dialect reads it from its own catalogue.

export interface Catalogue {
  tables: ActualTable[];
  /** Where a table is unless its model names a schema. */
  namespace: string | undefined;
  /** Schemas that hold tables, and were not read. */
  otherNamespaces: string[];
  /** The same for two names that the database takes for one. */
  spelling: (name: string) => string;
  /** Set where that does not hold for the names of tables. */
  tellsTablesByCase?: boolean;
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
  /** Whether a new row may land in another table, so that the INSERT cannot give it back. */
  reroutesInserts: boolean;
  /** The name of its storage engine, where that cannot take a change back. Such a table is never written. */
  unsafeEngine?: string;
  /** Set for one that is not to be served, such as a view that fails. */
  obstacle: { reason: string; wayOut: string } | undefined;
}

export interface ActualColumn {
  name: string;
  /** As the database spells it. */
  type: string;
  nullable: boolean;
  /** In SQL. */
  default: string | undefined;
  /** SQL for the number that its counter last gave this connection. */
  lastCounted: string | undefined;
  /** The database works it out from other columns, and takes no value for it. */
  computed: boolean;
  /** Whether the database user may read the table, but not this. */
  isWithheld?: boolean;
  integerBits: number;
  isUnsigned?: boolean;
  /** Whether Prisma's own client fails to read it. */
  eludesPrisma?: boolean;
  /** Whether Prisma's own client is off by the offset of the session's time zone. */
  isShiftedByPrisma?: boolean;
  /** Set where it cannot hold every text or number: what is wrong with one, as the end of a sentence about its field. */
  whyUnfit?: (text: string) => string | undefined;
  /** Whether it stores a text that looks like a number as that number. */
  readsNumerals?: boolean;
  /** Set where a decimal is stored as a float: how many digits survive, and the name of the database that does it. */
  rounding: { digits: number; by: string } | undefined;
}

export interface Index {
  columns: string[];
  unique: boolean;
  primary: boolean;
}

/** As Prisma spells them. */
export type KeyAction = 'Cascade' | 'Restrict' | 'NoAction' | 'SetNull' | 'SetDefault';

export interface ForeignKey {
  name: string;
  columns: string[];
  target: { name: string; namespace: string | undefined };
  targetColumns: string[];
  onDelete: KeyAction;
  onUpdate: KeyAction;
}

export function findTable(catalogue: Catalogue, { name, namespace }: ForeignKey['target']): ActualTable | undefined {
  const inNamespace = catalogue.tables.filter((table) => table.namespace === (namespace ?? catalogue.namespace));
  return catalogue.tellsTablesByCase
    ? inNamespace.find((table) => table.name === name)
    : findNamed(catalogue, inNamespace, name);
}

export function findNamed<T extends { name: string }>(catalogue: Catalogue, items: T[], name: string): T | undefined {
  const spelled = catalogue.spelling(name);
  return items.find((item) => item.name === name) ?? items.find((item) => catalogue.spelling(item.name) === spelled);
}

export function whyUnsafe(table: ActualTable | undefined): string | undefined {
  return (
    table?.unsafeEngine &&
    `The records in ${table.name} can only be read: it is a ${table.unsafeEngine} table, which cannot take back a save that fails halfway.`
  );
}
