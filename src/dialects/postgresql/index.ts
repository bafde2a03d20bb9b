import type { Dialect } from '../dialect.js';
import { address } from './address.js';
import { connect } from './connect.js';
import { failures } from './failures.js';
import { phrasing } from './phrasing.js';

export const postgresql: Dialect = {
  provider: 'postgresql',
  title: 'PostgreSQL',
  address,
  connect,
  phrasing,
  failures,
};
