import { asClient, delegateOf, hasExtensions, providerOf } from '../database/connections/prisma.js';
import { dialectForProvider } from '../database/dialects/index.js';
import { secretFieldNames } from '../model/policies/policy-resolver.js';
import { describeSchema } from '../model/schema/describe.js';
import { readSchemaFiles, toSchemaSource, type SchemaSource } from '../model/schema/source.js';
import { Database } from '../store/database.js';
import { openStore } from '../store/open.js';
import { SetupError } from '../util/setup-error.js';
import type { Logger } from './middleware/log.js';
import type { SiteOptions } from './options.js';
import { loadBrand } from './rendering/brand.js';
import { type RoutedSite, type Site, siteFrom } from './visit/site.js';
import { warnOfStrayRules, warnOfUnofferedSecrets } from './warnings.js';

/** The options are checked at once, but the database is not asked what it has until it is needed. */
export interface Sites {
  /** By the schema alone: enough for an error page. */
  asWritten: RoutedSite;
  /** With what the database has. After a failure, the next call tries again. */
  opened(): Promise<RoutedSite>;
}

/** Checks the options against the schema, so that a mistake stops the start instead of a request. */
export function sitesFrom(options: SiteOptions, logger: Logger, onOpened: (site: Site) => void): Sites {
  checkRequired(options);
  const { prisma } = options;
  const source = sourceOf(options);
  const brand = loadBrand(options);
  const secrets = secretFieldNames(options.policies);
  const asWritten = siteFrom(options, brand, logger, new Database(prisma, describeSchema(source, undefined, secrets)));
  warnOfStrayRules(logger, asWritten);
  warnOfUnofferedSecrets(logger, asWritten);
  const unknown = asWritten.schema.models.find(
    (model) => hasExtensions(prisma) && !delegateOf(asClient(prisma), model.name),
  );
  if (unknown)
    throw new SetupError(`The Prisma client has no model ${unknown.name}. Run "prisma generate", then start again.`);

  let opening: Promise<RoutedSite> | undefined;
  const open = async (): Promise<RoutedSite> => {
    try {
      const site = siteFrom(options, brand, logger, await openStore(prisma, source, secrets));
      onOpened(site);
      return site;
    } catch (error) {
      opening = undefined;
      throw error;
    }
  };
  return { asWritten, opened: () => (opening ??= open()) };
}

function checkRequired({ prisma, schema }: Partial<SiteOptions>): void {
  if (typeof prisma?.$transaction !== 'function') throw new SetupError('joinery() needs `prisma`: your Prisma client.');
  if (!schema) throw new SetupError('joinery() needs `schema`: the path of your Prisma schema.');
}

function sourceOf({ schema, prisma }: SiteOptions): SchemaSource {
  if (typeof schema !== 'string') return schema;
  const provider = providerOf(prisma);
  const files = /^\s*model\s+\w+\s*\{/m.test(schema)
    ? [{ path: 'schema.prisma', content: schema }]
    : readSchemaFiles(schema);
  return toSchemaSource(files, dialectForProvider(provider ?? toSchemaSource(files).provider).provider);
}
