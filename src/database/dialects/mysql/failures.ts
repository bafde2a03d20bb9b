import type { Query } from '../codec.js';
import type { Failures } from '../dialect.js';
import { raw, type Sql } from '../sql.js';

const anyOf = (...codes: (number | string)[]): RegExp => new RegExp(`^(${codes.join('|')})$`);

/** A SIGNAL, with its usual number or with one that neither the server nor the driver uses. */
const SIGNALLED = String.raw`1644|[5-9]\d{3}|(?!450)\d{5}`;
/** A text with a character that the column's character set lacks, a date that is none, or a search that takes too long. */
const BAD_VALUE = '1267|1270|1271|1525|3698|3699|3854|3988';
const KEYS = '1062|1169|1216|1217|1296|1451|1452|1586|1761|1762|3008';
const VALUES =
  '167|1048|1138|1153|1263|1264|1265|1292|1364|1365|1366|1367|1406|1411|1416|1441|1467|1526|1591|1690|3140|3157';
const CHECKS = '1369|3819|4025';
const PRIVILEGES = '1142|1143';

export const failures: Failures = {
  // A row that has changed since it was read, a lock that was waited for in vain, and a deadlock.
  contention: anyOf(1020, 1205, 1213),
  // A full disk, a server that is going down or only reads, and the driver's own numbers for a lost connection.
  unreachable: anyOf(1021, 1047, 1053, 1114, 1290, 1836, 1927, 4031, '450(01|09|1[239]|2[678]|3[57]|42|60)'),
  rejection: anyOf(KEYS, VALUES, CHECKS, PRIVILEGES, BAD_VALUE, SIGNALLED),
  badValue: anyOf(BAD_VALUE),
  byTrigger: anyOf(SIGNALLED),
  brokenDefinition: /^(The user specified as a definer|Can't update table .* in stored function\/trigger)/,
  // The rest names the database, or its user and host.
  detail:
    /^(?:(?:CONSTRAINT|Check constraint) [`'])?(.*?)(?:[`'] (?:failed for|is violated)|(?<=command denied) to user)/,
  foresee: checkSize,
};

/** Smaller statements are not worth asking the server for its limit. */
const LARGE_BYTES = 2 ** 20;

/** The server hangs up on a statement that is too large, and its reason is then often lost with the connection. */
async function checkSize(query: Query, { values }: Sql): Promise<void> {
  const bytes = values.reduce<number>(
    (sum, value) => sum + (typeof value === 'string' ? Buffer.byteLength(value) : 0),
    0,
  );
  if (bytes < LARGE_BYTES) return;
  const [found] = await query(raw('SELECT concat(@@max_allowed_packet) AS most'));
  if (bytes < Number(found?.most)) return;
  const originalMessage = "it is larger than the server's max_allowed_packet.";
  throw new Error(originalMessage, { cause: { kind: 'mysql', originalCode: '1153', originalMessage } });
}
