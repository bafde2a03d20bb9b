// Which of a host's clients Joinery works with. docs/supported.md says the same, and how each was tested.

import { SetupError } from '../../util/setup-error.js';

/** What a client says of itself. One that only stands in for a client says nothing, and is taken on trust. */
export interface ClientSetup {
  version: string | undefined;
  engine: string | undefined;
  adapter: { adapterName?: string } | undefined;
}

const OWN_CLIENT = `give Joinery a client of its own, with the database's direct URL:

  import { joinery, openDatabase } from 'prisma-joinery';
  const own = await openDatabase({ schema, url });
  app.use('/admin', joinery({ prisma: own.prisma, schema, authorize }));

If the database is a file, the whole app must use that client, as two drivers in one process can corrupt it.
See docs/supported.md in the package.`;

export function checkSupported({ version, engine, adapter }: ClientSetup): void {
  if (version === undefined) return;
  if (!isAtLeast(version, 6, 19) || isAtLeast(version, 8, 0))
    throw new SetupError(`This client is of Prisma ${version}, and Joinery takes 6.19 or 7. Use one, or ${OWN_CLIENT}`);
  if (engine === 'LibraryEngine' || engine === 'BinaryEngine') {
    throw new SetupError(
      `This client runs on Prisma's Rust engine, which gives parameters types of its own and hides the database's errors. Set engineType = "client" in the generator block and pass a driver adapter, or ${OWN_CLIENT}`,
    );
  }
  if (!adapter) {
    throw new SetupError(
      `This client has no driver adapter. Accelerate limits how long a transaction may last, and a large save outlasts that. Pass an adapter, or ${OWN_CLIENT}`,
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
