import { fileURLToPath } from 'node:url';

/** Returns the absolute path of a file that ships with this package. Works from both src/ and dist/. */
export function packageFile(relativePath: string): string {
  return fileURLToPath(new URL(`../../${relativePath}`, import.meta.url));
}
