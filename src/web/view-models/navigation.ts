import type { Model } from '../../model/schema/description.js';
import { groupBy } from '../../util/collections.js';
import type { ViewContext } from './context.js';

/** The menu of models that the sidebar and the "All records" page show. */
export interface Navigation {
  groups: { title: string; items: { title: string; href: string; current: boolean; isJoin: boolean }[] }[];
  /** Links to the pages that are about no single model: recent activity and the data map. */
  overviews: { title: string; href: string }[];
  /** Whether there are so many models that the menu gets a filter box. */
  searchable: boolean;
}

const SEARCHABLE_ABOVE = 20;

/** Groups come in schema order, with the home model's first. Within a group, join models come last. */
export function buildNavigation(context: ViewContext, home?: Model, current?: Model, search = ''): Navigation {
  const { schema, rights, urls } = context;
  const readable = schema.models.filter((model) => rights.canRead(model));
  const searchText = search.toLowerCase();
  const matching = readable.filter((model) =>
    `${model.pluralTitle} ${model.title} ${model.name}`.toLowerCase().includes(searchText),
  );
  const hasGroups = readable.some((model) => model.group);
  const groupTitleOf = (model: Model): string =>
    model.group ?? (hasGroups ? 'Other' : model.join ? 'Links' : 'Records');
  const groupRank = ([first]: Model[]): number =>
    first?.group ? (first.group === home?.group ? 0 : 1) : first?.join ? 3 : 2;
  const byTitle = (a: Model, b: Model): number => (a.group ? 0 : a.pluralTitle.localeCompare(b.pluralTitle));

  const groups = [...groupBy(matching, groupTitleOf)]
    .sort(([, a], [, b]) => groupRank(a) - groupRank(b))
    .map(([title, models]) => ({
      title,
      items: models
        .sort((a, b) => Number(!!a.join) - Number(!!b.join) || byTitle(a, b))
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
