// The filter panel of a list: which filters it offers, and which are active.

import type { Input, Model } from '../../../model/schema/description.js';
import { stateField } from '../../../operations/drafts/field-names.js';
import type { Session } from '../../../store/session.js';
import { mapSeries } from '../../../util/collections.js';
import { filterablesOf, type Filterable } from '../../binding/filterables.js';
import { DELETED, LAYOUT_PARAMETERS, OPEN_FILTERS } from '../../binding/list-query.js';
import type { ListUrl } from './list-url.js';
import { FilterControlLoader, type FilterControl } from './filter-controls.js';

export interface FilterPanel {
  groups: { title: string; controls: FilterControl[] }[];
  /** The active filters in words, each with the URL of the list without that filter. */
  active: { text: string; removeHref: string }[];
  /** The query parameters that are not filters, which the filter form repeats as hidden fields. */
  keeps: [string, string][];
  /** Whether the panel starts expanded, as it does while the person is searching in one of its pickers. */
  open: boolean;
  clearHref: string;
}

/** Each picker costs queries on every load of the list, so few are offered. Other filters still work by URL. */
const MAX_LINK_FILTERS = 6;
const MAX_GRANDPARENT_FILTERS = 4;

export async function loadFilterPanel(db: Session, model: Model, listUrl: ListUrl): Promise<FilterPanel> {
  const controls = new FilterControlLoader(db, listUrl);
  const filterables = chooseFilters(model, filterablesOf(model, db.viewer, listUrl.parameters), listUrl);
  const groups = await mapSeries(filterables, async (filterable) => ({
    title: filterable.title,
    controls: await controls.load(filterable),
  }));
  const unfiltered = listUrl.filter((name) => ['q', 'sort', DELETED, ...LAYOUT_PARAMETERS].includes(name));
  const isSearching = listUrl.parameters.withPrefix(stateField.search('')).some(([, text]) => text !== '');
  return {
    groups,
    active: groups.flatMap((group) => describeActive(group.controls, listUrl)),
    keeps: unfiltered.entries,
    open: isSearching || listUrl.parameters.has(OPEN_FILTERS),
    clearHref: unfiltered.href,
  };
}

/** Describes a list's search and filters, for a page that applies them but has no filter form. */
export async function describeCriteria(db: Session, model: Model, listUrl: ListUrl): Promise<string[]> {
  if (listUrl.entries.length === 0) return [];
  const { active } = await loadFilterPanel(db, model, listUrl);
  const search = listUrl.parameters.all('q').at(-1);
  return [...(search ? [`“${search}”`] : []), ...active.map(({ text }) => text)];
}

function describeActive(controls: FilterControl[], listUrl: ListUrl): FilterPanel['active'] {
  return controls
    .map((control) => ({ control, text: control.values.length > 0 ? control.inWords(control.values) : '' }))
    .filter(({ text }) => text)
    .map(({ control: { name }, text }) => ({ text, removeHref: listUrl.without(name, `${name}.match`).href }));
}

/** Chooses the filters to show: the model's fields and links, its grandparents, and any others that the URL uses. */
function chooseFilters(model: Model, direct: Filterable[], { entries }: ListUrl): Filterable[] {
  const targetOf = (other: Filterable): Model | undefined =>
    'input' in other ? other.input.reference?.target : undefined;
  const isForeignKey = (filterable: Filterable): boolean => targetOf(filterable) !== undefined;
  const isGeneratedId = (input: Input): boolean => model.key.includes(input.fields[0]) && input.editable === 'never';
  const parents = direct.map(targetOf);
  const grandparents = direct.filter(isForeignKey).flatMap(({ beyond }) => beyond.filter(isForeignKey));
  const defaults = [
    ...direct.filter((filterable) => 'input' in filterable && !isGeneratedId(filterable.input)),
    ...direct.filter((filterable) => 'link' in filterable).slice(0, MAX_LINK_FILTERS),
    ...grandparents.filter((other) => !parents.includes(targetOf(other))).slice(0, MAX_GRANDPARENT_FILTERS),
  ];
  const isInUrl = (filterable: Filterable): boolean =>
    entries.some(([name]) => name.replace(/\.(from|to|match)$/, '') === filterable.name) ||
    ('link' in filterable && filterable.payload.some(isInUrl));
  const withNested = (filterable: Filterable): Filterable[] => {
    const throughPayload = 'link' in filterable ? filterable.payload.flatMap(({ beyond }) => beyond) : [];
    return [filterable, ...[...filterable.beyond, ...throughPayload].flatMap(withNested)];
  };
  const shown = direct.flatMap(withNested).filter((filterable) => defaults.includes(filterable) || isInUrl(filterable));
  // Pickers are taller than other controls, so they come first, side by side.
  const hasPicker = (filterable: Filterable): boolean => 'link' in filterable || isForeignKey(filterable);
  return [...shown.filter(hasPicker), ...shown.filter((filterable) => !hasPicker(filterable))];
}
