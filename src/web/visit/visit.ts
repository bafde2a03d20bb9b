import { randomUUID } from 'node:crypto';
import type { Request, Response } from 'express';
import { columnsFor, type ComputedColumn } from '../../model/computed-columns.js';
import type { Key } from '../../model/fields/keys.js';
import type { Asker } from '../../model/policies/client-types.js';
import { NO_RIGHTS, type Rights } from '../../model/policies/rights.js';
import type { Link, Model, Schema } from '../../model/schema/description.js';
import { actionsFor, type OfferedAction } from '../../operations/bulk/app-actions.js';
import type { Editable } from '../../operations/drafts/draft.js';
import { editableOf } from '../../operations/drafts/editable.js';
import { FORM_ID } from '../../operations/drafts/field-names.js';
import { HookCalls } from '../../operations/hooks.js';
import type { Work } from '../../store/database.js';
import { Job } from '../../store/job.js';
import { Session } from '../../store/session.js';
import { CommitUnconfirmed } from '../../store/unconfirmed.js';
import { commit, dryRun, type AfterDryRun, type WriteWork } from '../../store/write/commit.js';
import { PostedForm } from '../binding/posted-form.js';
import { withoutSecrets } from '../binding/secrets.js';
import { Helpers } from '../rendering/helpers.js';
import type { ViewContext } from '../view-models/context.js';
import { withheldWarning } from '../view-models/messages.js';
import { navigationOf } from '../view-models/navigation.js';
import type { Note } from '../view-models/twins.js';
import { Urls } from '../view-models/urls.js';
import { setFlash, takeFlash } from './flash.js';
import { rememberedPlace } from './list-memory.js';
import { receiptIn, withReceipt } from './receipts.js';
import type { Site } from './site.js';
import { STRANGER, type Visitor } from './visitor.js';

export interface PageOptions {
  title: string;
  status?: number;
  /** The model that the page is about, for the navigation to mark. */
  model?: Model;
  /** What the search across all models is to hold. */
  search?: string;
}

/** One request: who is asking, what they may do and what they sent. */
export class Visit implements ViewContext {
  readonly urls: Urls;
  readonly query: PostedForm;

  // These are filled in as the request passes its checks. An error page makes do with what is known by then.
  visitor: Visitor = STRANGER;
  rights: Rights = NO_RIGHTS;
  /** The secret behind the CSRF token, which tells one browser from another. No page may hold it. */
  browser = '';
  csrfToken = '';
  /** Empty for a GET. */
  form = new PostedForm([]);

  /** The history's id for what this request has written. */
  lastChange: number | undefined;
  /** The models of which a client extension has kept rows from this page. */
  private readonly withheld = new Set<Model>();
  /** One for all its reads, so that many short ones give way as one long one does. */
  private reading: Job | undefined;

  constructor(
    public site: Site,
    readonly request: Request,
    readonly response: Response,
  ) {
    this.urls = new Urls(request.baseUrl);
    // Not `request.query`, whose shape depends on the host app's settings.
    this.query = new PostedForm(new URLSearchParams(/\?.*/s.exec(request.url)?.[0]));
  }

  get schema(): Schema {
    return this.site.schema;
  }

  /** What an app's own functions are told. An account's password hash is none of their business. */
  get asker(): Asker {
    const {
      request,
      visitor: { account },
    } = this;
    return { request, account: account && { id: account.id, name: account.name, role: account.role } };
  }

  /** The posted form, as far as it may be put on a page again. */
  get keptForm(): PostedForm {
    return withoutSecrets(this.schema, this.form);
  }

  actionsOf(model: Model): Promise<OfferedAction[]> {
    return actionsFor(this.site.actions, model, this.asker, this.rights);
  }

  columnsOf(model: Model): Promise<ComputedColumn[]> {
    return columnsFor(this.site.columns, model, this.asker, this.site.report);
  }

  editable(model: Model, key: Key | undefined): Editable {
    return editableOf(this.rights, model, key, (other) => this.site.editableParts(other));
  }

  /** The many-to-many relations whose links may be changed on existing records. */
  changeableLinks(model: Model): Link[] {
    return this.rights.can(model, 'edit')
      ? [...this.editable(model, '').links.keys()].filter(({ children }) => !children)
      : [];
  }

  listHref(model: Model): string {
    return this.urls.list(model, rememberedPlace(this.request, model));
  }

  hasOwnView(model: Model, view: string): boolean {
    return this.site.templates.forModel(model.name, view) !== `crud/${view}`;
  }

  read<T>(work: Work<T>): Promise<T> {
    return this.site.database.read(
      this.rights,
      (db) => work(db).finally(() => this.noteWithheld(db)),
      (this.reading ??= new Job()),
    );
  }

  /** One transaction, recorded in the history under the visitor's name. */
  async write<T>(work: WriteWork<T>): Promise<T> {
    const { database, hooks, report } = this.site;
    const calls = new HookCalls(hooks, this.asker, false);
    // A receipt stands for one change, and a request may make several.
    const receipted = withReceipt(this.lastChange === undefined ? receiptIn(this.form) : undefined, work);
    try {
      const who = await this.visitor.name();
      const { result, change } = await this.asJob((job) =>
        commit(database, this.rights, who, receipted, { watching: calls.watching, job }),
      );
      this.lastChange = change;
      await calls.afterCommit(report);
      return result;
    } catch (error) {
      // Only this process has what the hook is to be told, wherever the form is sent next.
      if (error instanceof CommitUnconfirmed)
        void error.turnsUp?.then((isSaved) => (isSaved ? calls.afterCommit(report) : undefined));
      throw error;
    }
  }

  /** Like `write`, but nothing stays. */
  rehearse<T>(work: WriteWork<T>, sequel?: AfterDryRun): Promise<T> {
    const { watching } = new HookCalls(this.site.hooks, this.asker, true);
    return this.asJob((job) => {
      // Nobody would see the preview. A save, though, goes on without its browser.
      this.response.once('close', () => job.cancel());
      return dryRun(this.site.database, this.rights, work, { watching, job }, sequel);
    });
  }

  private asJob<T>(work: (job: Job) => Promise<T>): Promise<T> {
    const { site, browser, form, request } = this;
    return site.jobs.run({ browser, form: form.one(FORM_ID) ?? request.baseUrl + request.path }, work);
  }

  private noteWithheld({ withheld }: Session): void {
    for (const model of withheld) {
      this.withheld.add(model);
      this.site.noteWithheld(model);
    }
  }

  /** Sends a view within the layout. Every view gets `ui`, `urls`, `csrfToken` and `formTokens`. */
  render(view: string, locals: object, page: PageOptions): void {
    const html = this.htmlOf(view, locals, page);
    this.response
      .status(page.status ?? 200)
      .type('html')
      .end(html);
  }

  /** The same page, for sending in some other way. */
  htmlOf(view: string, locals: object, page: PageOptions): string {
    const { site, request, response, urls, csrfToken, visitor } = this;
    const ui = new Helpers(site.templates);
    const formTokens = [
      { name: '_csrf', value: csrfToken },
      { name: FORM_ID, value: randomUUID() },
    ];
    const body = ui.partial(view, { ...locals, urls, csrfToken, formTokens });
    return ui.partial('layout', {
      body,
      urls,
      csrfToken,
      visitor: { kind: visitor.kind, name: visitor.account?.name, role: visitor.account?.role },
      title: page.title,
      siteTitle: site.title,
      brand: site.brand,
      search: page.search,
      navigation: navigationOf(this, site.home, page.model),
      warning: withheldWarning([...this.withheld].filter((model) => this.rights.canRead(model))),
      message: request.method === 'GET' ? takeFlash(request, response) : undefined,
    });
  }

  /** After a change, so that reloading the next page repeats nothing. */
  redirect(href: string, message?: string, note?: Note): void {
    if (message) setFlash(this.request, this.response, { text: message, change: this.lastChange, note });
    this.response.status(303).location(href).end();
  }
}
