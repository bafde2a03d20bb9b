import type { ContextRunner } from 'express-validator';
import type { Columns } from '../../model/computed-columns.js';
import type { ReportFailure } from '../../model/policies/options.js';
import { SitePolicies } from '../../model/policies/site-policies.js';
import type { Model, Schema } from '../../model/schema/description.js';
import type { Accounts } from '../../operations/accounts/accounts.js';
import type { SignIns } from '../../operations/accounts/sign-ins.js';
import type { Actions } from '../../operations/bulk/app-actions.js';
import type { Hooks } from '../../operations/hooks.js';
import type { RunningJobs } from '../../operations/running-jobs.js';
import type { Database } from '../../store/database.js';
import type { Brand } from '../rendering/brand.js';
import type { Templates } from '../rendering/templates.js';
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
