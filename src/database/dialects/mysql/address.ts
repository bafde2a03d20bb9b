import type { Addressing } from '../dialect.js';
import { withoutSecrets } from '../server-url.js';

export const address: Addressing = {
  names: ['mysql', 'mariadb'],
  example: 'a mysql:// URL',
  parse: (url) => ({ url, description: withoutSecrets(url), namespace: undefined }),
};
