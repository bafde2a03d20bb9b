import { createHash } from 'node:crypto';

/** A hash of a value's JSON, in 43 characters that are safe in an address or a form field. */
export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('base64url');
}
