import { encodeKeyForUrl, keyOf, type Key, type Row } from '../../model/fields/keys.js';
import type { Link, Model, Reference } from '../../model/schema/description.js';
import { mergeNames } from '../binding/merge-form.js';
import { assetVersion } from './asset-files.js';

export type Query = Iterable<readonly [string, string]> | Record<string, string>;

/** Builds every URL that a page links to. `base` is the path at which Joinery is mounted. */
export class Urls {
  constructor(readonly base: string) {}

  home(): string {
    return `${this.base}/`;
  }

  /** A page that belongs to no model: `own('health')` is `/_health`. */
  own(path: string, query?: Query): string {
    return `${this.base}/_${path}${queryString(query)}`;
  }

  /** A stylesheet, script or image. The URL contains a version, so that browsers can cache the file forever. */
  asset(path: string): string {
    return this.own(`assets/v${assetVersion()}/${path}`);
  }

  list(model: Model, query?: Query): string {
    return `${this.base}/${model.name}${queryString(query)}`;
  }

  create(model: Model, query?: Query): string {
    return `${this.list(model)}/Create${queryString(query)}`;
  }

  details(model: Model, key: Key, query?: Query): string {
    return `${this.list(model)}/Details/${encodeKeyForUrl(key)}${queryString(query)}`;
  }

  edit(model: Model, key: Key, query?: Query): string {
    return `${this.list(model)}/Edit/${encodeKeyForUrl(key)}${queryString(query)}`;
  }

  /** A tool's page for a model, such as `/Tech/Export`, or for one of its relations: `/Tech/Matrix/TechsLocations`. */
  tool(name: 'Matrix' | 'Bulk' | 'Duplicates' | 'Import' | 'Export', model: Model, link?: Link, query?: Query): string {
    return `${this.list(model)}/${name}${link ? `/${link.formName}` : ''}${queryString(query)}`;
  }

  /** The page that merges the records with these keys. `more` holds further query parameters. */
  merge(model: Model, keys: Key[], ...more: [string, string][]): string {
    return `${this.list(model)}/Merge${queryString([...keys.map((key) => [mergeNames.keys, key] as const), ...more])}`;
  }

  history(model: Model, key: Key): string {
    return `${this.list(model)}/History/${encodeKeyForUrl(key)}`;
  }

  change(id: number): string {
    return this.own(`history/${id}`);
  }

  delete(model: Model, key: Key): string {
    return `${this.list(model)}/Delete/${encodeKeyForUrl(key)}`;
  }
}

export function queryString(query?: Query): string {
  if (!query) return '';
  const entries = Symbol.iterator in query ? [...query] : Object.entries(query);
  const text = new URLSearchParams(entries.map(([name, value]): [string, string] => [name, value])).toString();
  return text && `?${text}`;
}

/** The query that filters a list to the children of `parent`. On a Create page it preselects that parent. */
export function childrenQuery(reference: Reference, parent: Row): Query | undefined {
  const input = reference.model.inputs.find((candidate) => candidate.reference === reference);
  return input && { [input.name]: keyOf(reference.targetFields, parent) };
}
