import { element, matcherOf } from './dom.js';

/** Adds "tick all" to a list, and counts the ticks. */
export function enhanceBulkBar(form) {
  const table = document.querySelector('table.records');
  const ticks = [...table.querySelectorAll('[name=Keys]')];
  const all = element('input', { type: 'checkbox', 'aria-label': 'Tick all on this page' });
  const [ticked] = form.elements.Scope.options;
  const { text } = ticked;

  function recount() {
    const count = ticks.filter(({ checked }) => checked).length;
    Object.assign(all, { checked: count === ticks.length, indeterminate: count > 0 && count < ticks.length });
    ticked.text = `${text} (${count})`;
    form.querySelector('button').disabled = ticked.selected && count === 0;
  }

  table.querySelector('thead .pick').append(element('label', { class: 'tick' }, all));
  all.addEventListener('change', () => ticks.forEach((tick) => (tick.checked = all.checked)));
  for (const source of [table, form]) source.addEventListener('change', recount);
  // Going back to the list brings its ticks back, without any event.
  addEventListener('pageshow', recount);
  recount();
}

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
