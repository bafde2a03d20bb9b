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

/** An empty one, as a template leaves behind, counts as not given. */
export function parametersOf(url: string): URLSearchParams {
  return new URLSearchParams([...new URLSearchParams(/\?.*/s.exec(url)?.[0])].filter(([, value]) => value !== ''));
}
