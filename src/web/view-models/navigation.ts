import type { Model } from '../../model/schema/description.js';
import { groupBy } from '../../util/collections.js';
import type { ViewContext } from './context.js';

export interface Navigation {
  groups: { title: string; items: { title: string; href: string; current: boolean; isJoin: boolean }[] }[];
  /** Joinery's own pages. */
  overviews: { title: string; href: string }[];
  /** Whether there are too many models to take in at a glance. */
  searchable: boolean;
}

const SEARCHABLE_ABOVE = 20;

/** Areas come in schema order, with the home page's first. Within an area, joins come after what they link. */
export function navigationOf(
  { schema, rights, urls }: ViewContext,
  home?: Model,
  current?: Model,
  search = '',
): Navigation {
  const readable = schema.models.filter((model) => rights.canRead(model));
  const wanted = search.toLowerCase();
  const found = readable.filter((model) =>
    `${model.pluralTitle} ${model.title} ${model.name}`.toLowerCase().includes(wanted),
  );
  const hasAreas = readable.some((model) => model.group);
  const areaOf = (model: Model): string => model.group ?? (hasAreas ? 'Other' : model.join ? 'Links' : 'Records');
  const rank = ([first]: Model[]): number =>
    first?.group ? (first.group === home?.group ? 0 : 1) : first?.join ? 3 : 2;
  const byName = (a: Model, b: Model): number => (a.group ? 0 : a.pluralTitle.localeCompare(b.pluralTitle));

  const groups = [...groupBy(found, areaOf)]
    .sort(([, a], [, b]) => rank(a) - rank(b))
    .map(([title, models]) => ({
      title,
      items: models
        .sort((a, b) => Number(!!a.join) - Number(!!b.join) || byName(a, b))
        .map((model) => ({
          title: model.pluralTitle,
          href: urls.list(model),
          current: model === current,
          isJoin: !!model.join,
        })),
    }));
  const overviews = [
    ...(schema.ownModels ? [{ title: 'Recent activity', href: urls.own('history') }] : []),
    { title: 'Data map', href: urls.own('schema') },
  ];
  return { groups, overviews: readable.length > 0 ? overviews : [], searchable: readable.length > SEARCHABLE_ABOVE };
}
