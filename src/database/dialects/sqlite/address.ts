import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { SetupError } from '../../../util/setup-error.js';
import type { Address, Addressing } from '../dialect.js';

export const address: Addressing = {
  names: ['file'],
  example: 'a file: URL',

  parse(url, base) {
    const given = url.startsWith('file:///') ? fileURLToPath(url) : url.replace(/^file:|\?.*/g, '');
    if (!given) throw new SetupError('The database URL names no file. Give one like file:./data.db.');
    const file = path.resolve(base, given);
    return { url: pathToFileURL(file).href, description: file, namespace: undefined };
  },
};

export function databaseFileOf({ url }: Address): string {
  return fileURLToPath(url);
}
