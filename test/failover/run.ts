// Three processes, through PgBouncer, on a primary that is killed under load. See "Failover" in docs/deployment.md.
// With --asynchronous the primary does not wait for its standby, and the run must fail.

import { randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { hashPassword } from '../../src/operations/accounts/passwords.js';
import { Person } from '../support/person.js';
import { PASSWORD, signedIn } from '../support/team.js';
import { Clerk } from './clerk.js';
import { startCluster } from './cluster.js';
import { LOOKUPS, work } from './load.js';
import { announced, cleanUp, isAlive, launch, within } from './programs.js';
import { verdict } from './verdict.js';

const [PROCESSES, PEOPLE, ROUNDS] = [3, 12, 3];
/** By chance, so that other kinds of save are caught in each run. */
const SAVES_BEFORE_FAILURE = randomInt(50, 151);
const LIMIT_MS = 8 * 60_000;

process.on('exit', cleanUp);
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(1));
setTimeout(() => (console.error('FAILED: the time is up.'), process.exit(1)), LIMIT_MS);

const { values: flags } = parseArgs({ options: { asynchronous: { type: 'boolean' } } });
const { primary, standby, senderPid, pooler } = await startCluster({ isSynchronous: !flags.asynchronous });

const env = { ...process.env, DATABASE_URL: pooler.url, HOST: '127.0.0.1', PORT: '0', LOG_LEVEL: 'error' };
const program = ['--import', 'tsx', fileURLToPath(new URL('server.ts', import.meta.url))];
const servers = Array.from({ length: PROCESSES }, () => launch(process.execPath, program, { env }));
const urls = await Promise.all(servers.map(async (server) => (await announced(server, /running at (\S+)\/\n/))[1]));

await primary.query(LOOKUPS);
const clerks = Array.from({ length: PEOPLE }, (_, index) => new Clerk(`clerk${index + 10}`, urls, index));
const passwordHash = await hashPassword(PASSWORD);
for (const clerk of clerks) {
  await primary.query(
    `INSERT INTO "JoineryAccount" (name, role, "passwordHash") VALUES ('${clerk.name}', 'editor', '${passwordHash}')`,
  );
  const [employer] = await primary.query(`INSERT INTO "Employer" ("fullName") VALUES ('${clerk.name}') RETURNING id`);
  clerk.employerId = employer.id;
  await signedIn(clerk, clerk.name);
}

const saveCount = () => clerks.reduce((sum, { saves }) => sum + saves.length, 0);
const commitsWaiting = async () =>
  (await primary.query(`SELECT 1 FROM pg_stat_activity WHERE wait_event = 'SyncRep'`)).length;

/** Left to chance, the kill would seldom fall between a COMMIT and its answer. */
async function holdCommits() {
  await standby.query('SELECT pg_wal_replay_pause()');
  await within(3, async () => (await commitsWaiting()) >= 2);
  // The commits so far have reached the standby. Those from here on will not.
  await sleep(50);
  const [waiting, saved] = [await commitsWaiting(), saveCount()];
  process.kill(senderPid, 'SIGSTOP');
  await within(3, async () => (await commitsWaiting()) >= waiting + 3 || saveCount() >= saved + PEOPLE);
}

async function failOver() {
  if (!(await within(120, () => saveCount() >= SAVES_BEFORE_FAILURE))) throw new Error('The load did not get going.');
  await holdCommits();
  primary.stop();
  const killedAt = Date.now();
  // First no server at all, and then one that takes no writes.
  await sleep(7000);
  pooler.pointAt(standby);
  await sleep(3000);
  await standby.query('SELECT pg_promote()');
  return { killedAt, saved: saveCount() };
}

const surprises = [];
const working = clerks.map((clerk, index) =>
  work(clerk, ROUNDS, index).catch(({ message }) => (surprises.push(message), console.error(message), [])),
);
const { killedAt, saved } = await failOver();
const expected = (await Promise.all(working)).flat();

// A hook whose commit went unanswered runs once its process has found the change.
const hookCalls = () => servers.flatMap(({ output }) => output.match(/(?<=^afterCommit )\w+/gm) ?? []);
await within(30, () => hookCalls().length >= saveCount());

const { figures, breaches, hardCases } = await verdict({ standby, clerks, expected, hookCalls: hookCalls(), killedAt });
const isWell = async (url, index) => isAlive(servers[index]) && (await new Person(url).open('/_health')).status === 200;
const health = await Promise.all(urls.map(isWell));
figures['saves acknowledged after the promotion'] = saveCount() - saved;
Object.assign(breaches, {
  'people stopped by a page': surprises,
  'processes in need of a restart': urls.filter((_, index) => !health[index]),
});

for (const [name, figure] of Object.entries(figures)) console.log(`${name}: ${figure}`);
for (const [name, cases] of Object.entries(breaches))
  console.log([`${name}: ${cases.length}`, ...cases.slice(0, 3)].join('\n  '));
const failure = Object.values(breaches).some((cases) => cases.length > 0)
  ? 'a promise is broken'
  : hardCases === 0 && 'no commit took effect unanswered, so the run proves too little';
console.log(failure ? `FAILED: ${failure}.` : 'Passed.');
process.exit(failure ? 1 : 0);
