import { matcherOf } from './matching.js';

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

/** An editor's search box: the server's if it has too many records to show, or else one that only filters. */
export function searchBoxOf(editor) {
  const existing = editor.querySelector(':scope > .picker-search input');
  if (existing) return existing;
  const label = `Filter ${titleOf(editor).toLowerCase()}`;
  // Under this name the text also reaches the server, which starts a new record with it.
  const input = element('input', {
    type: 'search',
    name: `_find.${editor.dataset.name}`,
    id: `find_${editor.dataset.name}`,
    placeholder: label,
    'aria-label': label,
  });
  input.addEventListener('keydown', (event) => event.key === 'Enter' && event.preventDefault());
  editor.querySelector(':scope > [id$="-body"]').before(element('div', { class: 'picker-search' }, input));
  return input;
}

export function titleOf(editor) {
  return editor.dataset.title ?? editor.querySelector('legend').firstChild.textContent.trim();
}

/** For its own search box the server has filtered the candidates, but it sends what is linked whether it matches or not. */
export function localMatcherOf(searchBox) {
  const matches = matcherOf(searchBox.value);
  return (text, isCandidate) => (isCandidate && searchBox.dataset.refreshes !== undefined) || matches(text);
}

export function debounced(work, milliseconds = 150) {
  let timer;
  const cancel = () => clearTimeout(timer);
  const start = () => {
    cancel();
    timer = setTimeout(work, milliseconds);
  };
  return Object.assign(start, { cancel });
}

/** Shows an error at a control, and keeps its form from being sent. An empty text takes both back. */
export function setProblem(control, text) {
  const id = `${control.id}-problem`;
  const described = control.getAttribute('aria-describedby')?.split(' ') ?? [];
  control.setCustomValidity(text);
  if (!text && !described.includes(id)) return;
  document.getElementById(id)?.remove();
  control.setAttribute('aria-invalid', text !== '');
  control.setAttribute(
    'aria-describedby',
    [...described.filter((other) => other !== id), ...(text ? [id] : [])].join(' '),
  );
  if (text) (control.closest('.moment') ?? control).after(element('p', { id, class: 'error', role: 'alert' }, text));
}

/** Set where more records match than an editor shows. `addAll` has the server add them, where it can. */
export function unshownMatchesOf(editor) {
  const button = editor.querySelector('[data-add-all]');
  if (button) button.hidden = true;
  return (
    editor.querySelector(':scope > .picker-search [data-truncated]') && { addAll: button && (() => button.click()) }
  );
}

/** What a control that stands in for a hidden one takes over from it. */
export function standInAttributes(control) {
  const names = ['aria-label', 'aria-describedby', 'aria-invalid', 'aria-required', 'autofocus'];
  return Object.fromEntries(names.map((name) => [name, control.getAttribute(name)]));
}
