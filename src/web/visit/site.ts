import type { PolicyResolver } from '../../model/policies/policy-resolver.js';
import type { Model } from '../../model/schema/description.js';
import type { Accounts } from '../../operations/accounts/accounts.js';
import type { SignIns } from '../../operations/accounts/sign-ins.js';
import type { Application } from '../../operations/application.js';
import type { RunningJobs } from '../../operations/running-jobs.js';
import type { Brand } from '../rendering/brand.js';
import type { Templates } from '../rendering/templates.js';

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
