import { announce, debounced } from './dom.js';
import { fetchPage } from './refresh.js';

/** While a new record's name is typed, shows the records that have nearly the same. */
export function enhanceTwins(region) {
  const form = region.closest('form');
  let turn = 0;
  const look = debounced(async () => {
    const ownTurn = ++turn;
    const found = (await fetchPage(form, { _do: 'refresh', _only: 'twins' }))?.getElementById(region.id);
    if (!found || ownTurn !== turn || found.textContent === region.textContent) return;
    region.replaceChildren(...found.childNodes);
    announce(region.textContent);
  }, 400);
  for (const name of region.dataset.twinsOf.split(' ')) form.elements[name]?.addEventListener('input', look);
}
