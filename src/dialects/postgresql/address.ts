import type { Addressing } from '../dialect.js';

export const address: Addressing = {
  names: ['postgresql', 'postgres'],
  example: 'a postgresql:// URL',

  parse: (url) => ({
    url,
    description: url.replace(/\/\/.*@/s, '//').replace(/\?.*/s, ''),
    namespace: parametersOf(url).get('schema') ?? undefined,
  }),
};

export function parametersOf(url: string): URLSearchParams {
  return new URLSearchParams(/\?.*/s.exec(url)?.[0]);
}
