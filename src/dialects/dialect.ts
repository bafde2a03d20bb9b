// All that differs between databases. Each has a folder beside this file, with one file for each part named here.

import type { SqlMigrationAwareDriverAdapterFactory } from '@prisma/driver-adapter-utils';
import { Sql } from './sql.js';

export interface Dialect {
  /** As a Prisma schema names it. */
  provider: string;
  /** As people name it. */
  title: string;
  address: Addressing;
  connect: Connecting;
  phrasing: Phrasing;
  failures: Failures;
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

export type Adapter = SqlMigrationAwareDriverAdapterFactory;

export interface Connecting {
  /** Each driver is loaded only when it is used. */
  adapterFor(address: Address, settings?: AdapterSettings): Promise<Adapter>;
  /** Whether connecting would create the database. */
  isMissing(address: Address): boolean;
  /** A statement that fails unless the database can be read, and what to check when it does. */
  probe: string;
  advice: string;
  /** Statements for a new client. Only a database that is Joinery's own may be changed for good. */
  tuning(isOwn: boolean): string[];
  /** Where tables are unless something says otherwise. */
  defaultNamespace: string | undefined;
  /** Whether a query made during someone else's transaction runs inside it. */
  sharesConnection: boolean;
}

export interface AdapterSettings {
  readOnly?: boolean;
  /** How the client's own delegates write a date, where the database leaves that open. */
  datesAsMilliseconds?: boolean;
}

export interface Phrasing {
  /** With the placeholders that the driver expects. */
  textOf(statement: Sql): string;
  /** Whether a column holds the text, literally. `cases` gives the forms of a character that count as the same. */
  contains(column: Sql, text: string, cases: ((character: string) => string[]) | undefined): Sql;
  /** For ordering texts so that "apple" comes before "Zebra". */
  caseless(text: Sql): Sql;
  /** What tells two rows of a table apart that are the same in every column. */
  rowIdentity: Sql;
  randomId: Sql;
  /** Whether counting a whole table means reading it. */
  countsRowByRow: boolean;
  /** The last statements of a transaction that writes. */
  beforeCommit: string[];
  /** Deletes every row, and starts the ids again at 1. */
  emptying(tables: string[]): string[];
  /** Why a table's foreign keys cannot be altered, and what to do instead. */
  whyKeysAreFixed: string | undefined;
}

/** The driver's codes, by what they mean to Joinery. */
export interface Failures {
  /** Another transaction was in the way. */
  contention: RegExp;
  unreachable: RegExp;
  /** The database refused the data: a constraint, a trigger, or a value that its column cannot hold. */
  rejection: RegExp;
  /** Those of the rejections that a trigger raises in words of its own. */
  byTrigger: RegExp;
}
