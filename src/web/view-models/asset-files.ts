import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { packageFile } from '../../util/package-files.js';

/** Maps each path under `/_assets` to its folder. SortableJS is served from its package, never from a CDN. */
export function assetFolders(): Record<string, string> {
  const sortable = path.dirname(createRequire(import.meta.url).resolve('sortablejs/package.json'));
  return { '/js/sortable': path.join(sortable, 'modular'), '/': packageFile('public') };
}

let version: string | undefined;

/** A hash of all the assets. They share one version because the scripts import each other by relative URLs. */
export function assetVersion(): string {
  return (version ??= hashFolders(Object.values(assetFolders()).filter(existsSync)));
}

function hashFolders(folders: string[]): string {
  const hash = createHash('sha256');
  for (const folder of folders) {
    const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => path.extname(name));
    for (const name of files.sort()) hash.update(name).update(readFileSync(path.join(folder, name)));
  }
  return hash.digest('hex').slice(0, 12);
}
