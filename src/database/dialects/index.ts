import { joinAnd, joinOr } from '../../model/schema/words.js';
import { SetupError } from '../../util/setup-error.js';
import type { Address, Dialect } from './dialect.js';
import { mysql } from './mysql/index.js';
import { postgresql } from './postgresql/index.js';
import { sqlite } from './sqlite/index.js';

/** The first dialect is the default. It serves URLs without a scheme, and portable schemas are written for it. */
export const dialects: [Dialect, ...Dialect[]] = [sqlite, postgresql, mysql];

export type DatabaseLocation = Address & { dialect: Dialect };

export function dialectForProvider(provider: string): Dialect {
  const dialect = dialects.find((other) => other.provider === provider || other.address.names.includes(provider));
  if (dialect) return dialect;
  const supported = joinAnd(dialects.map((other) => `"${other.provider}"`));
  throw new SetupError(`The schema's provider is "${provider}". Joinery works with ${supported}.`);
}

/** Parses a database URL and picks the dialect by its scheme. A relative file path is resolved against `base`. */
export function parseDatabaseUrl(url: string, base = process.cwd()): DatabaseLocation {
  const scheme = /^([a-z][a-z\d+]+):/i.exec(url)?.[1]?.toLowerCase();
  const dialect = dialects.find(({ address }) => scheme === undefined || address.names.includes(scheme));
  if (dialect) return { ...dialect.address.parse(url, base), dialect };
  const supported = joinOr(dialects.map(({ address, title }) => `${address.example} for ${title}`));
  throw new SetupError(`Joinery cannot open a "${scheme ?? ''}:" database. Give ${supported}.`);
}
