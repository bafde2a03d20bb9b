import type { Dialect } from '../dialect.js';
import { address } from './address.js';
import { catalogue } from './catalogue.js';
import { codecs } from './codecs.js';
import { connect } from './connect.js';
import { failures } from './failures.js';
import { introspection } from './introspection.js';
import { migrations } from './migrations.js';
import { syntax } from './syntax.js';
import { textSearch } from './text-search.js';

export const sqlite: Dialect = {
  provider: 'sqlite',
  title: 'SQLite',
  address,
  connect,
  catalogue,
  introspection,
  codecs,
  syntax,
  textSearch,
  failures,
  migrations,
};
