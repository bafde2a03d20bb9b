// Shows a <select multiple> as two lists, "Available" and "Chosen". The hidden select still holds the selection.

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
import { bestFirst, typedInFull } from './matching.js';

/** More items than this are slow to draw, and nobody scrolls through them. The search finds the rest. */
const MAX_DRAWN = 300;

export function enhanceListbox(select) {
  const editor = select.closest('.editor');
  const searchBox = searchBoxOf(editor);
  const baseline = select.form.elements[`_was.${select.name}`];
  const wasChosen = new Set(baseline ? JSON.parse(baseline.value) : []);
  const isChanged = (option) => baseline !== undefined && option.selected !== wasChosen.has(option.value);
  const options = [...select.options];

  function move(moved, toChosen) {
    for (const option of moved) option.selected = toChosen;
    // Tells filters.js that this search text has led to a choice.
    searchBox.usedFor = searchBox.value;
    notifyChanged(select);
    announce(`${moved.length === 1 ? moved[0].text : moved.length} ${toChosen ? 'added' : 'removed'}`);
  }

  const lists = [false, true].map((isChosen) =>
    createList(
      titleOf(editor),
      isChosen,
      (moved) => move(moved, !isChosen),
      searchBox,
      !isChosen && unshownMatchesOf(editor),
    ),
  );
  function draw() {
    const matches = localMatcherOf(searchBox);
    lists.forEach((list, index) => {
      const listOptions = options.filter((option) => option.selected === Boolean(index));
      // Options that were just moved come first, so that the person can see them and move them back.
      list.draw(
        bestFirst(
          [...listOptions.filter(isChanged), ...listOptions.filter((option) => !isChanged(option))].filter((option) =>
            matches(option.text, !option.selected && !isChanged(option)),
          ),
          searchBox.value,
        ),
        listOptions.length,
        isChanged,
      );
    });
  }

  const pair = element('div', { class: 'pair' }, ...lists.map(({ box }) => box));
  pair.style.setProperty('--lines', Math.max(options.length, 3));
  select.hidden = true;
  document.getElementById(`${select.id}-hint`).hidden = options.length > 0;
  if (select.hasAttribute('aria-invalid')) searchBox.setAttribute('aria-describedby', `${select.id}-error`);
  select.after(pair);
  select.addEventListener('change', draw);
  searchBox.oninput = draw;
  // `onentered` runs after Enter: at once for a local filter, or from refresh.js when the server's results are in.
  searchBox.onentered = () => searchBox.value && lists[0].moveSingleMatch();
  searchBox.onkeydown = (event) => {
    if (event.key === 'Enter' && !searchBox.dataset.refreshes) searchBox.onentered();
    if (event.key !== 'ArrowDown') return;
    event.preventDefault();
    pair.querySelector('li > button')?.focus();
  };
  draw();
}

/**
 * Builds one of the two lists, as a single Tab stop with arrow keys to move within it. `truncation` is set if the
 * server has more matches than the page shows.
 */
function createList(title, isChosen, move, searchBox, truncation) {
  const [name, verb] = isChosen ? ['Chosen', 'Remove'] : ['Available', 'Add'];
  let shown = [];
  const heading = element('span');
  const moveAllText = truncation && !truncation.addAll ? `${verb} these` : `${verb} all`;
  const moveAllButton = linkButton(moveAllText, truncation?.addAll ?? (() => (move(shown), searchBox.focus())), {
    'aria-label': `${moveAllText}: ${title}`,
  });
  const list = element('ul');
  const box = element(
    'div',
    { class: name.toLowerCase(), role: 'group', 'aria-label': `${name}: ${title}` },
    element('div', { class: 'pair-heading' }, heading, moveAllButton),
    list,
  );
  const buttons = () => [...list.querySelectorAll('button')];

  function focus(index) {
    const button = buttons().at(Math.min(Math.max(index, 0), buttons().length - 1));
    for (const other of buttons()) other.tabIndex = other === button ? 0 : -1;
    (button ?? searchBox).focus();
  }

  list.addEventListener('click', ({ target, detail: clicks }) => {
    const index = buttons().indexOf(target);
    // Ignore the second click of a double click: by then the next item has moved under the pointer.
    if (index < 0 || clicks > 1) return;
    move([shown[index]]);
    focus(index);
  });
  list.addEventListener('keydown', (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 7, PageUp: -7, End: Infinity, Home: -Infinity }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    focus(buttons().indexOf(event.target) + step);
  });

  return {
    box,
    /** Moves the option that the search text identifies: the only exact match, or the only match at all. */
    moveSingleMatch() {
      const exactMatches = typedInFull(shown, searchBox.value);
      if (exactMatches.length === 1 || shown.length === 1) move(exactMatches.length === 1 ? exactMatches : shown);
    },
    draw(options, total, isChanged) {
      shown = options;
      heading.textContent = `${name} (${options.length < total ? `${options.length} of ` : ''}${total.toLocaleString('en')}${truncation ? '+' : ''})`;
      moveAllButton.hidden = options.length < 2;
      const items = options.slice(0, MAX_DRAWN).map((option, index) => {
        const attributes = {
          type: 'button',
          tabindex: index === 0 ? 0 : -1,
          class: isChanged(option) ? 'changed' : null,
          'aria-label': `${verb} ${option.text}`,
        };
        return element('li', {}, element('button', attributes, option.text));
      });
      const hint =
        options.length > MAX_DRAWN
          ? `${(options.length - MAX_DRAWN).toLocaleString('en')} more. Search to find them.`
          : options.length > 0
            ? ''
            : searchBox.value
              ? 'Nothing matches.'
              : 'None.';
      list.replaceChildren(...items, ...(hint ? [element('li', { class: 'hint' }, hint)] : []));
    },
  };
}
