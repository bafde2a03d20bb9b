// Helpers that the other scripts share. An "editor" is the fieldset that edits one relation's links.

import { matcherOf } from './matching.js';

/** Creates an element: `element('a', { href }, 'text')`. Strings are added as text, never as HTML. */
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

/** Fires the `change` event, which setting a control's value from a script does not. */
export function notifyChanged(control) {
  control.dispatchEvent(new Event('change', { bubbles: true }));
}

const liveRegion = document.body.appendChild(element('div', { class: 'visually-hidden', 'aria-live': 'polite' }));

/** Has screen readers announce a change that is otherwise only visible. */
export function announce(text) {
  liveRegion.textContent = text;
}

/** Returns an editor's search box. The server renders one if there are many records; otherwise this adds a filter. */
export function searchBoxOf(editor) {
  const existing = editor.querySelector(':scope > .picker-search input');
  if (existing) return existing;
  const label = `Filter ${titleOf(editor).toLowerCase()}`;
  // With this name the text is also posted, and the server prefills a new record's name with it.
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

/**
 * Returns a test of whether an item matches the search box. If the server did the search, unlinked candidates always
 * pass. Linked records are still tested here, because the server sends all of them.
 */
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

/** Shows an error beside a control and blocks its form's submission. An empty `text` clears the error. */
export function setProblem(control, text) {
  const id = `${control.id}-problem`;
  const describedBy = control.getAttribute('aria-describedby')?.split(' ') ?? [];
  control.setCustomValidity(text);
  if (!text && !describedBy.includes(id)) return;
  document.getElementById(id)?.remove();
  control.setAttribute('aria-invalid', text !== '');
  control.setAttribute(
    'aria-describedby',
    [...describedBy.filter((other) => other !== id), ...(text ? [id] : [])].join(' '),
  );
  if (text) (control.closest('.moment') ?? control).after(element('p', { id, class: 'error', role: 'alert' }, text));
}

/**
 * Returns null unless more records match than the editor shows. Then returns `{ addAll }`, where `addAll` asks the
 * server to link them all, if it offers that. Also hides the server's own "Add all" button.
 */
export function unshownMatchesOf(editor) {
  const button = editor.querySelector('[data-add-all]');
  if (button) button.hidden = true;
  return (
    editor.querySelector(':scope > .picker-search [data-truncated]') && { addAll: button && (() => button.click()) }
  );
}

/** The attributes that a replacement control must copy from the hidden control that it replaces. */
export function standInAttributes(control) {
  const names = ['aria-label', 'aria-describedby', 'aria-invalid', 'aria-required', 'autofocus'];
  return Object.fromEntries(names.map((name) => [name, control.getAttribute(name)]));
}
