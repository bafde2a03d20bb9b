import { searchText } from '../binding/search-text.js';
import { navigationOf } from '../view-models/navigation.js';
import { omissionsFor } from '../view-models/omissions.js';
import { loadSearch } from '../view-models/search.js';
import type { Visit } from '../visit/visit.js';

/** GET / */
export function home(visit: Visit): void {
  const model = visit.site.home;
  if (model && visit.rights.canRead(model)) visit.response.redirect(visit.urls.list(model));
  else models(visit);
}

/** GET /_models?q= */
export function models(visit: Visit): void {
  const search = searchText(visit.query.all('q').at(-1));
  const { groups } = navigationOf(visit, visit.site.home, undefined, search);
  visit.render('models', { groups, search }, { title: 'All records' });
}

/** GET /_search?text= */
export async function searchPage(visit: Visit): Promise<void> {
  const search = await loadSearch(visit, searchText(visit.query.all('text').at(-1)));
  visit.render(
    'search',
    { search },
    { title: search.text ? `Search for “${search.text}”` : 'Search', search: search.text },
  );
}

/** GET /_schema?model= */
export async function schemaPage(visit: Visit): Promise<void> {
  // The layout library is large, and most starts never draw anything.
  const { diagramOf } = await import('../view-models/diagram.js');
  const diagram = diagramOf(visit, visit.query.all('model').at(-1));
  visit.render('schema', { diagram, omissions: omissionsFor(visit) }, { title: diagram.title });
}
