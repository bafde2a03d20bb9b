import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { packageFile } from '../../util/package-files.js';

/** By where they are among the assets. Pages load nothing from another host, so a library comes from its package. */
export function publicFolders(): Record<string, string> {
  const sortable = path.dirname(createRequire(import.meta.url).resolve('sortablejs/package.json'));
  return { '/js/sortable': path.join(sortable, 'modular'), '/': packageFile('public') };
}

let version: string | undefined;

/** One for all the files, since scripts import each other by relative addresses. */
export function publicVersion(): string {
  return (version ??= digestOf(Object.values(publicFolders()).filter(existsSync)));
}

function digestOf(folders: string[]): string {
  const hash = createHash('sha256');
  for (const folder of folders) {
    const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => path.extname(name));
    for (const name of files.sort()) hash.update(name).update(readFileSync(path.join(folder, name)));
  }
  return hash.digest('hex').slice(0, 12);
}
