// The address of a list: ?q=nurse&sort=-Title&page=2&EmployerId=3&JobTags=1&JobTags=2&JobTags.match=all

import { InvalidValue } from '../fields/field-type.js';
import { parseKey, type Row } from '../fields/keys.js';
import { typeOf } from '../fields/registry.js';
import { isListable } from '../fields/texts.js';
import type { Rights } from '../policies/rights.js';
import type { Field, Input, Link, Model } from '../schema/description.js';
import type { Criteria } from '../store/read/records.js';
import type { Filter, ValueFilter } from '../store/sql/filters.js';
import { searchText } from './bind.js';
import { pageNumber } from './commands.js';
import type { PostedForm } from './posted-form.js';

export interface ListQuery extends Criteria {
  page: number;
  /** Filters that could not be read. A list with any shows no records, rather than the wrong ones. */
  errors: string[];
}

export const MATCHES = ['any', 'all', 'none'] as const;
/** `?deleted=1` lists the soft-deleted records. */
export const DELETED = 'deleted';

const MAX_CHOICES = 100;

/** A link is filtered by what it says, not by where it stands in an order or which record it leads to. */
export function filterablePayload(link: Link, rights: Rights): Input[] {
  return rights
    .payloadOf(link)
    .filter((input) => isListable(input) && input !== link.position && input.reference !== link.far);
}

export function bindListQuery(query: PostedForm, model: Model, rights: Rights): ListQuery {
  const errors: string[] = [];
  const reading = <T>(title: string, read: () => T[]): T[] => {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      errors.push(`${title} ${error.message}.`);
      return [];
    }
  };
  const valueFilters = (inputs: Input[], prefix: string): ValueFilter[] =>
    inputs.flatMap((input) => reading(input.title, () => valueFiltersOf(query, prefix + input.name, input)));

  const inputs = rights.inputsOf(model).filter(isListable);
  const linkFilters = rights.linksOf(model).flatMap((link): Filter[] => {
    const targets = reading(link.title, () => keysOf(filledIn(query, link.formName), link.far.targetFields));
    const payload = valueFilters(filterablePayload(link, rights), `${link.formName}.`);
    const test = MATCHES.find((match) => match === query.all(`${link.formName}.match`).at(-1)) ?? 'any';
    return targets.length > 0 || payload.length > 0 || test === 'none' ? [{ test, link, targets, payload }] : [];
  });
  const [, minus, sortName] = /^(-?)(.*)$/.exec(query.all('sort').at(-1) ?? '') ?? [];
  const sorted = inputs.find((input) => input.name === sortName);

  return {
    search: searchText(query.all('q').at(-1)),
    filters: [...valueFilters(inputs, ''), ...linkFilters],
    sort: sorted && { input: sorted, descending: minus === '-' },
    deleted: model.softDelete !== undefined && query.all(DELETED).at(-1) === '1',
    page: pageNumber(query.all('page').at(-1)),
    errors,
  };
}

function valueFiltersOf(query: PostedForm, name: string, input: Input): ValueFilter[] {
  const texts = filledIn(query, name);
  if (input.reference) return texts.length > 0 ? [{ test: 'among', input, rows: keysOf(texts, input.fields) }] : [];

  const [field] = input.fields;
  const type = typeOf(field);
  if (type.filter === 'text') return texts.map((text) => ({ test: 'contains', input, text: searchText(text) }));
  const rows = texts.map((text) => ({ [field.name]: type.parse(text, field) }));
  const [from = [], to = []] = (type.filter === 'range' ? ['from', 'to'] : []).map((end) =>
    filledIn(query, `${name}.${end}`).map((text) => type.parse(text, field)),
  );
  // Both ends go together, so that an index is read only between them.
  const bounds = Array.from({ length: Math.max(from.length, to.length) }, (_, index): ValueFilter => ({
    test: 'range',
    input,
    from: from[index],
    to: to[index],
  }));
  return rows.length > 0 ? [{ test: 'among', input, rows }, ...bounds] : bounds;
}

/** An empty filter form posts every control, blank. */
function filledIn(query: PostedForm, name: string): string[] {
  const texts = query.all(name).filter((text) => text !== '');
  if (texts.length > MAX_CHOICES) throw new InvalidValue(`can be filtered by at most ${MAX_CHOICES} values at once`);
  return texts;
}

function keysOf(texts: string[], fields: readonly Field[]): Row[] {
  return texts.map((text) => {
    const row = parseKey(fields, text);
    if (!row) throw new InvalidValue('is not among the choices');
    return row;
  });
}
