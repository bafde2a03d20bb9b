import { visibleComputedColumns, type ComputedColumn } from '../model/computed-columns.js';
import type { Key } from '../model/fields/keys.js';
import type { Asker } from '../model/policies/client-types.js';
import type { Action } from '../model/policies/resolved-policy.js';
import type { Rights } from '../model/policies/rights.js';
import type { Link, Model } from '../model/schema/description.js';
import type { Work } from '../store/database.js';
import { Job } from '../store/job.js';
import { CommitUnconfirmed } from '../store/commit-unconfirmed.js';
import { commit, dryRun, type AfterDryRun, type Committed, type WriteWork } from '../store/write/commit.js';
import type { Application } from './application.js';
import { actionsFor, type OfferedAction } from './bulk/app-actions.js';
import type { Editable } from './drafts/draft.js';
import { editableOf } from './drafts/editable.js';
import { Forbidden } from './errors.js';
import { HookCalls } from './hooks.js';
import { runOnce, type Submission } from './idempotency.js';
import { withRuleCheck } from './validation/stored-rules.js';

/** Makes an operation's one transaction. */
type Write<T> = (work: WriteWork<T>) => Promise<Committed<T>>;

/** Whoever calls an operation: a person in a browser, or the command. */
export interface Caller {
  rights: Rights;
  /** What the app's own functions are told about the caller. */
  asker: Asker;
  /** What the history calls the caller. */
  name(): Promise<string> | string;
  /** The posted form that asks for the operation. Without one, each call is a new request. */
  submission?(): Submission;
  /** Runs a write as a job that the caller can watch and cancel. */
  runJob?<T>(work: (job: Job) => Promise<T>, isDryRun: boolean): Promise<T>;
  /** Is told of each model whose rows a client extension kept out of a read. */
  onWithheld?(model: Model): void;
}

/**
 * The first argument of every operation, and its only way to the database. Reads are limited to the caller's rights.
 * Writes also run the app's rules and hooks, and are recorded in the history, so no operation can forget one of these.
 */
export class OperationContext {
  readonly rights: Rights;
  /** The history's id for the last write. Missing where that changed nothing, or the schema keeps no history. */
  lastChange: number | undefined;
  /** All reads share one job, so that many short ones yield to other requests as one long one does. */
  private readonly readJob = new Job();

  constructor(
    readonly app: Application,
    readonly caller: Caller,
  ) {
    this.rights = caller.rights;
  }

  requireRight(model: Model, action: Action): void {
    if (!this.rights.can(model, action)) throw new Forbidden(this.rights.whyImpossible(model, action));
  }

  /** What the form of a record, or without a key the form of a new one, may change. */
  editable(model: Model, key: Key | undefined): Editable {
    return editableOf(this.rights, model, key, (other) => this.app.editableMembers(other));
  }

  /** The many-to-many relations whose links may be changed on existing records. */
  changeableLinks(model: Model): Link[] {
    if (!this.rights.can(model, 'edit')) return [];
    return [...this.editable(model, '').links.keys()].filter(({ children }) => !children);
  }

  actionsOf(model: Model): Promise<OfferedAction[]> {
    return actionsFor(this.app.actions, model, this.caller.asker, this.rights);
  }

  columnsOf(model: Model): Promise<ComputedColumn[]> {
    return visibleComputedColumns(this.app.columns, model, this.caller.asker, this.app.report);
  }

  read<T>(work: Work<T>): Promise<T> {
    const watched: Work<T> = (db) =>
      work(db).finally(() => db.withheld.forEach((model) => this.caller.onWithheld?.(model)));
    return this.app.database.read(this.rights, watched, this.readJob);
  }

  /**
   * Runs an operation unless the caller's form has run it before, and then gives that first result. The operation is
   * handed the function that makes its transaction, and its result must survive JSON. See idempotency.ts.
   */
  async once<T>(operation: (write: Write<T>) => Promise<Committed<T>>, { isRepeatable = false } = {}): Promise<T> {
    const { result, change } = await runOnce<T>(
      this.app,
      this.caller.submission?.(),
      (withKey) => operation((work) => this.write(withKey(work))),
      isRepeatable,
    );
    this.lastChange = change;
    return result;
  }

  /** One transaction, under the app's rules and hooks, and recorded in the history. */
  private async write<T>(work: WriteWork<T>): Promise<Committed<T>> {
    const { app, caller, rights } = this;
    const hooks = new HookCalls(app.hooks, caller.asker, false);
    const author = await caller.name();
    try {
      const committed = await this.runJob(false, (job) =>
        commit(app.database, rights, author, withRuleCheck(app, work), {
          createListener: hooks.createListener,
          job,
        }),
      );
      await hooks.afterCommit(app.report);
      return committed;
    } catch (error) {
      // Only this process has the changes to tell the hook, so it keeps watching for a commit that went unanswered.
      if (error instanceof CommitUnconfirmed)
        void error.confirmation?.then((isSaved) => (isSaved ? hooks.afterCommit(app.report) : undefined));
      throw error;
    }
  }

  /** Does all that `write` does, and then rolls it back. */
  dryRun<T>(work: WriteWork<T>, afterwards?: AfterDryRun): Promise<T> {
    const { app, caller, rights } = this;
    const { createListener } = new HookCalls(app.hooks, caller.asker, true);
    const checkedAfterwards: AfterDryRun | undefined =
      afterwards && ((change, write) => afterwards(change, (next) => write(withRuleCheck(app, next))));
    return this.runJob(true, (job) =>
      dryRun(app.database, rights, withRuleCheck(app, work), { createListener, job }, checkedAfterwards),
    );
  }

  private runJob<T>(isDryRun: boolean, work: (job: Job) => Promise<T>): Promise<T> {
    return this.caller.runJob?.(work, isDryRun) ?? work(new Job());
  }
}
