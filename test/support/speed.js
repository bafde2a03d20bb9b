// What vitest.config.js does only to save time.

import { accessSync, constants, statfsSync } from 'node:fs';
import path from 'node:path';
import { BaseSequencer } from 'vitest/node';
import { inDist } from './compiled.js';

/**
 * Has Node itself load dist/ where a test imports from src/. Vitest would transform each file first, and then call a
 * getter at every use of an import. Watching needs the source.
 */
export function compiledSource() {
  let isWatching = false;
  return {
    name: 'compiled-source',
    enforce: 'pre',
    config: () => ({ test: { server: { deps: { external: [/\/dist\/.*\.js$/] } } } }),
    configureVitest: ({ vitest }) => void (isWatching = vitest.config.watch),
    resolveId: (name, importer) => (importer && !isWatching ? inDist(name, importer) : undefined),
  };
}

/** `execArgv` is for the workers, and `env` also for every process that they start. */
export function tuning() {
  const preload = `--require ${JSON.stringify(path.join(import.meta.dirname, 'short-lived.cjs'))}`;
  return {
    execArgv: [
      // Most garbage is a page that was parsed, which dies young if there is room.
      '--min-semi-space-size=64',
      '--max-semi-space-size=64',
      // Memory is plentiful, but no core is free to help collect it.
      '--initial-old-space-size=1000',
      '--no-compact',
      '--single-threaded-gc',
      // Code that one file has used, a later one uses again. So it is compiled at once, and kept.
      '--always-sparkplug',
      '--no-lazy-feedback-allocation',
      '--no-flush-bytecode',
    ],
    env: {
      NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} ${preload}`,
      // SQLite waits for the disk at each commit, and no test cuts the power.
      ...(hasRoom('/dev/shm') && { TMPDIR: '/dev/shm' }),
    },
  };
}

/** A container may have as little as 64 MB there. */
function hasRoom(folder) {
  try {
    accessSync(folder, constants.W_OK);
    const { bavail, bsize } = statfsSync(folder);
    return bavail * bsize > 2 ** 31;
  } catch {
    return false;
  }
}

const LONGEST = [
  'operations/import/large',
  'operations/merge/properties',
  'operations/export/export',
  'cli/serve',
  'foreign/properties',
  'cli/scaffold/promote',
  'store/history/prune',
  'model/policies/walk',
  'operations/import/round-trips',
  'cli/transfer',
  'hosts/hosts',
  'app/processes',
  'app/seed',
  'released/v2',
  'cli/config',
  'hosts/types/types',
];

/** So that no worker starts a long file as the other runs out. Before a first run, Vitest can only go by their sizes. */
export class LongestFirst extends BaseSequencer {
  async sort(files) {
    const isLong = ({ moduleId }) => LONGEST.some((name) => moduleId.endsWith(`/test/${name}.test.ts`));
    return (await super.sort(files)).toSorted((one, other) => isLong(other) - isLong(one));
  }
}
