// What an app adds to its schema: rules, policies, hooks, actions and columns. The pages and the command share it.

import type { ContextRunner } from 'express-validator';
import { checkColumns, type Columns } from '../model/computed-columns.js';
import type { FieldType } from '../model/fields/field-type.js';
import { assignFieldTypes } from '../model/fields/registry.js';
import type { ReportFailure } from '../model/policies/app-callbacks.js';
import type { Model, Schema } from '../model/schema/description.js';
import { getModel, getMember } from '../model/schema/lookup.js';
import type { Database } from '../store/database.js';
import { SetupError } from '../util/setup-error.js';
import { checkActions, type Actions } from './bulk/app-actions.js';
import { checkHooks, type Hooks } from './hooks.js';
import { RecentSubmissions } from './idempotency.js';

export interface ApplicationOptions {
  /** Of a controller, only what holds beyond its own pages. */
  controllers?: Record<string, { rules: readonly ContextRunner[]; editable: readonly string[] | undefined }>;
  rules?: Record<string, ContextRunner[]>;
  fieldTypes?: FieldType[];
  hooks?: Hooks;
  actions?: Actions;
  columns?: Columns;
}

export interface Application {
  schema: Schema;
  database: Database;
  hooks: Hooks;
  actions: Actions;
  columns: Columns;
  submissions: RecentSubmissions;
  /** Logs a failure in the app's own code. */
  report: ReportFailure;
  /** The fields and relations that a model's controller lets people change. Missing where it allows all. */
  editableMembers(model: Model): readonly string[] | undefined;
  rulesFor(model: Model): ContextRunner[];
}

/** Checks the options against the schema, and throws a `SetupError` for a mistake in them. */
export function createApplication(options: ApplicationOptions, database: Database, report: ReportFailure): Application {
  const { hooks = {}, actions = {}, columns = {} } = options;
  const { schema } = database;
  assignFieldTypes(schema, options.fieldTypes ?? []);
  const controllers = byModel(schema, options.controllers);
  const rules = byModel(schema, options.rules);
  for (const [model, controller] of controllers) {
    if (typeof controller === 'function')
      throw new SetupError(`controllers.${model.name} is a class. Pass an instance of it.`);
    for (const name of controller.editable ?? []) getMember(model, name);
  }
  checkHooks(hooks);
  checkActions(schema, actions);
  checkColumns(schema, columns);
  return {
    schema,
    database,
    hooks,
    actions,
    columns,
    report,
    submissions: new RecentSubmissions(),
    editableMembers: (model) => controllers.get(model)?.editable,
    // The list is flattened because express-validator's `checkSchema` gives a list of chains.
    rulesFor: (model) => [...(controllers.get(model)?.rules ?? []), ...(rules.get(model) ?? [])].flat(),
  };
}

export function byModel<T>(schema: Schema, byName: Record<string, T> = {}): Map<Model, T> {
  return new Map(Object.entries(byName).map(([name, value]) => [getModel(schema, name), value]));
}
