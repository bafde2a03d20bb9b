// Selecting records on a list page for a bulk action, and confirming that action.

import { element, linkButton } from './dom.js';

/** The sessionStorage key for `[list, keys]`: the ticked records of one list, identified by its search and filters. */
const STORAGE_KEY = 'joinery-ticks';

/** A browser may refuse access to storage. Ticks are then not remembered from page to page. */
function withStorage(work) {
  try {
    return work(sessionStorage);
  } catch {
    return undefined;
  }
}

function forgetTicks() {
  withStorage((storage) => storage.removeItem(STORAGE_KEY));
}

/** Adds "Tick all" to a list, counts the ticked records, and remembers them from page to page. */
export function enhanceBulkBar(form) {
  const table = document.querySelector('table.records');
  const checkboxes = [...table.querySelectorAll('input[name=Keys]')];
  const tickAll = element('input', { type: 'checkbox', 'aria-label': 'Tick all on this page' });
  const [tickedOption] = form.elements.Scope.options;
  const { text } = tickedOption;
  const otherPagesNote = element('span', { class: 'hint' });
  const clear = linkButton('Untick all', () => setTicked([]));
  let keysOnOtherPages = [...form.querySelectorAll('[name=Keys]')].map((input) => (input.remove(), input.value));
  const tickedKeys = () => [
    ...keysOnOtherPages,
    ...checkboxes.filter(({ checked }) => checked).map(({ value }) => value),
  ];

  function updateSelection() {
    const tickedOnPage = checkboxes.filter(({ checked }) => checked).length;
    const count = tickedKeys().length;
    Object.assign(tickAll, {
      checked: tickedOnPage === checkboxes.length,
      indeterminate: tickedOnPage > 0 && tickedOnPage < checkboxes.length,
    });
    tickedOption.text = `${text} (${count})`;
    form.querySelector('button').disabled = tickedOption.selected && count === 0;
    form.toggleAttribute('data-carries-ticks', count > 0);
    clear.hidden = count === 0;
    otherPagesNote.replaceChildren(
      keysOnOtherPages.length > 0 ? `${keysOnOtherPages.length} on other pages` : '',
      ...keysOnOtherPages.map((value) => element('input', { type: 'hidden', name: 'Keys', value })),
    );
    if (count > 0)
      withStorage((storage) => storage.setItem(STORAGE_KEY, JSON.stringify([form.dataset.list, tickedKeys()])));
    else if (storedKeys().length > 0) forgetTicks();
  }

  function setTicked(keys) {
    for (const checkbox of checkboxes) checkbox.checked = keys.includes(checkbox.value);
    keysOnOtherPages = keys.filter((key) => !checkboxes.some(({ value }) => value === key));
    updateSelection();
  }

  function storedKeys() {
    const [list, keys] = withStorage((storage) => JSON.parse(storage.getItem(STORAGE_KEY))) ?? [];
    return list === form.dataset.list ? keys : [];
  }

  const restoreTicks = () => setTicked(storedKeys());

  table.querySelector('thead .pick').append(element('label', { class: 'tick' }, tickAll));
  form.append(otherPagesNote, clear);
  tickAll.addEventListener('change', () => checkboxes.forEach((checkbox) => (checkbox.checked = tickAll.checked)));
  for (const source of [table, form]) source.addEventListener('change', updateSelection);
  // After Back, the browser restores the checkboxes' old states without a `change` event, so apply the stored ones.
  addEventListener('pageshow', restoreTicks);
  setTicked([...new Set([...tickedKeys(), ...storedKeys()])]);
}

/** A bulk preview holds only for the inputs that it was made with. After a change, Confirm turns back into Preview. */
export function enhanceConfirmation(button) {
  button.addEventListener('click', () => button.value === 'confirm' && forgetTicks());
  button.form.addEventListener('change', ({ target }) => {
    if (target.name.startsWith('_')) return;
    Object.assign(button, { value: 'preview', textContent: 'Preview', className: 'primary' });
    for (const outdated of button.form.querySelectorAll('#preview, #changes')) outdated.remove();
  });
}
