import { announce, element, notifyChanged } from './dom.js';

const positionInputOf = (row) => row.querySelector('[data-position]');
const isOrdered = (row) => row.querySelector('.order button') && (row.querySelector('th .tick input')?.checked ?? true);

/** Lets the rows of an ordered relation be moved by dragging or with their buttons, without a request. */
export async function enhanceOrder(body) {
  const orderedRows = () => [...body.rows].filter(isOrdered);

  /** Reassigns the rows' existing position numbers in the new order, as the server does, so other links keep theirs. */
  function renumber(moved) {
    const rows = orderedRows();
    const positions = rows
      .map((row) => positionInputOf(row).value)
      .filter(Boolean)
      .map(Number)
      .sort((a, b) => a - b);
    let previous;
    rows.forEach((row, index) => {
      previous = positions[index] > (previous ?? -Infinity) ? positions[index] : (previous ?? 0) + 1;
      positionInputOf(row).value = previous;
    });
    notifyChanged(body);
    announce(`Moved to place ${rows.indexOf(moved) + 1} of ${rows.length}`);
  }

  body.addEventListener('click', (event) => {
    const button = event.target.closest('.order button');
    if (!button) return;
    event.preventDefault();
    const [row, isUp] = [button.closest('tr'), button.value.startsWith('up:')];
    const neighbour = orderedRows()[orderedRows().indexOf(row) + (isUp ? -1 : 1)];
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
