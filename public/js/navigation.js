import { matcherOf } from './matching.js';

/** Filters the sidebar's links, by title or by model name, as the person types into `input`. */
export function enhanceNavigation(input) {
  input.addEventListener('input', () => {
    const matches = matcherOf(input.value);
    for (const area of input.closest('nav').querySelectorAll('.area')) {
      const items = [...area.querySelectorAll('li')];
      for (const item of items)
        item.hidden = !matches(`${item.textContent} ${item.firstElementChild.pathname.split('/').at(-1)}`);
      area.hidden = items.every(({ hidden }) => hidden);
    }
  });
}

/** A sidebar taller than the window has its own scrollbar. Scrolls the current page's link into view. */
export function showCurrentList(link) {
  const sidebar = link.closest('nav');
  if (link.offsetTop + link.offsetHeight > sidebar.clientHeight)
    sidebar.scrollTop = link.offsetTop - sidebar.clientHeight / 2;
}
