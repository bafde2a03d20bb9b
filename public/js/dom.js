/** `element('a', { href }, 'text')`. Text is added as text, never as HTML. */
export function element(tag, attributes = {}, ...children) {
  const created = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) if (value != null) created.setAttribute(name, value);
  created.append(...children);
  return created;
}

export function linkButton(text, onClick, attributes) {
  const button = element('button', { type: 'button', class: 'link', ...attributes }, text);
  button.addEventListener('click', onClick);
  return button;
}

/** Setting a control's value from a script fires no event. */
export function notifyChanged(control) {
  control.dispatchEvent(new Event('change', { bubbles: true }));
}

const liveRegion = document.body.appendChild(element('div', { class: 'visually-hidden', 'aria-live': 'polite' }));

/** Tells a screen reader what others see happen. */
export function announce(text) {
  liveRegion.textContent = text;
}

/** A test of whether a text holds every word of a search, whatever their case and accents. */
export function matcherOf(search) {
  const plain = (text) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  const words = plain(search).split(/\s+/).filter(Boolean);
  return words.length === 0 ? () => true : (text) => words.every((word) => plain(text).includes(word));
}

/** An editor's search box: the server's if it has too many records to show, or else one that only filters. */
export function searchBoxOf(editor) {
  const existing = editor.querySelector(':scope > .picker-search input');
  if (existing) return existing;
  const label = `Filter ${titleOf(editor).toLowerCase()}`;
  // Under this name the text also reaches the server, which starts a new record with it.
  const input = element('input', {
    type: 'search',
    name: `_find.${editor.dataset.name}`,
    placeholder: label,
    'aria-label': label,
  });
  input.addEventListener('keydown', (event) => event.key === 'Enter' && event.preventDefault());
  editor.querySelector(':scope > [id$="-body"]').before(element('div', { class: 'picker-search' }, input));
  return input;
}

export function titleOf(editor) {
  return editor.querySelector('legend').firstChild.textContent.trim();
}

/** For its own search box the server has filtered the candidates, but it sends what is linked whether it matches or not. */
export function localMatcherOf(searchBox) {
  const matches = matcherOf(searchBox.value);
  return (text, isCandidate) => (isCandidate && searchBox.dataset.refreshes !== undefined) || matches(text);
}

export function debounced(work, milliseconds = 150) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(work, milliseconds);
  };
}
