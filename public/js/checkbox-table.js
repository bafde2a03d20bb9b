import {
  announce,
  element,
  linkButton,
  localMatcherOf,
  notifyChanged,
  searchBoxOf,
  titleOf,
  unshownMatchesOf,
} from './dom.js';

const checkboxOf = (row) => row.querySelector('th .tick input');

/** Adds a filter box, "Only ticked" and "Tick all" to a table of links. Rows that are hidden are still posted. */
export function enhanceCheckboxTable(table) {
  const editor = table.closest('.editor');
  const rows = [...table.tBodies[0].rows];
  if (rows.length === 0 || checkboxOf(rows[0]).disabled) return;
  const searchBox = searchBoxOf(editor);
  const onlyTicked = element('input', { type: 'checkbox' });
  const count = element('span', { class: 'hint' });

  function updateCount() {
    const hidden = rows.filter((row) => row.hidden).length;
    count.textContent = `${rows.filter((row) => checkboxOf(row).checked).length} ticked${hidden > 0 ? `, ${hidden} of ${rows.length} hidden` : ''}`;
  }

  function filter() {
    const matches = localMatcherOf(searchBox);
    for (const row of rows) {
      const isWanted =
        matches(checkboxOf(row).parentElement.textContent, !checkboxOf(row).defaultChecked) &&
        (checkboxOf(row).checked || !onlyTicked.checked);
      row.hidden = !isWanted && !row.querySelector('.error, .choice');
    }
    updateCount();
  }

  function setVisibleRows(checked) {
    for (const row of rows.filter(({ hidden }) => !hidden)) checkboxOf(row).checked = checked;
    notifyChanged(table);
    announce(count.textContent);
  }

  const title = titleOf(editor);
  table.parentElement.before(
    element(
      'div',
      { class: 'actions table-tools' },
      element('label', { class: 'tick' }, onlyTicked, 'Only ticked'),
      linkButton('Tick all', unshownMatchesOf(editor)?.addAll ?? (() => setVisibleRows(true)), {
        'aria-label': `Tick all: ${title}`,
      }),
      linkButton('Untick all', () => setVisibleRows(false), { 'aria-label': `Untick all: ${title}` }),
      count,
    ),
  );
  searchBox.oninput = onlyTicked.onchange = filter;
  table.addEventListener('change', updateCount);
  // Typing a value into a row ticks that row.
  table.addEventListener('input', ({ target }) => {
    const checkbox =
      target.closest('td') &&
      (target.name || target.closest('.moment')) &&
      !target.closest('.choice') &&
      checkboxOf(target.closest('tr'));
    if (!checkbox || checkbox.checked || target.value === '') return;
    checkbox.checked = true;
    notifyChanged(checkbox);
  });
  limitFillToVisibleRows(table);
  filter();
}

/** A "fill" button copies the first ticked row's value downwards. Its command gets the indexes of the visible rows. */
function limitFillToVisibleRows(table) {
  for (const button of table.querySelectorAll('.fill')) {
    const command = button.value;
    button.addEventListener('click', () => {
      button.value = `${command}:${[...table.tBodies[0].rows].flatMap((row, index) => (row.hidden ? [] : [index]))}`;
    });
  }
}
