// All that differs between databases. Each has a folder beside this file, with one file for each part named here.

import type { SqlDriverAdapterFactory } from '@prisma/driver-adapter-utils';
import type { Row } from '../../model/fields/keys.js';
import type { ActualColumn, ActualTable, Catalogue } from '../../model/schema/catalogue.js';
import type { Field, Model, ScalarType } from '../../model/schema/description.js';
import type { SchemaSource } from '../../model/schema/source.js';
import type { Codec, Query } from './codec.js';
import type { MatchMode, SearchTerm } from './search-term.js';
import { Sql } from './sql.js';

export interface Dialect {
  /** As a Prisma schema names it. */
  provider: string;
  /** As people name it. */
  title: string;
  address: Addressing;
  connect: Connecting;
  /** `namespaces` starts with the one that tables are in by default. */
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
  /** For messages and logs: it has no password in it. */
  description: string;
  /** Where the tables are, in a database that has several schemas and a URL that names one. */
  namespace: string | undefined;
}

export interface Addressing {
  /** What its URLs start with, and what else a schema may call the provider. */
  names: string[];
  /** "a file: URL" */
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
  /** What to check when the database cannot be read. */
  advice: string;
  /** Sets a new client up. Only a database that is Joinery's own may be changed for good. */
  tune?: (run: (statement: string) => Promise<Row[]>, isOwn: boolean) => Promise<void>;
  /** For a client that an app will use as well. */
  clientSettings(query: Query, models: Model[]): Promise<AdapterSettings>;
  /** Where tables are unless something says otherwise. */
  defaultNamespace: string | undefined;
  /** Whether a query made during someone else's transaction runs inside it. */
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
  /** As the driver expects it. Statements are written with their names in double quotes. */
  toDriverText(statement: Sql): string;
  /** SQL without parameters, for a person to run. */
  toPrintable(text: string): string;
  /** A value as text, to be compared as its column's are. */
  asText(term: Sql): Sql;
  /** A value as text that can be compared with any other, whatever the collations of the two. */
  asExactText(term: Sql): Sql;
  /** A query for literal rows. The first gives each column its type. */
  literalRows(names: Sql[], rows: unknown[][]): Sql;
  /** A subquery in a form that may read the very table that its statement changes. */
  isolateSubquery(query: Sql): Sql;
  /** The least query that fails where the data cannot be read. */
  healthCheck: Sql;
  /** What follows the table in an INSERT that leaves everything to the defaults. */
  defaultValues: Sql;
  /** Set where an INSERT cannot give back its rows. */
  lastInsertId: Counting | undefined;
  /** Whether a savepoint can be a prepared statement, as all that goes through Prisma's raw queries is. */
  supportsPreparedSavepoints: boolean;
  /** Rather than at the end of the statement. */
  checksForeignKeysPerRow: boolean;
  /** Lets an INSERT give a value to a column that counts by itself. */
  overrideIdentity: Sql;
  /** What tells two rows of a table apart that are the same in every column. */
  physicalRowId: Sql | undefined;
  randomId: Sql;
  /** Whether counting a whole table means reading it. */
  hasSlowCount: boolean;
  /** Set where a session has a time zone. */
  timeZone?: Zone;
  /** The last statements of a transaction that writes. */
  beforeCommit: string[];
  /** Deletes every row. The ids start again at 1, where a transaction can see to that. */
  truncateTables(tables: string[]): string[];
  /** Tells the planner that the tables have grown. */
  analyzeStatements: string[];
  /** Why a table's foreign keys cannot be altered, and what to do instead. */
  cannotAlterKeysReason: string | undefined;
}

export interface Zone {
  /** A query that gives its `name`. */
  selectCurrent: string;
  /** A statement that takes a name as its parameter. */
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
  /** For columns of the innermost table. A start or a whole is that of them all, with a space between each two. */
  matches(fields: readonly Field[], sought: SearchTerm, extent: MatchMode): Sql;
  /** A condition that an index can answer, and that every text meets which starts so. */
  prefixPrefilter(field: Field, sought: SearchTerm): Sql;
  /** May look at what the columns hold. Without `texts`, it gives an order that is right but for the accents. */
  alphabeticalOrder(query: Query, texts: TextsToSort | undefined): Promise<Alphabetical>;
  /** What an index would be on that gives the field's alphabetical order. Missing if there is one, or none could. */
  suggestSortIndex(query: Query, model: Model, table: Sql, field: Field): Promise<string | undefined>;
}

export interface TextsToSort {
  fields: Field[];
  /** The FROM and WHERE of the rows that are sorted, and that meet a further condition. */
  fromWhere: (where: Sql) => Sql;
  /** Set where the first field decides, in ascending order, and only so many rows are read. */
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
  /** Those of the rejections that are about a parameter, and so can end a query too. */
  badValue?: RegExp;
  /** Those of the rejections that a trigger raises in words of its own. */
  raisedByTrigger: RegExp;
  /** Messages that say that a table cannot be written, since its own definition fails here. */
  brokenDefinition?: RegExp;
  /** Finds the name of the broken rule in a message. */
  constraintName: RegExp;
  /** Throws what the database would answer to a statement, where that answer may not arrive. */
  precheck?: (query: Query, statement: Sql) => Promise<void>;
  /** Puts a code and a message as the usual driver does, where another has its own way. */
  normalize?: (code: string, message: string) => [code: string, message: string];
}

/** Describes a column for a Prisma schema. It may look at what the column holds. */
export type Introspection = (query: Query, table: ActualTable, column: ActualColumn) => Promise<IntrospectedColumn>;

export interface IntrospectedColumn {
  /** Missing for a type that Prisma has no field for. */
  type: ScalarType | undefined;
  /** `VarChar(20)` */
  nativeType?: string;
  list?: boolean;
  enum?: { name: string; values: string[] };
  /** The values that it spells out (one, unless it is a list), or what makes one. */
  default: string[] | 'autoincrement' | 'now' | 'dbgenerated' | undefined;
}

export interface Migrating {
  /** A connection of its own, which takes scripts as they are. */
  open(address: Address): Promise<MigrationConnection>;
  /** Creates Prisma's table of applied migrations, as Prisma would. */
  createMigrationsTable: string;
  /** The present moment, as Prisma writes it there. */
  now: string;
  /** Matches what a semicolon can stand in without ending a statement: a text, a name, a comment, a body. */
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
  /** Starts the transaction for a script, once no other process is in one. The lock goes with its process. */
  begin(script: string): Promise<void>;
  run(script: string): Promise<void>;
  query(statement: string): Promise<Row[]>;
  /** Runs statements outside a transaction. */
  runWithoutTransaction(statements: string[]): Promise<void>;
  close(): Promise<void>;
}
