import type { Addressing } from '../dialect.js';
import { parseParams, withoutSecrets } from '../server-url.js';

export const address: Addressing = {
  names: ['postgresql', 'postgres'],
  example: 'a postgresql:// URL',
  parse: (url) => ({ url, description: withoutSecrets(url), namespace: parseParams(url).get('schema') ?? undefined }),
};
