// Finds the Prisma that generates Joinery's clients: the project's if that is 6.19 or 7, and otherwise Joinery's own.

import { createRequire } from 'node:module';
import path from 'node:path';
import { SetupError } from '../../util/setup-error.js';

const require = createRequire(import.meta.url);

export interface InstalledPrisma {
  version: string;
  /** The folder that has `@prisma/client`. */
  nodeModules: string;
  /** The script of its command line. */
  command: string;
}

/** The client and the command that generates it, which work only as a pair. */
export function installedPrisma(): InstalledPrisma {
  const [client, command] = [installed('@prisma/client'), installed('prisma')];
  if (minorOf(client.version) !== minorOf(command.version)) {
    throw new SetupError(
      `@prisma/client is ${client.version} but prisma is ${command.version}, so no client can be generated. Run "npm install prisma@${client.version} @prisma/client@${client.version}".`,
    );
  }
  return {
    version: client.version,
    nodeModules: path.resolve(client.folder, '../..'),
    command: path.join(command.folder, 'build/index.js'),
  };
}

/** Loads a package that Prisma's command depends on, in the version that the command has. */
export function requireAsPrisma(name: string): unknown {
  return createRequire(require.resolve('prisma/package.json'))(name);
}

/** A build that keeps only the files it sees in use, such as Next.js's standalone output, drops Prisma's command. */
function installed(name: string): { version: string; folder: string } {
  try {
    const manifest = require.resolve(`${name}/package.json`);
    return { version: (require(manifest) as { version: string }).version, folder: path.dirname(manifest) };
  } catch (error) {
    throw new SetupError(
      `Joinery needs the package ${name} to generate a client, and it is not here. Deploy it too, or give Joinery your app's own client.`,
      { cause: error },
    );
  }
}

function minorOf(version: string): string {
  return version.split('.', 2).join('.');
}
