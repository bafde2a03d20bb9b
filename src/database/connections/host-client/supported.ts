// Which of a host's clients Joinery works with. docs/supported.md says the same, and how each was tested.

import { SetupError } from '../../../util/setup-error.js';
import type { AnyPrismaClient } from '../connection.js';
import { describeClient } from './internals.js';

const USE_URL = `give Joinery the database's direct URL in place of \`prisma\`:

  app.use('/admin', joinery({ url: process.env.DATABASE_URL, schema, authorize }));

If the database is a file, run "npx prisma-joinery serve" as a process of its own instead, since two drivers in one
process can corrupt it. See docs/supported.md in the package.`;

/** A stand-in for a client has no version, and is taken on trust. */
export function checkSupported(prisma: AnyPrismaClient): void {
  const { version, engine, adapter } = describeClient(prisma);
  if (version === undefined) return;
  if (!isAtLeast(version, 6, 19) || isAtLeast(version, 8, 0))
    throw new SetupError(`This client is of Prisma ${version}, and Joinery takes 6.19 or 7. Use one, or ${USE_URL}`);
  if (engine === 'LibraryEngine' || engine === 'BinaryEngine') {
    throw new SetupError(
      `This client runs on Prisma's Rust engine, which gives parameters types of its own and hides the database's errors. Set engineType = "client" in the generator block and pass a driver adapter, or ${USE_URL}`,
    );
  }
  if (!adapter) {
    throw new SetupError(
      `This client has no driver adapter. Accelerate limits how long a transaction may last, and a large save outlasts that. Pass an adapter, or ${USE_URL}`,
    );
  }
  // Neon's two adapters go by one name.
  if (adapter.adapterName?.startsWith('@prisma/adapter-d1') || /NeonHttp/i.test(adapter.constructor.name)) {
    throw new SetupError(
      `This client's adapter, ${adapter.constructor.name}, has no interactive transactions, so a save that fails could not be taken back. Use one that has them: for Neon that is PrismaNeon, and for D1 there is none.`,
    );
  }
}

export function isAtLeast(version: string, major: number, minor: number): boolean {
  const [ownMajor = 0, ownMinor = 0] = version.split('.').map(Number);
  return ownMajor > major || (ownMajor === major && ownMinor >= minor);
}
