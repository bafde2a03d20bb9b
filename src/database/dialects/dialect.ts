// All that differs between databases. Each has a folder beside this file, with a file for each member of `Dialect`.

import type { SqlDriverAdapterFactory } from '@prisma/driver-adapter-utils';
import type { Row } from '../../model/fields/keys.js';
import type { ActualColumn, ActualTable, Catalogue } from '../../model/schema/catalogue.js';
import type { Field, Model, ScalarType } from '../../model/schema/description.js';
import type { SchemaFile, SchemaSource } from '../../model/schema/source.js';
import type { Codec, Query } from './codec.js';
import type { MatchMode, SearchTerm } from './search-term.js';
import { Sql } from './sql.js';

export interface Dialect {
  /** The database's name in a Prisma schema. */
  provider: string;
  /** The database's name in messages. */
  title: string;
  address: Addressing;
  connect: Connecting;
  /** Reads what tables the database has. The first of `namespaces` is where tables are by default. */
  catalogue: (query: Query, namespaces: string[]) => Promise<Catalogue>;
  introspection: Introspection;
  /** `pointedAt` gives the column that a foreign key's column points at. */
  codecs: (query: Query, models: Model[], pointedAt: (field: Field) => Field | undefined) => Promise<Map<Field, Codec>>;
  syntax: SqlSyntax;
  textSearch: TextSearch;
  failures: Failures;
  migrations: Migrating;
}

export interface Address {
  url: string;
  /** The address without its password, for messages and logs. */
  description: string;
  /** Where the tables are, in a database that has several schemas and a URL that names one. */
  namespace: string | undefined;
}

export interface Addressing {
  /** The schemes of the database's URLs, which a schema may also use as the provider's name. */
  names: string[];
  /** How a message asks for such an address: "a file: URL". */
  example: string;
  /** A relative path is taken from `base`. */
  parse(url: string, base: string): Address;
}

export type Adapter = SqlDriverAdapterFactory;

export interface Connecting {
  /** Each driver is loaded only when it is used. */
  adapterFor(address: Address, settings?: AdapterSettings): Promise<Adapter>;
  /** Whether connecting would create the database. */
  isMissing(address: Address): boolean;
  /** Set where another driver in the process could harm the database. Gives a function that throws if one could. */
  processCheck?: (address: Address, appSchema: SchemaFile[]) => () => void;
  /** What to check when the database cannot be read. */
  advice: string;
  /** Sets a new connection up. Lasting settings may be changed only if the database is Joinery's own. */
  tune?: (run: (statement: string) => Promise<Row[]>, isOwn: boolean) => Promise<void>;
  /** Finds the settings with which a Prisma client writes values in the form that the tables already hold. */
  clientSettings(query: Query, models: Model[]): Promise<AdapterSettings>;
  /** Where tables are unless something says otherwise. */
  defaultNamespace: string | undefined;
  /** Whether an adapter has a single connection, so that a query runs inside any transaction that is open. */
  sharesConnection: boolean;
}

export interface AdapterSettings {
  readOnly?: boolean;
  /** Set for a client that cannot nest transactions, and so sends each savepoint as a statement. */
  sendsSavepoints?: boolean;
  /** Set where work that meets a lock is tried again, so that a driver need not stop the process to wait for it. */
  isRetried?: boolean;
  /** How the client's own delegates write a date, where the database leaves that open. */
  datesAsMilliseconds?: boolean;
}

export interface SqlSyntax {
  /** The statement's text as the driver expects it. Joinery writes every identifier in double quotes. */
  toDriverText(statement: Sql): string;
  /** Rewrites SQL without parameters in the database's own quoting, for a person to run. */
  toPrintable(text: string): string;
  /** A value as text, to be compared in the same way as the values of its column. */
  asText(term: Sql): Sql;
  /** A value as text that can be compared with any other, whatever the collations of the two. */
  asExactText(term: Sql): Sql;
  /** A query for literal rows. The first row gives each column its type. */
  literalRows(names: Sql[], rows: unknown[][]): Sql;
  /** A subquery in a form that may read the very table that its statement changes. */
  isolateSubquery(query: Sql): Sql;
  /** The cheapest query that fails if the data cannot be read, for the health check. */
  healthCheck: Sql;
  /** What follows the table in an INSERT that leaves everything to the defaults. */
  defaultValues: Sql;
  /** Set where an INSERT cannot give back its rows. */
  lastInsertId: Counting | undefined;
  /** Whether a savepoint can be a prepared statement, as all that goes through Prisma's raw queries is. */
  supportsPreparedSavepoints: boolean;
  /** Whether keys are checked after each row, rather than at the end of the statement. */
  checksForeignKeysPerRow: boolean;
  /** Lets an INSERT give a value to an identity column. */
  overrideIdentity: Sql;
  /** What tells two rows of a table apart that are the same in every column. */
  physicalRowId: Sql | undefined;
  randomId: Sql;
  /** Whether counting a whole table means reading it. */
  hasSlowCount: boolean;
  /** Set where a database session has a time zone. */
  timeZone?: Zone;
  /** The statements that end a transaction that writes, where a host's client cannot be left to commit it. */
  beforeCommit: string[];
  /** Deletes every row. The ids start again at 1, if that can be done within a transaction. */
  truncateTables(tables: string[]): string[];
  /** Tells the planner that the tables have grown. */
  analyzeStatements: string[];
  /** Why a table's foreign keys cannot be altered, and what to do instead. */
  cannotAlterKeysReason: string | undefined;
}

interface Zone {
  /** A query that gives the session's time zone as `name`. */
  selectCurrent: string;
  /** A statement that sets the time zone to its parameter. */
  setStatement: string;
  utc: string;
}

/** How to learn the numbers that a column's counter gave the rows of an INSERT. */
export interface Counting {
  reset: Sql;
  /** Gives the `first` number, which is 0 if there has been none since the reset, and the `step`. Both are text. */
  select: Sql;
}

/** Searching and sorting as people expect, whatever the case and the accents. */
export interface TextSearch {
  /** A condition on columns of the innermost table. To match a start or a whole, they are joined with spaces. */
  matches(fields: readonly Field[], sought: SearchTerm, extent: MatchMode): Sql;
  /** A condition that an index can answer, and that holds for every text that starts with the term. */
  prefixPrefilter(field: Field, sought: SearchTerm): Sql;
  /** Gives an alphabetical order, perhaps from what the columns hold. Without `texts`, accents may sort wrongly. */
  alphabeticalOrder(query: Query, texts: TextsToSort | undefined): Promise<Alphabetical>;
  /** The expression to index for the field's alphabetical order. Missing if such an index exists, or cannot exist. */
  suggestSortIndex(query: Query, model: Model, table: Sql, field: Field): Promise<string | undefined>;
}

export interface TextsToSort {
  fields: Field[];
  /** Gives the FROM and WHERE for the rows being sorted, narrowed by a further condition. */
  fromWhere: (where: Sql) => Sql;
  /** How many rows are read. Set only where they are sorted by the first field, in ascending order. */
  limit?: number;
}

export interface Alphabetical {
  sortKey: (field: Field, text: Sql) => Sql;
  /** A condition that all the first rows meet, and that spares sorting the rest. */
  prefilter: Sql;
}

/** The driver's codes, by what they mean to Joinery. */
export interface Failures {
  /** Another transaction was in the way. */
  contention: RegExp;
  unreachable: RegExp;
  /** The database refused the data: a constraint, a trigger, or a value that its column cannot hold. */
  rejection: RegExp;
  /** The rejections that are about a parameter, and so can end a query too. */
  badValue?: RegExp;
  /** The rejections that a trigger raises in words of its own. */
  raisedByTrigger: RegExp;
  /** Messages that say that a table cannot be written, since its own definition fails here. */
  brokenDefinition?: RegExp;
  /** Finds the name of the broken rule in a message. */
  constraintName: RegExp;
  /** Throws a statement's error in advance, where the server would hang up before it could be received. */
  precheck?: (query: Query, statement: Sql) => Promise<void>;
  /** Translates another driver's code and message into those of the driver that Joinery brings. */
  normalize?: (code: string, message: string) => [code: string, message: string];
}

/** Describes a column for a Prisma schema. The type may depend on what the column holds. */
export type Introspection = (query: Query, table: ActualTable, column: ActualColumn) => Promise<IntrospectedColumn>;

export interface IntrospectedColumn {
  /** Missing for a type that Prisma has no field for. */
  type: ScalarType | undefined;
  /** `VarChar(20)` */
  nativeType?: string;
  list?: boolean;
  enum?: { name: string; values: string[] };
  /** The default's literal values (one, unless the column is a list), or the function that makes a value. */
  default: string[] | 'autoincrement' | 'now' | 'dbgenerated' | undefined;
}

export interface Migrating {
  /** Opens a connection that runs scripts of several statements as they are. */
  open(address: Address): Promise<MigrationConnection>;
  /** Creates Prisma's table of applied migrations, as Prisma would. */
  createMigrationsTable: string;
  /** The present moment, as Prisma writes it in that table. */
  now: string;
  /** Matches whatever can hold a semicolon that ends no statement: a string, a name, a comment or a body. */
  unsplittable: RegExp;
  /** Whether a transaction can hold statements that create and alter tables. */
  supportsTransactionalDdl: boolean;
  /** Set where Prisma's WebAssembly schema engine lacks this database: the SQL from one schema to another. */
  diffSchemas?: (from: SchemaSource | undefined, to: SchemaSource) => string;
  /** Set where a plain `String` is short: the text of a schema, with types that hold what its annotations allow. */
  withTextTypes?: (schema: string, datasource: string) => string;
  /** Whether a script failed only because it was in a transaction. */
  isRefusedInTransaction(error: unknown): boolean;
}

export interface MigrationConnection {
  /** Starts the transaction for a script, once no other process is migrating. The lock ends if its process does. */
  begin(script: string): Promise<void>;
  run(script: string): Promise<void>;
  query(statement: string): Promise<Row[]>;
  /** Runs statements outside a transaction. */
  runWithoutTransaction(statements: string[]): Promise<void>;
  close(): Promise<void>;
}
