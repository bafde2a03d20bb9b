import { element, linkButton } from './dom.js';

/** The ticks of the last list that had any, for as long as its search and filters stay. */
const TICKS = 'joinery-ticks';

/** A browser may refuse all storage. The ticks then stay on their page. */
function withStorage(work) {
  try {
    return work(sessionStorage);
  } catch {
    return undefined;
  }
}

function forgetTicks() {
  withStorage((storage) => storage.removeItem(TICKS));
}

/** Adds "tick all" to a list, counts the ticks, and keeps them from page to page. */
export function enhanceBulkBar(form) {
  const table = document.querySelector('table.records');
  const ticks = [...table.querySelectorAll('input[name=Keys]')];
  const all = element('input', { type: 'checkbox', 'aria-label': 'Tick all on this page' });
  const [ticked] = form.elements.Scope.options;
  const { text } = ticked;
  const offPage = element('span', { class: 'hint' });
  const clear = linkButton('Untick all', () => show([]));
  let elsewhere = [...form.querySelectorAll('[name=Keys]')].map((input) => (input.remove(), input.value));
  const keys = () => [...elsewhere, ...ticks.filter(({ checked }) => checked).map(({ value }) => value)];

  function recount() {
    const here = ticks.filter(({ checked }) => checked).length;
    const count = keys().length;
    Object.assign(all, { checked: here === ticks.length, indeterminate: here > 0 && here < ticks.length });
    ticked.text = `${text} (${count})`;
    form.querySelector('button').disabled = ticked.selected && count === 0;
    form.toggleAttribute('data-carries-ticks', count > 0);
    clear.hidden = count === 0;
    offPage.replaceChildren(
      elsewhere.length > 0 ? `${elsewhere.length} on other pages` : '',
      ...elsewhere.map((value) => element('input', { type: 'hidden', name: 'Keys', value })),
    );
    if (count > 0) withStorage((storage) => storage.setItem(TICKS, JSON.stringify([form.dataset.list, keys()])));
    else if (kept().length > 0) forgetTicks();
  }

  function show(wanted) {
    for (const tick of ticks) tick.checked = wanted.includes(tick.value);
    elsewhere = wanted.filter((key) => !ticks.some(({ value }) => value === key));
    recount();
  }

  function kept() {
    const [list, some] = withStorage((storage) => JSON.parse(storage.getItem(TICKS))) ?? [];
    return list === form.dataset.list ? some : [];
  }

  const recall = () => show(kept());

  table.querySelector('thead .pick').append(element('label', { class: 'tick' }, all));
  form.append(offPage, clear);
  all.addEventListener('change', () => ticks.forEach((tick) => (tick.checked = all.checked)));
  for (const source of [table, form]) source.addEventListener('change', recount);
  // On going back, a browser puts its own idea of the ticks in place, without any event.
  addEventListener('pageshow', recall);
  show([...new Set([...keys(), ...kept()])]);
}

/** A preview is of one choice. Once that is changed, its button asks for another. */
export function enhanceConfirmation(button) {
  button.addEventListener('click', () => button.value === 'confirm' && forgetTicks());
  button.form.addEventListener('change', ({ target }) => {
    if (target.name.startsWith('_')) return;
    Object.assign(button, { value: 'preview', textContent: 'Preview', className: 'primary' });
    for (const outdated of button.form.querySelectorAll('#preview, #changes')) outdated.remove();
  });
}
