// Replaces a dropdown that has too many records with a text box that searches as you type. The <select> is hidden, but
// still holds the value.

import { announce, debounced, element, setProblem, standInAttributes } from './dom.js';
import { bestFirst, matcherOf, typedInFull } from './matching.js';
import { whileSettling } from './problems.js';
import { fetchPage } from './refresh.js';

/** The suggestion list, shared by all comboboxes. As a popover it is not clipped by a scrolling table. */
const list = element('ul', {
  id: 'suggestions',
  class: 'suggestions',
  role: 'listbox',
  popover: 'manual',
  tabindex: -1,
  'aria-label': 'Suggestions',
});
/** The `choose` and `place` functions of the combobox whose list is open, if any. */
let openCombobox;

list.addEventListener('mousedown', (event) => event.preventDefault());
list.addEventListener('click', ({ target }) => openCombobox?.choose([...list.children].indexOf(target)));
for (const type of ['scroll', 'resize'])
  addEventListener(type, () => openCombobox?.place(), { capture: true, passive: true });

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
  // `latestRequest` grows with each search, so that stale responses are ignored. `usedArrowKeys` makes leaving the box
  // accept the highlighted suggestion.
  let [choices, activeIndex, latestRequest, usedArrowKeys] = [[], -1, 0, false];

  function place() {
    const { left, top, bottom, width } = input.getBoundingClientRect();
    // An empty list opens above the box, so that it does not cover the button that creates a new record.
    const fitsBelow = choices.length > 0 && innerHeight - bottom > Math.min(list.offsetHeight, top);
    Object.assign(list.style, {
      left: `${left}px`,
      minWidth: `${width}px`,
      top: `${fitsBelow ? bottom + 2 : top - list.offsetHeight - 2}px`,
    });
  }

  function highlight(index) {
    [activeIndex, usedArrowKeys] = [index, false];
    [...list.children].forEach((item, other) => item.setAttribute('aria-selected', other === index));
    list.children[index]?.scrollIntoView({ block: 'nearest' });
    if (choices[index]) input.setAttribute('aria-activedescendant', `suggestion-${index}`);
    else input.removeAttribute('aria-activedescendant');
  }

  function open(options, hint) {
    choices = options.filter(({ value }) => value !== '');
    const items = choices.map(({ text }, index) => element('li', { id: `suggestion-${index}`, role: 'option' }, text));
    list.replaceChildren(
      ...items,
      ...(hint ? [element('li', { role: 'option', class: 'hint', 'aria-disabled': true }, hint)] : []),
    );
    if (!list.isConnected) document.querySelector('main').append(list);
    openCombobox = { choose, place };
    list.togglePopover(true);
    input.setAttribute('aria-controls', list.id);
    input.setAttribute('aria-expanded', true);
    place();
    highlight(-1);
  }

  function close() {
    latestRequest++;
    [openCombobox, usedArrowKeys] = [undefined, false];
    if (list.isConnected) list.togglePopover(false);
    input.setAttribute('aria-expanded', false);
    input.removeAttribute('aria-activedescendant');
  }

  function setValue({ value, text }) {
    if (![...select.options].some((option) => option.value === value)) select.add(new Option(text, value));
    select.value = value;
    for (const type of ['input', 'change']) select.dispatchEvent(new Event(type, { bubbles: true }));
  }

  /** Selects `option` and closes the list. Without an option, restores the text of the current selection. */
  function accept(option) {
    if (option) setValue(option);
    close();
    input.value = chosenText();
    setProblem(input, '');
    // The search text would prefill a new record's name, which is not wanted once a record is chosen.
    searchBox.value = '';
  }

  function choose(index) {
    if (!choices[index]) return;
    accept(choices[index]);
  }

  const hasTypedText = () => input.value.trim() !== chosenText();

  async function fetchMatches(text) {
    const page = await fetchPage(form, { _do: 'refresh', _only: searchBox.name, [searchBox.name]: text });
    const found = [...(page?.querySelectorAll('select[data-search]') ?? [])].find(
      ({ dataset }) => dataset.search === searchBox.name,
    );
    if (!found) return { options: [], remark: 'The search did not work. Try again.', hasFailed: true };
    // The server always includes the selected and the stored record, so drop those unless they match.
    const stored = JSON.parse(form.elements[`_was.${select.name}`]?.value ?? '""');
    const isAlwaysSent = (option) => option.selected || option.value === stored;
    const matching = [...found.options].filter(
      (option) => option.value && (!isAlwaysSent(option) || matcherOf(text)(option.text)),
    );
    const note = page.getElementById(`${searchBox.id}-note`).textContent;
    return { options: bestFirst(matching, text), remark: matching.length === 0 ? 'Nothing matches.' : note };
  }

  async function search() {
    if (document.activeElement !== input || !hasTypedText()) return;
    const thisRequest = ++latestRequest;
    const { options, remark: hint } = await fetchMatches(input.value);
    if (thisRequest !== latestRequest) return;
    open(options, hint);
    highlight(options.length > 0 ? 0 : -1);
    announce(hint || `${options.length} found`);
  }

  /** On leaving the box, selects the record that its text names exactly. Any other text stays, marked as an error. */
  async function resolveTypedText() {
    const text = input.value;
    const { options, remark: hint, hasFailed } = await fetchMatches(text);
    if (input.value !== text) return;
    const [match, other] = typedInFull(options, text);
    if (match && !other) return accept(match);
    const reason = other ? `More than one is called “${text}”.` : `Nothing is called just “${text}”.`;
    setProblem(
      input,
      hasFailed ? hint : options.length > 0 ? `${reason} Choose from the list.` : `Nothing matches “${text}”.`,
    );
  }

  /** Enter may be pressed before the suggestions arrive. A record is then selected only if the match is unambiguous. */
  async function handleEnter() {
    if (openCombobox && choices[activeIndex]) return choose(activeIndex);
    if (!hasTypedText()) return accept();
    const text = input.value;
    const { options } = await whileSettling(fetchMatches(text));
    if (input.value !== text) return;
    if (options.length === 1 || typedInFull(options, text).length === 1)
      accept(typedInFull(options, text)[0] ?? options[0]);
    else search();
  }

  const openAll = () => open([...select.options], 'Type to search for others.');
  const searchSoon = debounced(search);
  input.addEventListener('input', () => {
    latestRequest++;
    highlight(-1);
    // If the person goes on to create a record, the server prefills its name with this text.
    searchBox.value = input.value;
    setProblem(input, '');
    if (input.value.trim() === '') setValue({ value: '' });
    searchSoon();
  });
  input.addEventListener('focus', () => (hasTypedText() ? search() : input.select()));
  input.addEventListener('click', () => openCombobox ?? (hasTypedText() ? search() : openAll()));
  input.addEventListener('blur', () => {
    const highlighted = usedArrowKeys && choices[activeIndex];
    close();
    if (highlighted) accept(highlighted);
    else if (hasTypedText()) whileSettling(resolveTypedText());
  });
  input.addEventListener('keydown', (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const isTyping = openCombobox !== undefined || hasTypedText();
    if (step && !openCombobox) openAll();
    if (step) highlight(Math.min(Math.max(activeIndex + step, 0), choices.length - 1));
    else if (event.key === 'Enter' && isTyping) handleEnter();
    else if (event.key === 'Escape' && isTyping) accept();
    else return;
    usedArrowKeys = step !== undefined;
    event.preventDefault();
  });

  for (const label of [...select.labels]) label.htmlFor = input.id;
  input.value = chosenText();
  select.hidden = searchBox.parentElement.hidden = true;
  select.after(input);
}
