import { PolicyResolver } from '../../model/policies/policy-resolver.js';
import type { Model } from '../../model/schema/description.js';
import { getListColumn, getModel } from '../../model/schema/lookup.js';
import type { Accounts } from '../../operations/accounts/accounts.js';
import type { SignIns } from '../../operations/accounts/sign-ins.js';
import { byModel, createApplication, type Application } from '../../operations/application.js';
import { RunningJobs } from '../../operations/running-jobs.js';
import type { Database } from '../../store/database.js';
import { ModelController } from '../controllers/model-controller.js';
import { type Logger, createFailureReporter } from '../middleware/log.js';
import type { SiteOptions } from '../options.js';
import type { Brand } from '../rendering/brand.js';
import { Templates } from '../rendering/templates.js';
import { warnOfWithheldRows } from '../warnings.js';

/** What all requests to one app share: the application, and what its pages need besides. */
export interface Site extends Application {
  title: string;
  brand: Brand;
  /** The model whose list is the home page. */
  home: Model | undefined;
  templates: Templates;
  jobs: RunningJobs;
  policies: PolicyResolver;
  /** Logs, once for each model, that a client extension hides some of its rows. */
  noteWithheld(model: Model): void;
  /** Joinery's own accounts. Set where it runs standalone, and the schema has the models for them. */
  team?: Team;
}

export interface Team {
  accounts: Accounts;
  signIns: SignIns;
}

/** A site with the controllers that its routes lead to. */
export interface RoutedSite extends Site {
  controllerFor(model: Model): ModelController;
}

export function siteFrom(options: SiteOptions, brand: Brand, logger: Logger, database: Database): RoutedSite {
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
    policies: new PolicyResolver(schema, options.policies),
    noteWithheld(model) {
      if (!withheld.has(model)) warnOfWithheldRows(logger, model);
      withheld.add(model);
    },
    controllerFor: (model) => controllers.get(model) ?? genericController,
  };
}
