import { randomUUID } from 'node:crypto';
import type { Request, Response } from 'express';
import type { ComputedColumn } from '../../model/computed-columns.js';
import type { Key } from '../../model/fields/keys.js';
import type { Asker } from '../../model/policies/client-types.js';
import { NO_RIGHTS, type Rights } from '../../model/policies/rights.js';
import type { Link, Model, Schema } from '../../model/schema/description.js';
import type { OfferedAction } from '../../operations/bulk/app-actions.js';
import { OperationContext } from '../../operations/context.js';
import type { Editable } from '../../operations/drafts/draft.js';
import { FORM_ID } from '../../operations/drafts/field-names.js';
import { NOT_DONE_AGAIN, type Submission } from '../../operations/idempotency.js';
import type { Work } from '../../store/database.js';
import type { Job } from '../../store/job.js';
import type { AfterDryRun, WriteWork } from '../../store/write/commit.js';
import { PostedForm } from '../binding/posted-form.js';
import { withoutSecrets } from '../binding/secrets.js';
import { bindSubmission } from '../binding/submission.js';
import { Helpers } from '../rendering/helpers.js';
import type { ViewContext } from '../view-models/context.js';
import { withheldRowsWarning } from '../view-models/messages.js';
import { buildNavigation } from '../view-models/navigation.js';
import type { Note } from '../view-models/similar-records.js';
import { Urls } from '../view-models/urls.js';
import { setFlash, takeFlash } from './flash.js';
import { rememberedPlace } from './list-memory.js';
import { PageError } from './page-error.js';
import type { Site } from './site.js';
import { ANONYMOUS, type Visitor } from './visitor.js';

export interface PageOptions {
  title: string;
  status?: number;
  /** The model that the page is about, for the navigation to mark. */
  model?: Model;
  /** The text in the masthead's search box. */
  search?: string;
}

/** One request as a controller sees it: who is asking, what they sent, and the ways to answer them. */
export class Visit implements ViewContext {
  readonly urls: Urls;
  readonly query: PostedForm;

  // These are filled in as the request passes its checks. An error page makes do with what is known by then.
  visitor: Visitor = ANONYMOUS;
  rights: Rights = NO_RIGHTS;
  /** The secret behind the CSRF token, which tells one browser from another. No page may hold it. */
  browser = '';
  csrfToken = '';
  /** Empty for a GET. */
  form = new PostedForm([]);

  /** The models of which a client extension has kept rows from this page. */
  private readonly withheld = new Set<Model>();
  private knownContext: OperationContext | undefined;
  private knownSubmission: Submission | undefined;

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

  /** The first argument of every operation. It is made on first use, by when the visitor's rights are known. */
  get context(): OperationContext {
    return (this.knownContext ??= new OperationContext(this.site, {
      rights: this.rights,
      asker: this.asker,
      name: () => this.visitor.name(),
      submission: () => this.submission,
      runJob: (work, isDryRun) => this.runJob(work, isDryRun),
      onWithheld: (model) => {
        this.withheld.add(model);
        this.site.noteWithheld(model);
      },
    }));
  }

  get submission(): Submission {
    return (this.knownSubmission ??= bindSubmission(this.form, this.request.url));
  }

  /** The history's id for what this request has written. */
  get lastChange(): number | undefined {
    return this.knownContext?.lastChange;
  }

  /** What an app's own functions are told. It leaves out the account's password hash. */
  get asker(): Asker {
    const { account } = this.visitor;
    return { request: this.request, account: account && { id: account.id, name: account.name, role: account.role } };
  }

  /** The posted form, as far as it may be put on a page again. */
  get keptForm(): PostedForm {
    return withoutSecrets(this.schema, this.form);
  }

  actionsOf(model: Model): Promise<OfferedAction[]> {
    return this.context.actionsOf(model);
  }

  columnsOf(model: Model): Promise<ComputedColumn[]> {
    return this.context.columnsOf(model);
  }

  editable(model: Model, key: Key | undefined): Editable {
    return this.context.editable(model, key);
  }

  changeableLinks(model: Model): Link[] {
    return this.context.changeableLinks(model);
  }

  listHref(model: Model): string {
    return this.urls.list(model, rememberedPlace(this.request, model));
  }

  hasOwnView(model: Model, view: string): boolean {
    return this.site.templates.forModel(model.name, view) !== `crud/${view}`;
  }

  read<T>(work: Work<T>): Promise<T> {
    return this.context.read(work);
  }

  /** For an app's own controller: one transaction, under the app's rules and hooks, and recorded in the history. */
  async write<T>(work: WriteWork<T>): Promise<T> {
    // The result may not survive JSON, so null is stored in its place, and a retry is told only that it was saved.
    const wrapped: WriteWork<{ value: T } | null> = async (writer) => ({
      value: await work(writer),
      toJSON: () => null,
    });
    const result = await this.context.once<{ value: T } | null>((write) => write(wrapped), { isRepeatable: true });
    if (!result) throw new PageError(409, 'Saved already', NOT_DONE_AGAIN);
    return result.value;
  }

  /** Like `write`, but rolled back. */
  rehearse<T>(work: WriteWork<T>, afterwards?: AfterDryRun): Promise<T> {
    return this.context.dryRun(work, afterwards);
  }

  private runJob<T>(work: (job: Job) => Promise<T>, isDryRun: boolean): Promise<T> {
    const { site, browser, form, request, response } = this;
    return site.jobs.run({ browser, form: form.one(FORM_ID) ?? request.baseUrl + request.path }, (job) => {
      // Nobody would see a preview once its browser has left. A save goes on without the browser.
      if (isDryRun) response.once('close', () => job.cancel());
      return work(job);
    });
  }

  /** Sends a view within the layout. Every view gets `ui`, `urls`, `csrfToken` and `formTokens`. */
  render(view: string, locals: object, page: PageOptions): void {
    const html = this.htmlOf(view, locals, page);
    this.response
      .status(page.status ?? 200)
      .type('html')
      .end(html);
  }

  /** The page that `render` would send. */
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
      navigation: buildNavigation(this, site.home, page.model),
      warning: withheldRowsWarning([...this.withheld].filter((model) => this.rights.canRead(model))),
      message: request.method === 'GET' ? takeFlash(request, response) : undefined,
    });
  }

  /** Ends a post, so that reloading the next page repeats nothing. That page shows the message. */
  redirect(href: string, message?: string, note?: Note): void {
    if (message)
      setFlash(this.request, this.response, { text: this.confirmation(message), change: this.lastChange, note });
    this.response.status(303).location(href).end();
  }

  /** The message for a finished operation, unless the operation was skipped because it had been done long before. */
  confirmation(message: string): string {
    return this.knownSubmission?.mentionsSkip ? NOT_DONE_AGAIN : message;
  }
}
