// Classifies the errors of drivers, whether they come straight from an adapter or wrapped by a Prisma client.

import { stripVTControlCharacters } from 'node:util';
import { distinct } from '../../util/collections.js';
import type { Dialect, Failures } from './dialect.js';

/** What the driver said, as Prisma's adapters pass it on. */
export interface DriverFailure {
  kind?: string;
  originalCode?: string;
  originalMessage?: string;
}

interface PrismaError {
  name?: string;
  code?: string;
  message?: string;
  cause?: DriverFailure;
  meta?: { driverAdapterError?: { cause?: DriverFailure } };
}

/** The database could not be reached, or stayed busy. Trying again later may work. */
export class DatabaseUnavailable extends Error {
  override readonly name = 'DatabaseUnavailable';

  constructor(cause: unknown) {
    super('The database is not answering.', { cause });
  }
}

const UNREACHABLE_KINDS =
  /^(DatabaseNotReachable|ConnectionClosed|SocketTimeout|TooManyConnections|DatabaseDoesNotExist|DatabaseAccessDenied|AuthenticationFailed|TlsConnectionError)$/;
const UNREACHABLE_CODES = /^(E[A-Z]+|P2024|P2028)$/;
/** Some drivers report a lost connection with no code. */
const UNREACHABLE_MESSAGES =
  /Connection terminated|not queryable|timeout exceeded when trying to connect|timeout expired|Query read timeout/;

/** Finds what the driver said. With `failures`, the code and the message are alike for all drivers of a database. */
export function driverFailureOf(error: unknown, failures?: Failures): DriverFailure {
  const { meta, cause } = (error ?? {}) as PrismaError;
  // Joinery's own connection, and a client's failing COMMIT, throw the adapter's error as it is.
  const failure = meta?.driverAdapterError?.cause ?? cause ?? fromUnmappedError(error ?? {});
  if (!failures?.normalize || failure.originalMessage === undefined) return failure;
  const [originalCode, originalMessage] = failures.normalize(failure.originalCode ?? '', failure.originalMessage);
  return { ...failure, originalCode, originalMessage };
}

/** What Prisma puts before a message: the call, and perhaps the lines of code that lead up to it. */
const CALL_PREFIX = /^\s*Invalid `.*?` invocation(?::\n+| in\n.*?\n→ [^\n]*\n+)/s;

/** Older adapters throw the driver's own error where they have no kind for it, and Prisma keeps its code. */
function fromUnmappedError({ name, code, message = '' }: PrismaError): DriverFailure {
  if (name !== 'PrismaClientKnownRequestError' || code === undefined || /^P\d{4}$/.test(code)) return {};
  return {
    kind: 'Other',
    originalCode: code,
    originalMessage: stripVTControlCharacters(message).replace(CALL_PREFIX, ''),
  };
}

/** Whether another transaction was in the way: a deadlock, a serialisation failure or a locked file. */
export function isContention({ failures }: Dialect, error: unknown): boolean {
  const { kind, originalCode = '' } = driverFailureOf(error, failures);
  return kind === 'TransactionWriteConflict' || failures.contention.test(originalCode);
}

export function isUnreachable({ failures }: Dialect, error: unknown): boolean {
  const { code = '', message = '' } = (error ?? {}) as PrismaError;
  const { kind = '', originalCode } = driverFailureOf(error, failures);
  return (
    UNREACHABLE_KINDS.test(kind) ||
    [UNREACHABLE_CODES, failures.unreachable].some((codes) => codes.test(originalCode ?? code)) ||
    UNREACHABLE_MESSAGES.test(message)
  );
}

/** Whether the database refused the data: a constraint, a trigger, or a value that its column cannot hold. */
export function isRejection({ failures }: Dialect, error: unknown): boolean {
  const { code = '' } = (error ?? {}) as PrismaError;
  const { originalCode = '', originalMessage = '' } = driverFailureOf(error, failures);
  if (failures.brokenDefinition?.test(originalMessage)) return true;
  // P2003 and P2014 come without a driver's code where Prisma emulates foreign keys.
  return failures.rejection.test(originalCode) || /^P20(03|14)$/.test(code);
}

export function isBadValue({ failures }: Dialect, error: unknown): boolean {
  return failures.badValue?.test(driverFailureOf(error, failures).originalCode ?? '') ?? false;
}

const parametersOf = new WeakMap<object, readonly unknown[]>();

/** Remembers the parameters of the statement that failed, for `databaseMessageOf` to leave out. */
export function withParameters(error: unknown, values: readonly unknown[]): unknown {
  if (error instanceof Error) parametersOf.set(error, values);
  return error;
}

/** What comes before a quoted name, as opposed to a quoted value. */
const BEFORE_NAME =
  /(?:table|view|relation|column|constraint|index|function|type|schema|database|sequence|trigger|rule|policy|role|user|parameter|near):? $/;

/** What the database said, for the log: without the statement's parameters, or any quoted text but names. */
export function databaseMessageOf(error: Error): string | undefined {
  const values = (parametersOf.get(error) ?? [])
    .filter((value) => /^(string|number)$/.test(typeof value) && value !== '')
    .map(String);
  let message = driverFailureOf(error).originalMessage;
  for (const value of distinct(values).sort((a, b) => b.length - a.length)) {
    if (!message?.toLowerCase().includes(value.toLowerCase())) continue;
    const escaped = value.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
    message = message.replace(new RegExp(String.raw`(?<![\p{L}\p{N}_])${escaped}(?![\p{L}\p{N}_])`, 'giu'), '…');
  }
  return message
    ?.replace(/(?<!no such \w+): ["'].*/s, ': "…"')
    .replace(/"[^"]*"|(?<!\w)'[^']*'/g, (quote, at: number, whole: string) =>
      BEFORE_NAME.test(whole.slice(0, at)) ? quote : '"…"',
    );
}
