import { createHash } from 'node:crypto';
import { accessSync, constants, mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { packageFile } from '../../util/package-files.js';

/** Where to keep something that was generated. `inputs` is all that it depends on, so it can never be stale. */
export function cachePath(inputs: unknown): string {
  return path.join(cacheFolder(), createHash('sha256').update(JSON.stringify(inputs)).digest('hex').slice(0, 24));
}

/** Beside the package where that can be written, so that it goes when the package does. */
function cacheFolder(): string {
  try {
    return writable(packageFile('node_modules/.cache/joinery'));
  } catch {
    return writable(path.join(process.env.XDG_CACHE_HOME ?? path.join(homedir(), '.cache'), 'prisma-joinery'));
  }
}

function writable(folder: string): string {
  mkdirSync(folder, { recursive: true });
  accessSync(folder, constants.W_OK);
  return folder;
}
