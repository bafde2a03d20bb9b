// Holds a posted form or a query string, and parses the two values that most pages take: a search and a page number.

import { normalizeLineBreaks } from '../../model/fields/form-texts.js';
import { MalformedRequest } from '../../operations/errors.js';
import { addToGroup } from '../../util/collections.js';

export interface PostedFile {
  name: string;
  bytes: Buffer;
}

/** Posted values by name. Nothing is nested or converted here: the binder asks for the names that it knows. */
export class PostedForm {
  private readonly values = new Map<string, string[]>();

  constructor(
    fields: Iterable<readonly [name: string, value: string]>,
    readonly file?: PostedFile,
  ) {
    for (const [name, value] of fields) addToGroup(this.values, name, normalizeLineBreaks(value));
  }

  private add(name: string, values: string[]): void {
    for (const value of values) addToGroup(this.values, name, value);
  }

  has(name: string): boolean {
    return this.values.has(name);
  }

  all(name: string): string[] {
    return this.values.get(name) ?? [];
  }

  one(name: string): string | undefined {
    const values = this.values.get(name);
    if (values?.some((value) => value !== values[0]))
      throw new MalformedRequest(`The field ${name} was sent twice, with different values.`);
    return values?.[0];
  }

  /** Other frameworks send "false" beside a checkbox's "true", so any yes counts. */
  isTicked(name: string): boolean {
    return this.all(name).some((value) => /^(true|on|yes|1)$/i.test(value));
  }

  json(name: string): unknown {
    const text = this.one(name);
    try {
      return text === undefined ? undefined : JSON.parse(text);
    } catch {
      throw new MalformedRequest(`The field ${name} is damaged.`);
    }
  }

  /** The first value of each field that starts with `prefix`, by the rest of its name. */
  withPrefix(prefix: string): [string, string][] {
    return [...this.values.keys()]
      .filter((name) => name.startsWith(prefix))
      .map((name) => [name.slice(prefix.length), this.all(name)[0] ?? '']);
  }

  /** Each field with all its values, except for one field. */
  without(omitted: string): [string, string[]][] {
    return [...this.values].filter(([name]) => name !== omitted);
  }

  entries(): [string, string][] {
    return [...this.values].flatMap(([name, values]) => values.map((value): [string, string] => [name, value]));
  }

  /** The same form, with its field names respelled as in `known`. Letter case is ignored, but an exact match wins. */
  spelledAs(known: readonly string[]): PostedForm {
    const spell = speller(known);
    if ([...this.values.keys()].every((name) => (spell(name) ?? name) === name)) return this;
    const form = new PostedForm([]);
    for (const [name, values] of this.values) {
      const spelling = spell(name) ?? name;
      if (spelling === name || !this.has(spelling)) form.add(spelling, values);
    }
    return form;
  }

  /** The fields `prefix[index].member`, as one small form for each index, in the order posted. */
  rows(prefix: string, otherPrefixes: readonly string[]): Map<string, PostedForm> {
    const spell = speller([prefix, ...otherPrefixes]);
    const rows = new Map<string, PostedForm>();
    for (const [name, values] of this.values) {
      const [, postedPrefix = '', index = '', member = ''] = /^(\w+)\[([^\]]*)\]\.(\w+)$/.exec(name) ?? [];
      if (spell(postedPrefix) !== prefix) continue;
      const row = rows.get(index) ?? new PostedForm([]);
      row.add(member, values);
      rows.set(index, row);
    }
    return rows;
  }
}

function speller(known: readonly string[]): (name: string) => string | undefined {
  return (name) =>
    known.includes(name)
      ? name
      : known.find((other) => other.length === name.length && other.toLowerCase() === name.toLowerCase());
}

const MAX_SEARCH_LENGTH = 200;

/** Trims and shortens a typed search, and replaces null characters, which PostgreSQL refuses even in a search. */
export function searchText(typed = ''): string {
  // A character takes up to two UTF-16 units.
  const start = typed.slice(0, 2 * MAX_SEARCH_LENGTH).replaceAll('\0', '\uFFFD');
  return Array.from(start.trim()).slice(0, MAX_SEARCH_LENGTH).join('');
}

export function parsePageNumber(text: string | undefined): number {
  return /^[1-9]\d{0,8}$/.test(text ?? '') ? Number(text) : 1;
}
