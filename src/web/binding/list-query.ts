// Binds the query of a list: ?q=nurse&sort=-Title&page=2&EmployerId=3&JobTags=1&JobTags=2&JobTags.match=all

import { toEndOfDay } from '../../model/fields/date-time.js';
import { InvalidValue } from '../../model/fields/field-type.js';
import { parseKey, type Key, type Row } from '../../model/fields/keys.js';
import { fieldTypes, fieldTypeOf } from '../../model/fields/registry.js';
import { isListable } from '../../model/fields/form-texts.js';
import type { Rights } from '../../model/policies/rights.js';
import type { Field, Input, Link, Model, Reference } from '../../model/schema/description.js';
import { toFormName } from '../../model/schema/inputs.js';
import type { ListCriteria } from '../../store/read/records.js';
import type { CountedRelation } from '../../store/sql/counts.js';
import type { Filter, ValueFilter } from '../../store/sql/filters.js';
import type { Sort } from '../../store/sql/order.js';
import { distinct } from '../../util/collections.js';
import { filterablesOf, isTooDeep, type Filterable } from './filterables.js';
import { parsePageNumber, searchText, type PostedForm } from './posted-form.js';

export interface ListQuery extends ListCriteria {
  page: number;
  size: number;
  /** The names of the columns, where the person has chosen any. */
  columns: string[];
  /** The records that were ticked on other pages. Only a browser without JavaScript sends them. */
  ticked: Key[];
  /** Filters that could not be read. A list with any shows no records, rather than the wrong ones. */
  errors: string[];
}

export const MATCHES = ['any', 'all', 'none'] as const;
/** `?deleted=1` lists the soft-deleted records. */
export const DELETED = 'deleted';

/** Opens the panel of filters, as a search among one filter's choices also does. */
export const OPEN_FILTERS = '_open';
export const TICKED = '_ticked';

/** The parameters that say how records are shown, and not which records. */
export const LAYOUT_PARAMETERS = ['columns', 'size'];
export const PAGE_SIZES = [25, 50, 100, 250];

const MAX_CHOICES = 100;

/** The name of a count in `sort` and in `columns`: `Albums`, or for links `JobTags.count`. */
export function countName(counted: CountedRelation): string {
  return 'join' in counted ? `${counted.formName}.count` : toFormName(counted.back.name, counted.target.inputs);
}

export function countablesOf(model: Model, rights: Rights): CountedRelation[] {
  return [...rights.linksOf(model), ...rights.childrenOf(model).filter(({ back }) => back.list)];
}

export function bindListQuery(query: PostedForm, model: Model, rights: Rights): ListQuery {
  const errors = query.entries().some(([name]) => isTooDeep(name)) ? ['It goes through too many relations.'] : [];
  const filtersOf = (filterable: Filterable): Filter[] => {
    try {
      if ('link' in filterable) return linkFiltersOf(query, filterable, filtersOf);
      const { name, input, beyond } = filterable;
      return [...valueFiltersOf(query, name, input), ...through(input.reference, beyond.flatMap(filtersOf))];
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      errors.push(`${filterable.title} ${error.message}.`);
      return [];
    }
  };
  const columns = query.all('columns').flatMap((names) => names.split(','));
  const size = Number(query.all('size').at(-1));
  return {
    search: searchText(query.all('q').at(-1)),
    filters: filterablesOf(model, rights, query).flatMap(filtersOf),
    sort: sortOf(query.all('sort').at(-1) ?? '', model, rights),
    deleted: model.softDelete !== undefined && query.all(DELETED).at(-1) === '1',
    page: parsePageNumber(query.all('page').at(-1)),
    size: Number.isInteger(size) && size > 0 ? Math.min(size, Math.max(...PAGE_SIZES)) : Math.min(...PAGE_SIZES),
    columns: distinct(columns.map((name) => name.trim())).filter(Boolean),
    ticked: distinct(query.all(TICKED)).filter((key) => parseKey(model.key, key)),
    errors,
  };
}

function sortOf(text: string, model: Model, rights: Rights): Sort | undefined {
  const name = text.replace(/^-/, '');
  const by =
    rights.inputsOf(model).find((input) => input.name === name && isListable(input)) ??
    countablesOf(model, rights).find((counted) => [name, `${name}.count`].includes(countName(counted)));
  return by && { by, descending: name !== text };
}

type LinkFilterable = Extract<Filterable, { link: Link }>;
type ReadFilters = (filterable: Filterable) => Filter[];

/** Applies `filters` to the record that a foreign key points at. */
function through(reference: Reference | undefined, filters: Filter[]): Filter[] {
  return reference && filters.length > 0 ? [{ test: 'through', reference, filters }] : [];
}

function linkFiltersOf(query: PostedForm, filterable: LinkFilterable, read: ReadFilters): Filter[] {
  const { name, link, beyond } = filterable;
  const targets = parseKeys(filterValues(query, name), link.far.targetFields);
  const payload = [...filterable.payload.flatMap(read), ...through(link.far, beyond.flatMap(read))];
  const test = MATCHES.find((match) => match === query.all(`${name}.match`).at(-1)) ?? 'any';
  return targets.length > 0 || payload.length > 0 || test === 'none' ? [{ test, link, targets, payload }] : [];
}

function valueFiltersOf(query: PostedForm, name: string, input: Input): ValueFilter[] {
  const texts = filterValues(query, name);
  if (input.reference) return texts.length > 0 ? [{ test: 'among', input, rows: parseKeys(texts, input.fields) }] : [];

  const [field] = input.fields;
  const type = fieldTypeOf(field);
  if (type.filter === 'text') return texts.map((text) => ({ test: 'contains', input, text: searchText(text) }));
  const valueAt = (end: string, text: string): unknown =>
    type.parse(end === 'to' && type === fieldTypes.dateTime ? toEndOfDay(text) : text, field);
  const rows = texts.map((text) => ({ [field.name]: type.parse(text, field) }));
  const [from = [], to = []] = (type.filter === 'range' ? ['from', 'to'] : []).map((end) =>
    filterValues(query, `${name}.${end}`).map((text) => valueAt(end, text)),
  );
  // Both bounds go into one filter, so that the database reads an index only between them.
  const bounds = Array.from({ length: Math.max(from.length, to.length) }, (_, index): ValueFilter => ({
    test: 'range',
    input,
    from: from[index],
    to: to[index],
  }));
  return rows.length > 0 ? [{ test: 'among', input, rows }, ...bounds] : bounds;
}

/** The values of a filter, without the blanks that the filter form posts for its unused controls. */
function filterValues(query: PostedForm, name: string): string[] {
  const texts = query.all(name).filter((text) => text !== '');
  if (texts.length > MAX_CHOICES) throw new InvalidValue(`can be filtered by at most ${MAX_CHOICES} values at once`);
  return texts;
}

function parseKeys(texts: string[], fields: readonly Field[]): Row[] {
  return texts.map((text) => {
    const row = parseKey(fields, text);
    if (!row) throw new InvalidValue('is not among the choices');
    return row;
  });
}
