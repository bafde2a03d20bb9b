import type { Dialect } from '../dialect.js';
import { address } from './address.js';
import { readCatalogue } from './catalogue.js';
import { createCodecs } from './codecs.js';
import { connect } from './connect.js';
import { failures } from './failures.js';
import { introspectColumn } from './introspection.js';
import { migrations } from './migrations.js';
import { syntax } from './syntax.js';
import { textSearch } from './text-search.js';

export const postgresql: Dialect = {
  provider: 'postgresql',
  title: 'PostgreSQL',
  address,
  connect,
  catalogue: readCatalogue,
  introspection: introspectColumn,
  codecs: createCodecs,
  syntax,
  textSearch,
  failures,
  migrations,
};
