import { LAYOUT_PARAMETERS } from '../../binding/list-query.js';
import { PostedForm } from '../../binding/posted-form.js';
import { queryString } from '../urls.js';

/** The address of a list as it is now, from which its links differ in one thing each. All lead to page 1. */
export class ListAddress {
  readonly entries: [string, string][];

  constructor(
    readonly path: string,
    readonly parameters: PostedForm,
  ) {
    this.entries = parameters
      .entries()
      .filter(([name, value]) => value !== '' && name !== 'page' && !name.startsWith('_'));
  }

  get href(): string {
    return this.path + queryString(this.withPage);
  }

  get withPage(): [string, string][] {
    return [...this.entries, ...this.parameters.all('page').map((value): [string, string] => ['page', value])];
  }

  /** The search and the filters, without what says how the records are shown. */
  get criteria(): [string, string][] {
    return this.without('sort', ...LAYOUT_PARAMETERS).entries;
  }

  with(name: string, value: string): ListAddress {
    return new ListAddress(this.path, new PostedForm([...this.without(name).entries, [name, value]]));
  }

  without(...names: string[]): ListAddress {
    return this.keeping((name) => !names.includes(name));
  }

  keeping(isKept: (name: string) => boolean): ListAddress {
    return new ListAddress(this.path, new PostedForm(this.entries.filter(([name]) => isKept(name))));
  }
}
