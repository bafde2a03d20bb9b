// A dropdown with too many records to show becomes a box that searches as you type. The <select> stays, hidden.

import { announce, debounced, element, matcherOf } from './dom.js';
import { fetchPage } from './refresh.js';

/** Only one is ever open. As a popover it is not cut off by a table that scrolls. */
const list = element('ul', {
  id: 'suggestions',
  class: 'suggestions',
  role: 'listbox',
  popover: 'manual',
  tabindex: -1,
  'aria-label': 'Suggestions',
});
let current;

list.addEventListener('mousedown', (event) => event.preventDefault());
list.addEventListener('click', ({ target }) => current?.choose([...list.children].indexOf(target)));
for (const type of ['scroll', 'resize'])
  addEventListener(type, () => current?.place(), { capture: true, passive: true });

export function enhanceCombobox(select) {
  const { form } = select;
  const searchBox = form.elements[select.dataset.search];
  const copied = Object.fromEntries(
    ['aria-label', 'aria-describedby', 'aria-invalid', 'required', 'autofocus'].map((name) => [
      name,
      select.getAttribute(name),
    ]),
  );
  const input = element('input', {
    ...copied,
    id: `${select.id}-text`,
    role: 'combobox',
    placeholder: 'Type to search',
    autocomplete: 'off',
    'aria-autocomplete': 'list',
    'aria-expanded': false,
  });
  const chosenText = () => (select.value ? select.selectedOptions[0].text : '');
  let [choices, active, turn] = [[], -1, 0];

  function place() {
    const { left, top, bottom, width } = input.getBoundingClientRect();
    const fitsBelow = innerHeight - bottom > Math.min(list.offsetHeight, top);
    Object.assign(list.style, {
      left: `${left}px`,
      minWidth: `${width}px`,
      top: `${fitsBelow ? bottom + 2 : top - list.offsetHeight - 2}px`,
    });
  }

  function activate(index) {
    active = index;
    [...list.children].forEach((item, other) => item.setAttribute('aria-selected', other === index));
    list.children[index]?.scrollIntoView({ block: 'nearest' });
    if (choices[index]) input.setAttribute('aria-activedescendant', `suggestion-${index}`);
    else input.removeAttribute('aria-activedescendant');
  }

  function open(options, remark) {
    choices = options.filter(({ value }) => value !== '');
    const items = choices.map(({ text }, index) => element('li', { id: `suggestion-${index}`, role: 'option' }, text));
    list.replaceChildren(
      ...items,
      ...(remark ? [element('li', { role: 'option', class: 'hint', 'aria-disabled': true }, remark)] : []),
    );
    if (!list.isConnected) document.querySelector('main').append(list);
    current = { choose, place };
    list.togglePopover(true);
    input.setAttribute('aria-controls', list.id);
    input.setAttribute('aria-expanded', true);
    place();
    activate(-1);
  }

  function close() {
    turn++;
    current = undefined;
    if (list.isConnected) list.togglePopover(false);
    input.setAttribute('aria-expanded', false);
    input.removeAttribute('aria-activedescendant');
    input.value = chosenText();
  }

  function set({ value, text }) {
    if (![...select.options].some((option) => option.value === value)) select.add(new Option(text, value));
    select.value = value;
    for (const type of ['input', 'change']) select.dispatchEvent(new Event(type, { bubbles: true }));
  }

  function choose(index) {
    if (!choices[index]) return;
    set(choices[index]);
    close();
  }

  async function search() {
    if (document.activeElement !== input || input.value === chosenText()) return;
    const [ownTurn, text] = [++turn, input.value];
    const page = await fetchPage(form, { _do: 'refresh', [searchBox.name]: text });
    if (ownTurn !== turn) return;
    const found =
      page &&
      [...page.querySelectorAll('select[data-search]')].find(({ dataset }) => dataset.search === searchBox.name);
    // The server also sends what is chosen now, whether it matches or not.
    const options = [...(found?.options ?? [])].filter(
      (option) => option.value && (!option.selected || matcherOf(text)(option.text)),
    );
    const remark = !found
      ? 'The search did not work. Saving keeps what you entered.'
      : options.length === 0
        ? 'Nothing matches.'
        : page.getElementById(`${searchBox.id}-note`).textContent;
    open(options, remark);
    activate(options.length > 0 ? 0 : -1);
    announce(remark || `${options.length} found`);
  }

  const openAll = () => open([...select.options], 'Type to search for others.');
  const searchSoon = debounced(search);
  input.addEventListener('input', () => {
    turn++;
    activate(-1);
    // A new record starts with this text.
    if (select.closest('.field')) searchBox.value = input.value;
    if (input.value === '') set({ value: '' });
    searchSoon();
  });
  input.addEventListener('focus', () => input.select());
  input.addEventListener('click', () => current ?? openAll());
  input.addEventListener('blur', close);
  input.addEventListener('keydown', (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const isTyping = current !== undefined || input.value !== chosenText();
    if (step && !current) openAll();
    if (step) activate(Math.min(Math.max(active + step, 0), choices.length - 1));
    else if (event.key === 'Enter' && isTyping) choose(active);
    else if (event.key === 'Escape' && isTyping) close();
    else return;
    event.preventDefault();
  });

  for (const label of [...select.labels]) label.htmlFor = input.id;
  input.value = chosenText();
  select.hidden = searchBox.parentElement.hidden = true;
  select.after(input);
}
