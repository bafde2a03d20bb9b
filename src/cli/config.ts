// The file that `--config` names. Its default export is the app's options, as `joinery()` takes them.

import { existsSync } from 'node:fs';
import path from 'node:path';
import type { JoineryConfig } from '../hosts/hosted-pages.js';
import { messageOf, SetupError } from '../util/setup-error.js';
import { readEnvironment } from './discovery.js';

export interface ConfigFlags {
  /** False for `--no-config`. */
  config?: string | false;
}

const DEFAULT_FILES = ['ts', 'mts', 'js', 'mjs'].map((extension) => `joinery.config.${extension}`);

/** A project's `.env` has these for its own app, and they must not change how Joinery runs. */
const OWN_SETTINGS = ['TZ', 'PORT', 'HOST', 'PUBLIC_HOST', 'TRUST_PROXY', 'NODE_ENV', 'LOG_LEVEL'];

let loading: Promise<JoineryConfig> | undefined;

/** Without the flag, and without a config file in this folder, the options are empty. */
export function loadConfig(flags: ConfigFlags): Promise<JoineryConfig> {
  return (loading ??= importConfig(flags));
}

async function importConfig({ config: named }: ConfigFlags): Promise<JoineryConfig> {
  const file = named ?? DEFAULT_FILES.find((candidate) => existsSync(candidate));
  if (file === undefined || file === false) return {};
  if (!existsSync(file)) throw new SetupError(`There is no config file at ${file}.`);
  for (const [name, value] of Object.entries(readEnvironment('.')))
    if (!OWN_SETTINGS.includes(name)) process.env[name] = value;
  // Node 20 cannot import TypeScript by itself.
  const { createJiti } = await import('jiti');
  const { default: config } = await createJiti(import.meta.url, { interopDefault: false })
    .import<{ default?: unknown }>(path.resolve(file))
    .catch((error: unknown) => {
      throw new SetupError(`${file} does not load (--no-config skips it): ${messageOf(error)}`, { cause: error });
    });
  if (typeof config === 'object' && config !== null && !Array.isArray(config)) return config;
  throw new SetupError(`The default export of ${file} must be an object with Joinery's options.`);
}
