import { announce, debounced } from './dom.js';
import { fetchPage } from './refresh.js';

/** While a new record's name is typed, lists existing records with nearly the same name as possible duplicates. */
export function enhanceTwins(region) {
  const form = region.closest('form');
  let latestRequest = 0;
  const refreshSoon = debounced(async () => {
    const thisRequest = ++latestRequest;
    const newRegion = (await fetchPage(form, { _do: 'refresh', _only: 'twins' }))?.getElementById(region.id);
    if (!newRegion || thisRequest !== latestRequest || newRegion.textContent === region.textContent) return;
    region.replaceChildren(...newRegion.childNodes);
    announce(region.textContent);
  }, 400);
  for (const name of region.dataset.twinsOf.split(' ')) form.elements[name]?.addEventListener('input', refreshSoon);
}
