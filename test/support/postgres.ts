// Servers of a test's own, in front of the test database: PgBouncer, and TLS.

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import tls from 'node:tls';
import { onTestFinished } from 'vitest';
import { listening } from './apps.js';
import { folderWith } from './processes.js';

const PGBOUNCER = process.env.PGBOUNCER ?? '/usr/sbin/pgbouncer';
export const hasPgBouncer = existsSync(PGBOUNCER);

const at = (url, port) => Object.assign(new URL(url), { host: `127.0.0.1:${port}` }).href;

/** In transaction mode, with one session for everybody, so that whatever a client leaves in it shows. */
export async function throughPgBouncer(url) {
  const { hostname, port, username, password } = new URL(url);
  const spare = await listening(net.createServer());
  const ownPort = spare.address().port;
  await once(spare.close(), 'close');
  const folder = folderWith({
    'pgbouncer.ini': `[databases]\n* = host=${hostname} port=${port} user=${username} ${password && `password=${password}`}\n[pgbouncer]
listen_addr = 127.0.0.1\nlisten_port = ${ownPort}\nunix_socket_dir =\nauth_type = any\npool_mode = transaction\ndefault_pool_size = 1\n`,
  });
  chmodSync(folder, 0o755);
  // It refuses to run as root.
  const child = spawn(PGBOUNCER, [
    ...(process.getuid?.() === 0 ? ['-u', 'nobody'] : []),
    path.join(folder, 'pgbouncer.ini'),
  ]);
  onTestFinished(() => void child.kill('SIGKILL'));
  await new Promise((resolve, reject) => {
    let log = '';
    child.stderr.on('data', (text) => (log += text).includes('process up') && resolve());
    child.on('close', () => reject(new Error(log)));
  });
  return at(url, ownPort);
}

const SSL_REQUEST = 80_877_103;

/** Speaks TLS with a certificate that it has signed itself, or declines to, and notes how each client came. */
export async function throughTls(url, { offersTls = true } = {}) {
  const folder = folderWith();
  const [key, certificate] = ['key.pem', 'certificate.pem'].map((name) => path.join(folder, name));
  const subject = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=IP:127.0.0.1,DNS:localhost'];
  execFileSync(
    'openssl',
    ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', certificate, ...subject],
    { stdio: 'pipe' },
  );
  const { hostname, port } = new URL(url);
  const encrypted = new Set();

  const relay = (near, isEncrypted) =>
    near
      .on('error', () => near.destroy())
      .once('data', (first) => {
        if (first.readInt32BE(4) !== SSL_REQUEST) {
          encrypted.add(isEncrypted);
          const far = net.connect(Number(port), hostname).on('error', () => near.destroy());
          far.write(first);
          near.pipe(far).pipe(near);
          return;
        }
        near.write(offersTls ? 'S' : 'N');
        relay(
          offersTls
            ? new tls.TLSSocket(near, { isServer: true, key: readFileSync(key), cert: readFileSync(certificate) })
            : near,
          offersTls,
        );
      });
  const server = await listening(net.createServer((socket) => relay(socket, false)));
  onTestFinished(() => void server.close());
  return { url: at(url, server.address().port), certificate, encrypted };
}
