import type { DataSource } from '../database/connections/connect.js';
import { secretFieldNames } from '../model/policies/policy-resolver.js';
import { describeSchema } from '../model/schema/describe.js';
import { Database } from '../store/database.js';
import { openStore } from '../store/open.js';
import type { Logger } from './middleware/log.js';
import type { SiteOptions } from './options.js';
import { loadBrand } from './rendering/brand.js';
import { type RoutedSite, type Site, siteFrom } from './visit/site.js';
import { warnOfUnknownRulePaths, warnOfUnofferedSecrets } from './warnings.js';

/** An app's site before and after the database's catalogue is read, which happens only when a page needs it. */
export interface Sites {
  /** The site by the schema alone, which is enough for an error page. */
  fromSchema: RoutedSite;
  /** The site with what the database has. After a failure, the next call tries again. */
  opened(): Promise<RoutedSite>;
}

/** Checks the options against the schema, so that a mistake stops the start instead of a request. */
export function sitesFrom(
  options: SiteOptions,
  dataSource: DataSource,
  logger: Logger,
  onOpened: (site: Site) => void,
): Sites {
  const { connection, source } = dataSource;
  const brand = loadBrand(options);
  const secrets = secretFieldNames(options.policies);
  const fromSchema = siteFrom(
    options,
    brand,
    logger,
    new Database(connection, describeSchema(source, undefined, secrets)),
  );
  warnOfUnknownRulePaths(logger, fromSchema);
  warnOfUnofferedSecrets(logger, fromSchema);

  let opening: Promise<RoutedSite> | undefined;
  const open = async (): Promise<RoutedSite> => {
    try {
      const site = siteFrom(options, brand, logger, await openStore(dataSource, secrets));
      onOpened(site);
      return site;
    } catch (error) {
      opening = undefined;
      throw error;
    }
  };
  return { fromSchema, opened: () => (opening ??= open()) };
}
