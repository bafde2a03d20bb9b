import type { ComputedColumn } from '../../model/computed-columns.js';
import type { Key } from '../../model/fields/keys.js';
import type { Rights } from '../../model/policies/rights.js';
import type { Link, Model, Schema } from '../../model/schema/description.js';
import type { OfferedAction } from '../../operations/bulk/app-actions.js';
import type { Editable } from '../../operations/drafts/draft.js';
import type { Work } from '../../store/database.js';
import type { Urls } from './urls.js';

/** What the loaders of view models need of a request. `Visit` implements it. */
export interface ViewContext {
  readonly schema: Schema;
  readonly rights: Rights;
  readonly urls: Urls;
  readonly csrfToken: string;
  actionsOf(model: Model): Promise<OfferedAction[]>;
  columnsOf(model: Model): Promise<ComputedColumn[]>;
  /** What the form of a record, or without a key of a new one, may change. */
  editable(model: Model, key: Key | undefined): Editable;
  changeableLinks(model: Model): Link[];
  /** The address of the model's list, with the search, filters and page that the person last used. */
  listHref(model: Model): string;
  hasOwnView(model: Model, view: string): boolean;
  read<T>(work: Work<T>): Promise<T>;
}
