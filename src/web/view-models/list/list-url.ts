import { LAYOUT_PARAMETERS } from '../../binding/list-query.js';
import { PostedForm } from '../../binding/posted-form.js';
import { queryString } from '../urls.js';

/** A list's current URL, from which the page's links are derived. A derived URL starts again at page 1. */
export class ListUrl {
  /** The query parameters, without the page number, empty values and commands (names that start with "_"). */
  readonly entries: [string, string][];

  constructor(
    readonly path: string,
    readonly parameters: PostedForm,
  ) {
    const all = parameters.entries();
    this.entries = all.filter(([name, value]) => value !== '' && name !== 'page' && !name.startsWith('_'));
  }

  get href(): string {
    return this.path + queryString(this.entriesWithPage);
  }

  get entriesWithPage(): [string, string][] {
    return [...this.entries, ...this.parameters.all('page').map((value): [string, string] => ['page', value])];
  }

  /** Only the search and the filters, without the sort order, columns and page size. */
  get criteria(): [string, string][] {
    return this.without('sort', ...LAYOUT_PARAMETERS).entries;
  }

  with(name: string, value: string): ListUrl {
    return new ListUrl(this.path, new PostedForm([...this.without(name).entries, [name, value]]));
  }

  without(...names: string[]): ListUrl {
    return this.filter((name) => !names.includes(name));
  }

  filter(isKept: (name: string) => boolean): ListUrl {
    return new ListUrl(this.path, new PostedForm(this.entries.filter(([name]) => isKept(name))));
  }
}
