// The bundled app as `npm start` runs it, under the `rows` policies in WHERE: a Prisma where for each model, as JSON.

import { setFlagsFromString } from 'node:v8';
import { openAppDatabase } from '../../src/app/database.js';
import { appPages } from '../../src/app/pages.js';
import { serve } from '../../src/index.js';

setFlagsFromString('--no-wasm-dynamic-tiering --no-wasm-tier-up');

const policies = Object.fromEntries(
  Object.entries(JSON.parse(process.env.WHERE)).map(([model, where]) => [model, { rows: () => where }]),
);
console.log(`Joinery is running at ${await serve({ ...(await openAppDatabase()), ...appPages, policies })}`);
