import type { ContextRunner } from 'express-validator';
import { checkColumns, type Columns } from '../../model/computed-columns.js';
import { useFieldTypes } from '../../model/fields/registry.js';
import type { ReportFailure } from '../../model/policies/options.js';
import { SitePolicies } from '../../model/policies/site-policies.js';
import type { Model, Schema } from '../../model/schema/description.js';
import { columnNamed, modelNamed, partNamed } from '../../model/schema/lookup.js';
import type { Accounts } from '../../operations/accounts/accounts.js';
import type { SignIns } from '../../operations/accounts/sign-ins.js';
import { type Actions, checkActions } from '../../operations/bulk/app-actions.js';
import { checkHooks, type Hooks } from '../../operations/hooks.js';
import { RunningJobs } from '../../operations/running-jobs.js';
import type { Database } from '../../store/database.js';
import { SetupError } from '../../util/setup-error.js';
import { ModelController } from '../controllers/model-controller.js';
import { type Logger, reportTo } from '../middleware/log.js';
import type { SiteOptions } from '../options.js';
import type { Brand } from '../rendering/brand.js';
import { Templates } from '../rendering/templates.js';
import { warnOfWithheldRows } from '../warnings.js';
import { Submissions } from './recent-submissions.js';
import { SavedForms } from './saved-forms.js';

/** What all requests to one app share. */
export interface Site {
  title: string;
  brand: Brand;
  schema: Schema;
  /** The model whose list is the home page. */
  home: Model | undefined;
  database: Database;
  templates: Templates;
  submissions: Submissions;
  savedForms: SavedForms;
  jobs: RunningJobs;
  policies: SitePolicies;
  hooks: Hooks;
  actions: Actions;
  columns: Columns;
  /** Logs a failure in the app's own code. */
  report: ReportFailure;
  /** Logs, once for each model, that a client extension keeps rows back. */
  noteWithheld(model: Model): void;
  /** Set where Joinery runs on its own, and the schema has the models for accounts. */
  team?: Team;
  /** The parts of a model that its controller lets forms change, where it names any. */
  editableParts(model: Model): readonly string[] | undefined;
  rulesFor(model: Model): ContextRunner[];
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
  const { controllers = {}, rules = {}, hooks = {}, actions = {}, columns = {} } = options;
  const { schema } = database;
  useFieldTypes(schema, options.fieldTypes ?? []);

  const generic = new ModelController();
  const own = new Map(Object.entries(controllers).map(([name, controller]) => [modelNamed(schema, name), controller]));
  const ownRules = new Map(Object.entries(rules).map(([name, chains]) => [modelNamed(schema, name), chains]));
  for (const [model, controller] of own) {
    if (typeof controller === 'function')
      throw new SetupError(`controllers.${model.name} is a class. Pass an instance of it.`);
    for (const name of controller.listColumns ?? []) columnNamed(model, name);
    for (const name of controller.editable ?? []) partNamed(model, name);
  }
  checkHooks(hooks);
  checkActions(schema, actions);
  checkColumns(schema, columns);
  const withheld = new Set<Model>();

  return {
    title: options.title ?? 'Joinery',
    brand,
    schema,
    home: options.home === undefined ? undefined : modelNamed(schema, options.home),
    database,
    templates: new Templates([options.views ?? []].flat()),
    submissions: new Submissions(),
    savedForms: new SavedForms(),
    jobs: new RunningJobs(),
    policies: new SitePolicies(schema, options.policies),
    hooks,
    actions,
    columns,
    report: reportTo(logger),
    noteWithheld(model) {
      if (!withheld.has(model)) warnOfWithheldRows(logger, model);
      withheld.add(model);
    },
    controllerFor: (model) => own.get(model) ?? generic,
    editableParts: (model) => own.get(model)?.editable,
    // `checkSchema` gives a list of chains.
    rulesFor: (model) => [...(own.get(model)?.rules ?? []), ...(ownRules.get(model) ?? [])].flat(),
  };
}
