import type { Input, Model } from '../../../model/schema/description.js';
import { beside } from '../../../operations/drafts/field-names.js';
import type { Session } from '../../../store/session.js';
import { mapInTurn } from '../../../util/collections.js';
import { filterablesOf, type Filterable } from '../../binding/filterables.js';
import { DELETED, LAYOUT_PARAMETERS, OPEN_FILTERS } from '../../binding/list-query.js';
import type { ViewContext } from '../context.js';
import type { ListAddress } from './address.js';
import { FilterControls, type FilterControl } from './filter-controls.js';

export interface FilterPanel {
  groups: { title: string; controls: FilterControl[] }[];
  /** The filters in force, in words, each with the address of the list without it. */
  active: { text: string; removeHref: string }[];
  /** What the filter form must carry along. */
  keeps: [string, string][];
  /** Open while someone is searching one of its pickers. */
  open: boolean;
  clearHref: string;
}

/** Each picker costs queries, on a page that is mostly opened for its records. Others work through the address. */
const MAX_LINK_FILTERS = 6;
const MAX_FILTERS_THROUGH = 4;

export async function loadFilterPanel(
  context: ViewContext,
  db: Session,
  model: Model,
  address: ListAddress,
): Promise<FilterPanel> {
  const controls = new FilterControls(db, address);
  const groups = await mapInTurn(
    offered(model, filterablesOf(model, context.rights, address.parameters), address),
    async (filterable) => ({
      title: filterable.title,
      controls: await controls.for(filterable),
    }),
  );
  const unfiltered = address.keeping((name) => ['q', 'sort', DELETED, ...LAYOUT_PARAMETERS].includes(name));
  const isSearching = address.parameters.withPrefix(beside.search('')).some(([, text]) => text !== '');
  return {
    groups,
    active: activeAmong(
      groups.flatMap((group) => group.controls),
      address,
    ),
    keeps: unfiltered.entries,
    open: isSearching || address.parameters.has(OPEN_FILTERS),
    clearHref: unfiltered.href,
  };
}

/** For a page that keeps a list's search and filters, and has no form for them. */
export async function criteriaInWords(
  context: ViewContext,
  db: Session,
  model: Model,
  address: ListAddress,
): Promise<string[]> {
  if (address.entries.length === 0) return [];
  const { active } = await loadFilterPanel(context, db, model, address);
  return [
    ...address.parameters
      .all('q')
      .slice(-1)
      .filter(Boolean)
      .map((text) => `“${text}”`),
    ...active.map(({ text }) => text),
  ];
}

function activeAmong(controls: FilterControl[], address: ListAddress): FilterPanel['active'] {
  return controls
    .map((control) => ({ control, text: control.values.length > 0 ? control.inWords(control.values) : '' }))
    .filter(({ text }) => text)
    .map(({ control: { name }, text }) => ({ text, removeHref: address.without(name, `${name}.match`).href }));
}

/** The record's own values and links, the parents of its parents, and whatever else the address uses. */
function offered(model: Model, own: Filterable[], { entries }: ListAddress): Filterable[] {
  const isPicked = (filterable: Filterable): boolean => 'input' in filterable && !!filterable.input.reference;
  const isOwnId = (input: Input): boolean => model.key.includes(input.fields[0]) && input.editable === 'never';
  const parents = own.flatMap((filterable) =>
    'input' in filterable ? (filterable.input.reference?.target ?? []) : [],
  );
  const isNew = (other: Filterable): boolean =>
    'input' in other && !parents.some((parent) => parent === other.input.reference?.target);
  const usual = [
    ...own.filter((filterable) => 'input' in filterable && !isOwnId(filterable.input)),
    ...own.filter((filterable) => 'link' in filterable).slice(0, MAX_LINK_FILTERS),
    ...own
      .filter(isPicked)
      .flatMap(({ beyond }) => beyond.filter(isPicked).filter(isNew))
      .slice(0, MAX_FILTERS_THROUGH),
  ];
  const isUsed = (filterable: Filterable): boolean =>
    entries.some(([name]) => name.replace(/\.(from|to|match)$/, '') === filterable.name) ||
    ('link' in filterable && filterable.payload.some(isUsed));
  const withAllBeyond = (filterable: Filterable): Filterable[] => [
    filterable,
    ...[
      ...filterable.beyond,
      ...('link' in filterable ? filterable.payload.flatMap(({ beyond }) => beyond) : []),
    ].flatMap(withAllBeyond),
  ];
  const all = own.flatMap(withAllBeyond).filter((filterable) => usual.includes(filterable) || isUsed(filterable));
  // Pickers are tall, and look tidier side by side.
  const isTall = (filterable: Filterable): boolean => 'link' in filterable || isPicked(filterable);
  return [...all.filter(isTall), ...all.filter((filterable) => !isTall(filterable))];
}
