import { announce, element, notifyChanged } from './dom.js';

const positionOf = (row) => row.querySelector('[data-position]');
const isOrdered = (row) => row.querySelector('.order button') && (row.querySelector('th .tick input')?.checked ?? true);

/** Rows move by dragging or by their buttons, with no trip to the server. */
export async function enhanceOrder(body) {
  const ordered = () => [...body.rows].filter(isOrdered);

  /** Hands the rows' own positions out again in the new order, as the server does, so that other links keep theirs. */
  function renumber(moved) {
    const rows = ordered();
    const own = rows
      .map((row) => positionOf(row).value)
      .filter(Boolean)
      .map(Number)
      .sort((a, b) => a - b);
    let previous;
    rows.forEach((row, index) => {
      previous = own[index] > (previous ?? -Infinity) ? own[index] : (previous ?? 0) + 1;
      positionOf(row).value = previous;
    });
    notifyChanged(body);
    announce(`Moved to place ${rows.indexOf(moved) + 1} of ${rows.length}`);
  }

  body.addEventListener('click', (event) => {
    const button = event.target.closest('.order button');
    if (!button) return;
    event.preventDefault();
    const [row, isUp] = [button.closest('tr'), button.value.startsWith('up:')];
    const neighbour = ordered()[ordered().indexOf(row) + (isUp ? -1 : 1)];
    if (!neighbour) return;
    neighbour[isUp ? 'before' : 'after'](row);
    button.focus();
    renumber(row);
  });

  for (const button of body.querySelectorAll('.order button:first-child')) {
    button.before(element('span', { class: 'handle', title: 'Drag to move', 'aria-hidden': 'true' }, '⠿'));
  }
  const { default: Sortable } = await import('./sortable/sortable.esm.js');
  new Sortable(body, { handle: '.handle', animation: 120, onUpdate: ({ item }) => renumber(item) });
}
