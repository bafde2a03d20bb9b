import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { Semaphore } from 'async-mutex';

/** 32 MB for each hash. A stored hash names its own cost, so this can be raised later. */
const COST = [2 ** 15, 8, 3];
const KEY_BYTES = 32;
/** A flood of sign-ins must not take all memory, or every thread that reads files. */
const turns = new Semaphore(2);

/** Takes as long to check as a real one, so that the time of an answer does not tell whether a name exists. */
export const NOBODYS_HASH = ['scrypt', ...COST, '', Buffer.alloc(KEY_BYTES).toString('base64')].join('$');

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString('base64');
  return ['scrypt', ...COST, salt, (await derive(password, salt, COST)).toString('base64')].join('$');
}

export async function isPassword(password: string, hash: string): Promise<boolean> {
  const [scheme, N, r, p, salt = '', key = ''] = hash.split('$');
  const expected = Buffer.from(key, 'base64');
  if (scheme !== 'scrypt' || expected.length !== KEY_BYTES) return false;
  return timingSafeEqual(await derive(password, salt, [N, r, p].map(Number)), expected);
}

function derive(password: string, salt: string, [N, r, p]: number[]): Promise<Buffer> {
  // Keyboards differ in how they compose an accented letter.
  const text = password.normalize('NFKC');
  return turns.runExclusive(
    () =>
      new Promise<Buffer>((resolve, reject) => {
        scrypt(text, salt, KEY_BYTES, { N, r, p, maxmem: 2 ** 28 }, (error, key) =>
          error ? reject(error) : resolve(key),
        );
      }),
  );
}
