import { execFileSync, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { openAppDatabase, projectFile } from '../../src/app/database.js';
import { seed } from '../../src/app/seed/index.js';
import { hashPassword } from '../../src/operations/accounts/passwords.js';
import { Client } from './client.js';

const password = randomUUID();
const running = new Set();
process.on('exit', () => running.forEach((child) => child.kill()));

export async function fill(database, scale) {
  const opened = await openAppDatabase(database.url);
  await seed(opened, { large: scale });
  await opened.prisma.joineryAccount.create({
    data: { name: 'admin', role: 'admin', passwordHash: await hashPassword(password) },
  });
  await opened.prisma.$disconnect();
  // A new PostgreSQL table has no visibility map until autovacuum has been by, as it would in any database in use.
  if (!database.file) await database.run('VACUUM ANALYZE');
  return database;
}

export async function launch(command, args, options, stream, announcement) {
  const child = spawn(command, args, {
    ...options,
    stdio: ['ignore', 'pipe', stream === 'stderr' ? 'pipe' : 'inherit'],
  });
  running.add(child);
  let output = '';
  const url = await new Promise((resolve, reject) => {
    child.on('exit', () => reject(new Error(`${command} ended: ${output}`)));
    child[stream].on('data', function listen(chunk) {
      const [, found] = announcement.exec((output += chunk)) ?? [];
      if (!found) return;
      child[stream].off('data', listen).resume();
      resolve(found);
    });
  });
  return {
    url,
    peakMegabytes: () => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1]) / 1024,
    signal: (name) => child.kill(name),
    stop: () => (running.delete(child), child.kill(), once(child, 'exit')),
  };
}

/** As `npm start` runs it, request logs included. `where` gives it `rows` policies, and `profile` a profiler. */
export async function startJoinery(database, { where, profile } = {}) {
  const options = {
    cwd: projectFile('.'),
    env: { ...process.env, DATABASE_URL: database.url, PORT: '0', WHERE: JSON.stringify(where), PROFILE: profile },
  };
  const server = await launch(
    process.execPath,
    [
      '--import',
      'tsx',
      ...(profile ? ['--import', './test/bench/profiler.ts'] : []),
      where ? 'test/bench/confined.ts' : 'src/app/server.ts',
    ],
    options,
    'stdout',
    /running at (\S+)\/\n/,
  );
  const client = await new Client(server.url).signIn('/_account/sign-in', { Name: 'admin', Password: password });
  return { ...server, client, countChanges: () => countRows(database, 'JoineryChange') };
}

/** A browser opens several connections and keeps them, which takes threads. */
export async function startDjango(database, source, application = 'peer:application') {
  const threads = application === 'peer:application' ? [] : ['--threads', '6'];
  const options = {
    cwd: projectFile('test/bench/django'),
    env: { ...process.env, PEER_DB: database.file, PEER_PASSWORD: password, PYTHONDONTWRITEBYTECODE: '1' },
  };
  execFileSync('/usr/bin/python3', ['peer.py', source.file], options);
  const server = await launch(
    'gunicorn',
    ['--bind', '127.0.0.1:0', '--workers', '1', ...threads, application],
    options,
    'stderr',
    /Listening at: (\S+)/,
  );
  const client = await Object.assign(new Client(server.url), { savedStatus: 302 }).signIn('/admin/login/', {
    username: 'admin',
    password,
  });
  return { ...server, client, countChanges: () => countRows(database, 'django_admin_log') };
}

export async function countRows(database, table) {
  return Number((await database.query(`SELECT count(*) AS n FROM "${table}"`))[0].n);
}
