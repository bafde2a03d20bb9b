import { PostedForm } from '../../binding/posted-form.js';
import { queryString } from '../urls.js';

/** The address of a list as it is now, from which its links differ in one thing each. All lead to page 1. */
export class ListAddress {
  readonly entries: [string, string][];

  constructor(
    readonly path: string,
    readonly parameters: PostedForm,
  ) {
    this.entries = parameters.entries().filter(([name, value]) => value !== '' && name !== 'page' && name !== '_open');
  }

  get href(): string {
    const page = this.parameters.all('page').map((value): [string, string] => ['page', value]);
    return this.path + queryString([...this.entries, ...page]);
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
