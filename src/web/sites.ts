import { asClient, delegateOf, hasExtensions, providerOf } from '../database/connections/prisma.js';
import { dialectOf } from '../database/dialects/index.js';
import { checkColumns } from '../model/computed-columns.js';
import { useFieldTypes } from '../model/fields/registry.js';
import { secretsOf, SitePolicies } from '../model/policies/site-policies.js';
import { describeSchema } from '../model/schema/describe.js';
import type { Model } from '../model/schema/description.js';
import { columnNamed, modelNamed, partNamed } from '../model/schema/lookup.js';
import { readSchemaFiles, schemaSource, type SchemaSource } from '../model/schema/source.js';
import { checkActions } from '../operations/bulk/app-actions.js';
import { checkHooks } from '../operations/hooks.js';
import { RunningJobs } from '../operations/running-jobs.js';
import { Database } from '../store/database.js';
import { openStore } from '../store/open.js';
import { SetupError } from '../util/setup-error.js';
import { ModelController } from './controllers/model-controller.js';
import { reportTo, type Logger } from './middleware/log.js';
import type { SiteOptions } from './options.js';
import { brandFrom, type Brand } from './rendering/brand.js';
import { Templates } from './rendering/templates.js';
import { Submissions } from './visit/recent-submissions.js';
import { SavedForms } from './visit/saved-forms.js';
import type { Site } from './visit/site.js';
import { warnOfStrayRules, warnOfUnofferedSecrets, warnOfWithheldRows } from './warnings.js';

/** A site with the controllers that its routes lead to. */
export interface RoutedSite extends Site {
  controllerFor(model: Model): ModelController;
}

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
  const brand = brandFrom(options);
  const secrets = secretsOf(options.policies);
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

function siteFrom(options: SiteOptions, brand: Brand, logger: Logger, database: Database): RoutedSite {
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
  return schemaSource(files, dialectOf(provider ?? schemaSource(files).provider).provider);
}
