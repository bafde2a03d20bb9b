// Runs after `npm ci`. Generates the bundled schema's types, and the Prisma clients that would delay the first start.

import { projectFile } from '../src/app/database.js';
import { clientFor, runPrisma } from '../src/database/connections/client.js';
import { dialects } from '../src/database/dialects/index.js';
import { readSchemaFiles, toSchemaSource } from '../src/model/schema/source.js';

const schema = projectFile('prisma/schema');

await Promise.all([
  runPrisma(['generate', '--schema', schema], projectFile('.')),
  clientFor(toSchemaSource(readSchemaFiles(schema))),
  ...dialects.map(({ provider }) => clientFor(toSchemaSource([], provider))),
]);
