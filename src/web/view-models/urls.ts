import { keyInPath, keyOf, type Key, type Row } from '../../model/fields/keys.js';
import type { Link, Model, Reference } from '../../model/schema/description.js';
import { mergeNames } from '../binding/merge-form.js';
import { publicVersion } from './public-files.js';

export type Query = Iterable<readonly [string, string]> | Record<string, string>;

/** Every address that a page links to, under whatever path the app is mounted. */
export class Urls {
  constructor(readonly base: string) {}

  home(): string {
    return `${this.base}/`;
  }

  /** One of Joinery's own pages: `own('health')` is `/_health`. */
  own(path: string, query?: Query): string {
    return `${this.base}/_${path}${queryString(query)}`;
  }

  /** One of Joinery's styles, scripts and images, at an address that a browser need not ask for twice. */
  asset(path: string): string {
    return this.own(`assets/v${publicVersion()}/${path}`);
  }

  list(model: Model, query?: Query): string {
    return `${this.base}/${model.name}${queryString(query)}`;
  }

  create(model: Model, query?: Query): string {
    return `${this.list(model)}/Create${queryString(query)}`;
  }

  details(model: Model, key: Key, query?: Query): string {
    return `${this.list(model)}/Details/${keyInPath(key)}${queryString(query)}`;
  }

  edit(model: Model, key: Key, query?: Query): string {
    return `${this.list(model)}/Edit/${keyInPath(key)}${queryString(query)}`;
  }

  /** `/Tech/Export`, or for one of its relations `/Tech/Matrix/TechsLocations`. */
  tool(name: 'Matrix' | 'Bulk' | 'Duplicates' | 'Import' | 'Export', model: Model, link?: Link, query?: Query): string {
    return `${this.list(model)}/${name}${link ? `/${link.formName}` : ''}${queryString(query)}`;
  }

  /** `more` is the rest of the query. */
  merge(model: Model, keys: Key[], ...more: [string, string][]): string {
    return `${this.list(model)}/Merge${queryString([...keys.map((key) => [mergeNames.keys, key] as const), ...more])}`;
  }

  history(model: Model, key: Key): string {
    return `${this.list(model)}/History/${keyInPath(key)}`;
  }

  change(id: number): string {
    return this.own(`history/${id}`);
  }

  delete(model: Model, key: Key): string {
    return `${this.list(model)}/Delete/${keyInPath(key)}`;
  }
}

export function queryString(query?: Query): string {
  if (!query) return '';
  const entries = Symbol.iterator in query ? [...query] : Object.entries(query);
  const text = new URLSearchParams(entries.map(([name, value]): [string, string] => [name, value])).toString();
  return text && `?${text}`;
}

/** The query that filters a list to a record's children, and that starts a new one. */
export function pointingHere(reference: Reference, parent: Row): Query | undefined {
  const input = reference.model.inputs.find((candidate) => candidate.reference === reference);
  return input && { [input.name]: keyOf(reference.targetFields, parent) };
}
