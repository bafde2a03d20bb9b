import type { Query } from '../codec.js';
import type { Failures } from '../dialect.js';
import { raw, type Sql } from '../sql.js';

const anyOf = (...codes: (number | string)[]): RegExp => new RegExp(`^(${codes.join('|')})$`);

/** Errors raised by SIGNAL: its default number 1644, or a number that neither the server nor the driver uses. */
const SIGNALLED = String.raw`1644|[5-9]\d{3}|(?!450)\d{5}`;
/** A character that the column's character set lacks, an invalid date, or a regular expression that is too costly. */
const BAD_PARAMETERS = '1267|1270|1271|1525|3698|3699|3854|3988';
const KEY_VIOLATIONS = '1062|1169|1216|1217|1296|1451|1452|1586|1761|1762|3008';
const INVALID_VALUES =
  '167|1048|1138|1153|1263|1264|1265|1292|1364|1365|1366|1367|1406|1411|1416|1441|1467|1526|1591|1690|3140|3157';
const CHECK_VIOLATIONS = '1369|3819|4025';
const ACCESS_DENIED = '1142|1143';

export const failures: Failures = {
  // The row changed since it was read, a lock wait timed out, or there was a deadlock.
  contention: anyOf(1020, 1205, 1213),
  // A full disk, a server that is shutting down or read-only, and the driver's own numbers for a lost connection.
  unreachable: anyOf(1021, 1047, 1053, 1114, 1290, 1836, 1927, 4031, '450(01|09|1[239]|2[678]|3[57]|42|60)'),
  rejection: anyOf(KEY_VIOLATIONS, INVALID_VALUES, CHECK_VIOLATIONS, ACCESS_DENIED, BAD_PARAMETERS, SIGNALLED),
  badValue: anyOf(BAD_PARAMETERS),
  raisedByTrigger: anyOf(SIGNALLED),
  brokenDefinition: /^(The user specified as a definer|Can't update table .* in stored function\/trigger)/,
  // Captures only the start of the message, because the rest would reveal the database's name, user or host.
  constraintName:
    /^(?:(?:CONSTRAINT|Check constraint) [`'])?(.*?)(?:[`'] (?:failed for|is violated)|(?<=command denied) to user)/,
  precheck: checkPacketSize,
};

/** A statement below this size is sent without asking the server for its limit. */
const LARGE_BYTES = 2 ** 20;

/** Rejects an oversized statement before sending it. The server would disconnect, often without giving a reason. */
async function checkPacketSize(query: Query, { values }: Sql): Promise<void> {
  const texts = values.filter((value) => typeof value === 'string');
  const bytes = texts.reduce((sum, text) => sum + Buffer.byteLength(text), 0);
  if (bytes < LARGE_BYTES) return;
  const [row] = await query(raw('SELECT concat(@@max_allowed_packet) AS max_bytes'));
  if (bytes < Number(row?.max_bytes)) return;
  const originalMessage = "it is larger than the server's max_allowed_packet.";
  throw new Error(originalMessage, { cause: { kind: 'mysql', originalCode: '1153', originalMessage } });
}
