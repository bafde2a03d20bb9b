import type { DataSource } from '../database/connections/connect.js';
import { PolicyResolver, secretFieldNames } from '../model/policies/policy-resolver.js';
import { describeSchema } from '../model/schema/describe.js';
import type { Model } from '../model/schema/description.js';
import { getListColumn, getModel } from '../model/schema/lookup.js';
import { byModel, createApplication } from '../operations/application.js';
import { RunningJobs } from '../operations/running-jobs.js';
import { Database } from '../store/database.js';
import { openStore } from '../store/open.js';
import { Pending } from '../util/pending.js';
import { ModelController } from './controllers/model-controller.js';
import { createFailureReporter, type Logger } from './middleware/log.js';
import type { SiteOptions } from './options.js';
import { loadBrand, type Brand } from './rendering/brand.js';
import { Templates } from './rendering/templates.js';
import type { Site } from './visit/site.js';
import { warnOfUnknownRulePaths, warnOfUnofferedSecrets, warnOfWithheldRows } from './warnings.js';

/** A site with the controllers that its routes lead to. */
export interface RoutedSite extends Site {
  controllerFor(model: Model): ModelController;
}

/** An app's site before and after the database's catalogue is read, which happens only when a page needs it. */
export interface Sites {
  /** The site by the schema alone, which is enough for an error page. */
  fromSchema: RoutedSite;
  /** The site with what the database has. After a failure, the next call tries again. */
  opened(): Promise<RoutedSite>;
  /** The posts that are being answered. */
  posts: Pending;
  /** Waits for those posts, with their `afterCommit`, and then closes the connection. */
  close: () => Promise<void>;
}

/** Checks the options against the schema, so that a mistake stops the start instead of a request. */
export function sitesFrom(
  options: SiteOptions,
  dataSource: DataSource,
  logger: Logger,
  onOpened: (site: Site) => void,
): Sites {
  const { connection, source, omitted } = dataSource;
  const brand = loadBrand(options);
  const secrets = secretFieldNames(options.policies);
  const schema = describeSchema(source, undefined, secrets);
  const fromSchema = createSite(options, brand, logger, new Database(connection, schema, omitted));
  warnOfUnknownRulePaths(logger, fromSchema);
  warnOfUnofferedSecrets(logger, fromSchema);

  let opening: Promise<RoutedSite> | undefined;
  const open = async (): Promise<RoutedSite> => {
    try {
      const site = createSite(options, brand, logger, await openStore(dataSource, secrets));
      onOpened(site);
      return site;
    } catch (error) {
      opening = undefined;
      throw error;
    }
  };
  const posts = new Pending();
  const close = (): Promise<void> => posts.settled().then(() => connection.close());
  return { fromSchema, opened: () => (opening ??= open()), posts, close };
}

function createSite(options: SiteOptions, brand: Brand, logger: Logger, database: Database): RoutedSite {
  const application = createApplication(options, database, createFailureReporter(logger));
  const { schema } = database;
  const genericController = new ModelController();
  const controllers = byModel(schema, options.controllers);
  for (const [model, { listColumns = [] }] of controllers) for (const name of listColumns) getListColumn(model, name);
  const withheld = new Set<Model>();

  return {
    ...application,
    title: options.title ?? 'Joinery',
    brand,
    home: options.home === undefined ? undefined : getModel(schema, options.home),
    templates: new Templates([options.views ?? []].flat()),
    jobs: new RunningJobs(),
    policies: new PolicyResolver(database, options.policies),
    noteWithheld(model) {
      if (!withheld.has(model)) warnOfWithheldRows(logger, model);
      withheld.add(model);
    },
    controllerFor: (model) => controllers.get(model) ?? genericController,
  };
}
