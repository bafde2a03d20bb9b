// Two lists in place of a <select multiple>, which stays on the form, hidden, and holds the selection.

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

/** More than this takes long to draw, and nobody scrolls through it. The search finds the rest. */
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
    searchBox.usedFor = searchBox.value;
    notifyChanged(select);
    announce(`${moved.length === 1 ? moved[0].text : moved.length} ${toChosen ? 'added' : 'removed'}`);
  }

  const sides = [false, true].map((isChosen) =>
    side(
      titleOf(editor),
      isChosen,
      (moved) => move(moved, !isChosen),
      searchBox,
      !isChosen && unshownMatchesOf(editor),
    ),
  );
  function draw() {
    const matches = localMatcherOf(searchBox);
    sides.forEach((one, index) => {
      const own = options.filter((option) => option.selected === Boolean(index));
      // What was just moved comes first, where it can be seen and taken back.
      one.draw(
        bestFirst(
          [...own.filter(isChanged), ...own.filter((option) => !isChanged(option))].filter((option) =>
            matches(option.text, !option.selected && !isChanged(option)),
          ),
          searchBox.value,
        ),
        own.length,
        isChanged,
      );
    });
  }

  const pair = element('div', { class: 'pair' }, ...sides.map(({ box }) => box));
  pair.style.setProperty('--lines', Math.max(options.length, 3));
  select.hidden = true;
  document.getElementById(`${select.id}-hint`).hidden = options.length > 0;
  if (select.hasAttribute('aria-invalid')) searchBox.setAttribute('aria-describedby', `${select.id}-error`);
  select.after(pair);
  select.addEventListener('change', draw);
  searchBox.oninput = draw;
  searchBox.onentered = () => searchBox.value && sides[0].moveTheOneMeant();
  searchBox.onkeydown = (event) => {
    if (event.key === 'Enter' && !searchBox.dataset.refreshes) searchBox.onentered();
    if (event.key !== 'ArrowDown') return;
    event.preventDefault();
    pair.querySelector('li > button')?.focus();
  };
  draw();
}

/** One list. It is a single stop for the Tab key, and the arrow keys move within it. */
function side(title, isChosen, move, searchBox, unshown) {
  const [name, verb] = isChosen ? ['Chosen', 'Remove'] : ['Available', 'Add'];
  let shown = [];
  const heading = element('span');
  const allText = unshown && !unshown.addAll ? `${verb} these` : `${verb} all`;
  const all = linkButton(allText, unshown?.addAll ?? (() => (move(shown), searchBox.focus())), {
    'aria-label': `${allText}: ${title}`,
  });
  const list = element('ul');
  const box = element(
    'div',
    { class: name.toLowerCase(), role: 'group', 'aria-label': `${name}: ${title}` },
    element('div', { class: 'pair-heading' }, heading, all),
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
    // By the second click of a double click, the next record has moved under the pointer.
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
    moveTheOneMeant() {
      const named = typedInFull(shown, searchBox.value);
      if (named.length === 1 || shown.length === 1) move(named.length === 1 ? named : shown);
    },
    draw(options, total, isChanged) {
      shown = options;
      heading.textContent = `${name} (${options.length < total ? `${options.length} of ` : ''}${total.toLocaleString('en')}${unshown ? '+' : ''})`;
      all.hidden = options.length < 2;
      const items = options.slice(0, MAX_DRAWN).map((option, index) => {
        const attributes = {
          type: 'button',
          tabindex: index === 0 ? 0 : -1,
          class: isChanged(option) ? 'changed' : null,
          'aria-label': `${verb} ${option.text}`,
        };
        return element('li', {}, element('button', attributes, option.text));
      });
      const remark =
        options.length > MAX_DRAWN
          ? `${(options.length - MAX_DRAWN).toLocaleString('en')} more. Search to find them.`
          : options.length > 0
            ? ''
            : searchBox.value
              ? 'Nothing matches.'
              : 'None.';
      list.replaceChildren(...items, ...(remark ? [element('li', { class: 'hint' }, remark)] : []));
    },
  };
}
