import { randomBytes, scrypt, timingSafeEqual, type ScryptOptions } from 'node:crypto';
import { promisify } from 'node:util';
import { Semaphore } from 'async-mutex';

/** scrypt's N, r and p, which take 32 MB for each hash. A stored hash includes its cost, so the cost can be raised. */
const SCRYPT_COST = [2 ** 15, 8, 3];
const KEY_BYTES = 32;
/** Limits concurrent hashing, so that a flood of sign-ins cannot take all memory or Node's whole thread pool. */
const hashingSlots = new Semaphore(2);
const scryptAsync = promisify<string, string, number, ScryptOptions, Buffer>(scrypt);

/** Verified in place of a missing account's hash, so that the response time does not reveal whether a name exists. */
export const DUMMY_HASH = ['scrypt', ...SCRYPT_COST, '', Buffer.alloc(KEY_BYTES).toString('base64')].join('$');

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString('base64');
  return ['scrypt', ...SCRYPT_COST, salt, (await deriveKey(password, salt, SCRYPT_COST)).toString('base64')].join('$');
}

export async function verifyPassword(password: string, hash: string): Promise<boolean> {
  const [scheme, N, r, p, salt = '', key = ''] = hash.split('$');
  const expected = Buffer.from(key, 'base64');
  if (scheme !== 'scrypt' || expected.length !== KEY_BYTES) return false;
  return timingSafeEqual(await deriveKey(password, salt, [N, r, p].map(Number)), expected);
}

function deriveKey(password: string, salt: string, [N, r, p]: number[]): Promise<Buffer> {
  // Keyboards differ in how they compose an accented letter.
  const text = password.normalize('NFKC');
  return hashingSlots.runExclusive(() => scryptAsync(text, salt, KEY_BYTES, { N, r, p, maxmem: 2 ** 28 }));
}
