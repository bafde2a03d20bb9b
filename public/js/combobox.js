// A dropdown with too many records to show becomes a box that searches as you type. The <select> stays, hidden.

import { announce, debounced, element, setProblem, standInAttributes } from './dom.js';
import { bestFirst, matcherOf, typedInFull } from './matching.js';
import { whileSettling } from './problems.js';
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
  const input = element('input', {
    ...standInAttributes(select),
    id: `${select.id}-text`,
    role: 'combobox',
    placeholder: 'Type to search',
    autocomplete: 'off',
    'aria-autocomplete': 'list',
    'aria-expanded': false,
  });
  const chosenText = () => (select.value ? select.selectedOptions[0].text : '');
  let [choices, active, turn, hasStepped] = [[], -1, 0, false];

  function place() {
    const { left, top, bottom, width } = input.getBoundingClientRect();
    // With nothing to choose, the button for a new record must not be covered.
    const fitsBelow = choices.length > 0 && innerHeight - bottom > Math.min(list.offsetHeight, top);
    Object.assign(list.style, {
      left: `${left}px`,
      minWidth: `${width}px`,
      top: `${fitsBelow ? bottom + 2 : top - list.offsetHeight - 2}px`,
    });
  }

  function activate(index) {
    [active, hasStepped] = [index, false];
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
    [current, hasStepped] = [undefined, false];
    if (list.isConnected) list.togglePopover(false);
    input.setAttribute('aria-expanded', false);
    input.removeAttribute('aria-activedescendant');
  }

  function set({ value, text }) {
    if (![...select.options].some((option) => option.value === value)) select.add(new Option(text, value));
    select.value = value;
    for (const type of ['input', 'change']) select.dispatchEvent(new Event(type, { bubbles: true }));
  }

  function take(option) {
    if (option) set(option);
    close();
    input.value = chosenText();
    setProblem(input, '');
    // A new record starts with the text of the search, which has now found its record.
    searchBox.value = '';
  }

  function choose(index) {
    if (!choices[index]) return;
    take(choices[index]);
  }

  const isTyped = () => input.value.trim() !== chosenText();

  async function find(text) {
    const page = await fetchPage(form, { _do: 'refresh', _only: searchBox.name, [searchBox.name]: text });
    const found = [...(page?.querySelectorAll('select[data-search]') ?? [])].find(
      ({ dataset }) => dataset.search === searchBox.name,
    );
    if (!found) return { options: [], remark: 'The search did not work. Try again.', hasFailed: true };
    // The server also sends what is chosen and what is stored, whether they match or not.
    const stored = JSON.parse(form.elements[`_was.${select.name}`]?.value ?? '""');
    const isKept = (option) => option.selected || option.value === stored;
    const matching = [...found.options].filter(
      (option) => option.value && (!isKept(option) || matcherOf(text)(option.text)),
    );
    const note = page.getElementById(`${searchBox.id}-note`).textContent;
    return { options: bestFirst(matching, text), remark: matching.length === 0 ? 'Nothing matches.' : note };
  }

  async function search() {
    if (document.activeElement !== input || !isTyped()) return;
    const ownTurn = ++turn;
    const { options, remark } = await find(input.value);
    if (ownTurn !== turn) return;
    open(options, remark);
    activate(options.length > 0 ? 0 : -1);
    announce(remark || `${options.length} found`);
  }

  /** Text that is left in the box is taken if it names one record. Otherwise it stays, as an error. */
  async function settle() {
    const text = input.value;
    const { options, remark, hasFailed } = await find(text);
    if (input.value !== text) return;
    const [meant, other] = typedInFull(options, text);
    if (meant && !other) return take(meant);
    const why = other ? `More than one is called “${text}”.` : `Nothing is called just “${text}”.`;
    setProblem(
      input,
      hasFailed ? remark : options.length > 0 ? `${why} Choose from the list.` : `Nothing matches “${text}”.`,
    );
  }

  /** Enter may come before the matches do. It then takes only what is beyond doubt. */
  async function enter() {
    if (current && choices[active]) return choose(active);
    if (!isTyped()) return take();
    const text = input.value;
    const { options } = await whileSettling(find(text));
    if (input.value !== text) return;
    if (options.length === 1 || typedInFull(options, text).length === 1)
      take(typedInFull(options, text)[0] ?? options[0]);
    else search();
  }

  const openAll = () => open([...select.options], 'Type to search for others.');
  const searchSoon = debounced(search);
  input.addEventListener('input', () => {
    turn++;
    activate(-1);
    // A new record starts with this text.
    searchBox.value = input.value;
    setProblem(input, '');
    if (input.value.trim() === '') set({ value: '' });
    searchSoon();
  });
  input.addEventListener('focus', () => (isTyped() ? search() : input.select()));
  input.addEventListener('click', () => current ?? (isTyped() ? search() : openAll()));
  input.addEventListener('blur', () => {
    const stepped = hasStepped && choices[active];
    close();
    if (stepped) take(stepped);
    else if (isTyped()) whileSettling(settle());
  });
  input.addEventListener('keydown', (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const isTyping = current !== undefined || isTyped();
    if (step && !current) openAll();
    if (step) activate(Math.min(Math.max(active + step, 0), choices.length - 1));
    else if (event.key === 'Enter' && isTyping) enter();
    else if (event.key === 'Escape' && isTyping) take();
    else return;
    hasStepped = step !== undefined;
    event.preventDefault();
  });

  for (const label of [...select.labels]) label.htmlFor = input.id;
  input.value = chosenText();
  select.hidden = searchBox.parentElement.hidden = true;
  select.after(input);
}
