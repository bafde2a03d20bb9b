// The pages that belong to no single model: the home page, the list of models, the search and the data map.

import { searchText } from '../binding/posted-form.js';
import { buildNavigation } from '../view-models/navigation.js';
import { loadSearch } from '../view-models/search.js';
import type { Visit } from '../visit/visit.js';

/** GET / */
export function homePage(visit: Visit): void {
  const model = visit.site.home;
  if (model && visit.rights.canRead(model)) visit.response.redirect(visit.urls.list(model));
  else modelsPage(visit);
}

/** GET /_models?q= */
export function modelsPage(visit: Visit): void {
  const search = searchText(visit.query.all('q').at(-1));
  const { groups } = buildNavigation(visit, visit.site.home, undefined, search);
  visit.render('models', { groups, search }, { title: 'All records' });
}

/** GET /_search?text= */
export async function searchPage(visit: Visit): Promise<void> {
  const search = await loadSearch(visit, searchText(visit.query.all('text').at(-1)));
  const title = search.text ? `Search for “${search.text}”` : 'Search';
  visit.render('search', { search }, { title, search: search.text });
}

/** GET /_schema?model= */
export async function schemaPage(visit: Visit): Promise<void> {
  // Imported on demand, because the graph layout library is large and most processes never draw the diagram.
  const { buildDiagram, visibleOmissions } = await import('../view-models/diagram.js');
  const diagram = buildDiagram(visit, visit.query.all('model').at(-1));
  visit.render('schema', { diagram, omissions: visibleOmissions(visit) }, { title: diagram.title });
}
