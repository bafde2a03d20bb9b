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

const tickOf = (row) => row.querySelector('th .tick input');

/** A filter, "only ticked" and "tick all". Hidden rows are still posted. */
export function enhanceCheckboxTable(table) {
  const editor = table.closest('.editor');
  const rows = [...table.tBodies[0].rows];
  if (rows.length === 0 || tickOf(rows[0]).disabled) return;
  const searchBox = searchBoxOf(editor);
  const onlyTicked = element('input', { type: 'checkbox' });
  const count = element('span', { class: 'hint' });

  function recount() {
    const hidden = rows.filter((row) => row.hidden).length;
    count.textContent = `${rows.filter((row) => tickOf(row).checked).length} ticked${hidden > 0 ? `, ${hidden} of ${rows.length} hidden` : ''}`;
  }

  function filter() {
    const matches = localMatcherOf(searchBox);
    for (const row of rows) {
      const isWanted =
        matches(tickOf(row).parentElement.textContent, !tickOf(row).defaultChecked) &&
        (tickOf(row).checked || !onlyTicked.checked);
      row.hidden = !isWanted && !row.querySelector('.error, .choice');
    }
    recount();
  }

  function tickShown(checked) {
    for (const row of rows.filter(({ hidden }) => !hidden)) tickOf(row).checked = checked;
    notifyChanged(table);
    announce(count.textContent);
  }

  const title = titleOf(editor);
  table.parentElement.before(
    element(
      'div',
      { class: 'actions table-tools' },
      element('label', { class: 'tick' }, onlyTicked, 'Only ticked'),
      linkButton('Tick all', unshownMatchesOf(editor)?.addAll ?? (() => tickShown(true)), {
        'aria-label': `Tick all: ${title}`,
      }),
      linkButton('Untick all', () => tickShown(false), { 'aria-label': `Untick all: ${title}` }),
      count,
    ),
  );
  searchBox.oninput = onlyTicked.onchange = filter;
  table.addEventListener('change', recount);
  table.addEventListener('input', ({ target }) => {
    const tick =
      target.closest('td') &&
      (target.name || target.closest('.moment')) &&
      !target.closest('.choice') &&
      tickOf(target.closest('tr'));
    if (!tick || tick.checked || target.value === '') return;
    tick.checked = true;
    notifyChanged(tick);
  });
  fillOnlyShownRows(table);
  filter();
}

function fillOnlyShownRows(table) {
  for (const button of table.querySelectorAll('.fill')) {
    const command = button.value;
    button.addEventListener('click', () => {
      button.value = `${command}:${[...table.tBodies[0].rows].flatMap((row, place) => (row.hidden ? [] : [place]))}`;
    });
  }
}
