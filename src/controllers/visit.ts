import { explainingRejections } from '../store/write/rejections.js';
import type { Request, Response } from 'express';
import { PostedForm } from '../binding/posted-form.js';
import { Helpers } from '../rendering/helpers.js';
import type { Model, Schema } from '../schema/description.js';
import type { Work } from '../store/database.js';
import type { Rights } from '../store/rights.js';
import { Writer } from '../store/write/writer.js';
import type { Context } from '../view-models/context.js';
import { navigationOf } from '../view-models/navigation.js';
import { Urls } from '../view-models/urls.js';
import { setFlash, takeFlash } from './flash.js';
import type { Site } from './site.js';

export interface PageOptions {
  title: string;
  status?: number;
  /** The model that the page is about, for the navigation to mark. */
  model?: Model;
}

/** One request, once it is known who is asking and what they may do. */
export class Visit implements Context {
  readonly schema: Schema;
  readonly urls: Urls;
  readonly query: PostedForm;

  constructor(
    readonly site: Site,
    readonly request: Request,
    readonly response: Response,
    readonly rights: Rights,
    readonly csrfToken: string,
    /** Empty for a GET. */
    readonly form: PostedForm,
  ) {
    this.schema = site.schema;
    this.urls = new Urls(request.baseUrl);
    // Not `request.query`, whose shape depends on the host app's settings.
    this.query = new PostedForm(new URLSearchParams(/\?.*/s.exec(request.url)?.[0]));
  }

  read<T>(work: Work<T>): Promise<T> {
    return this.site.database.read(this.rights, work);
  }

  write<T>(work: (writer: Writer) => Promise<T>): Promise<T> {
    return explainingRejections(undefined, {}, () =>
      this.site.database.write(this.rights, (db) => work(new Writer(db))),
    );
  }

  /** Sends a view within the layout. Every view gets `ui`, `urls` and `csrfToken` beside its own locals. */
  render(view: string, locals: object, page: PageOptions): void {
    const { site, request, response, urls, csrfToken } = this;
    const ui = new Helpers(site.templates);
    const body = ui.partial(view, { ...locals, urls, csrfToken });
    const html = ui.partial('layout', {
      body,
      urls,
      csrfToken,
      title: page.title,
      siteTitle: site.title,
      navigation: navigationOf(this, site.home, page.model),
      message: request.method === 'GET' ? takeFlash(request, response) : undefined,
    });
    response
      .status(page.status ?? 200)
      .type('html')
      .end(html);
  }

  /** After a change, so that reloading the next page repeats nothing. */
  redirect(href: string, message?: string): void {
    if (message) setFlash(this.request, this.response, message);
    this.response.status(303).location(href).end();
  }
}
