// Updates parts of a form in place. Searching, paging and adding a row post the whole form and get it back unsaved,
// just as they do without scripts. This file swaps in only the affected parts, so the server needs no separate API.

import { announce, debounced } from './dom.js';
import { firstProblemIn, whileSettling } from './problems.js';

const TEXT_CONTROL = ':is(textarea, input:not([type=checkbox], [type=radio]))';
const VISIBLE_CONTROL = ':is(input:not([type=hidden]), select):not([hidden])';

/** Submits a form in the background with some fields overridden. Returns the parsed page, or undefined on failure. */
export async function fetchPage(form, overrides, fields = fieldsOf(form), statuses = [200, 422]) {
  for (const [name, value] of Object.entries(overrides)) fields.set(name, value);
  const action = form.getAttribute('action');
  try {
    const response = await (form.method === 'post'
      ? fetch(action, { method: 'POST', body: fields, headers: { Accept: 'text/html' } })
      : fetch(`${action}?${fields}`));
    if (response.redirected || !statuses.includes(response.status)) return undefined;
    return new DOMParser().parseFromString(await response.text(), 'text/html');
  } catch {
    return undefined;
  }
}

export function fieldsOf(form) {
  return new URLSearchParams(new FormData(form));
}

function replaceRegion(id, page) {
  const replacement = page.getElementById(id);
  if (replacement) document.getElementById(id).replaceWith(replacement);
}

export function notifyReplaced() {
  document.dispatchEvent(new Event('joinery:replaced'));
}

/**
 * Identifies a control by its accessible name, because the server renumbers rows, and so their ids, in each response.
 */
function accessibleNameOf(control) {
  return control.getAttribute('aria-label') ?? control.closest('label, button')?.textContent;
}

function refocus(name, within) {
  if (!name || document.activeElement !== document.body) return;
  const control = [...within.querySelectorAll('input, select, button')].find(
    (other) => accessibleNameOf(other) === name,
  );
  control?.focus();
  if (control?.selectionEnd === 0) control.selectionStart = control.value.length;
}

/** Searches on the server as the person types, and replaces the regions whose ids are in `data-refreshes`. */
export function enhanceSearch(input) {
  const { form } = input;
  const button = input.parentElement.querySelector('button');
  const noteId = `${input.id}-note`;
  let latestRequest = 0;

  async function search(afterwards) {
    const [thisRequest, sent] = [++latestRequest, String(fieldsOf(form))];
    const page = await fetchPage(form, { [button.name]: button.value, _only: input.name });
    if (thisRequest !== latestRequest || !input.isConnected) return;
    // If the form changed while the request was under way, the response would undo that change. Ask again.
    if (sent !== String(fieldsOf(form))) return search(afterwards);
    button.hidden = page !== undefined;
    if (!page) return announce('The search did not work. Try its button.');

    const regions = input.dataset.refreshes.split(' ');
    // Replacing a region would lose what is being typed there, or an invalid value. Wait until that control is left.
    const busyControl = regions
      .map((id) => document.getElementById(id))
      .map((region) => region.querySelector(`${TEXT_CONTROL}:focus`) ?? firstProblemIn(region))
      .find(Boolean);
    if (busyControl) return busyControl.addEventListener('blur', searchSoon, { once: true });
    const focused = accessibleNameOf(document.activeElement);
    for (const id of [...regions, noteId]) replaceRegion(id, page);
    notifyReplaced();
    refocus(focused, input.closest('.editor') ?? form);
    announce(document.getElementById(noteId).textContent || 'The search results are shown.');
    afterwards?.();
  }

  button.hidden = true;
  const searchSoon = debounced(search);
  input.addEventListener('input', searchSoon);
  input.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter') return;
    // Enter would otherwise submit the form, as Save does.
    event.preventDefault();
    input.enter();
  });
  // Also called by filters.js. pair-of-lists.js sets `onentered`, to choose the match once the results are in.
  input.enter = () => {
    searchSoon.cancel();
    return whileSettling(search(() => input.onentered?.()));
  };
}

/** Copies typed passwords into the replacement, because the server never sends a password back. */
function copyPasswords(from, to) {
  for (const input of to.querySelectorAll('[type=password]')) {
    input.value = [...from.querySelectorAll('[type=password]')].find(({ name }) => name === input.name)?.value ?? '';
    if (input.value) input.parentElement.querySelector('[data-retype]')?.remove();
  }
}

/** When a field changes, reloads the pickers whose choices depend on that field. */
export function refreshDependentPickers() {
  document.addEventListener('change', async ({ target: { form, name } }) => {
    const buttons = [...(form?.querySelectorAll('[data-depends-on]') ?? [])];
    const regions = buttons
      .filter(({ dataset }) => dataset.dependsOn.split(' ').includes(name))
      .map(({ dataset }) => dataset.region);
    if (regions.length === 0) return;
    let page, sent;
    // Repeat the request until the form has not changed while it was under way.
    while (sent !== String(fieldsOf(form))) {
      sent = String(fieldsOf(form));
      page = await fetchPage(form, { _do: 'refresh' });
    }
    if (!form.isConnected) return;
    if (!page) {
      for (const button of buttons) button.hidden = false;
      return announce('The choices could not be updated. Try their button.');
    }
    const [focused, area] = [
      accessibleNameOf(document.activeElement),
      regions.find((id) => document.getElementById(id).contains(document.activeElement)),
    ];
    for (const id of regions) {
      if (firstProblemIn(document.getElementById(id))) continue;
      if (page.getElementById(id)) copyPasswords(form, page.getElementById(id));
      replaceRegion(id, page);
    }
    notifyReplaced();
    if (area) refocus(focused, document.getElementById(area));
    if (area && document.activeElement === document.body)
      document.getElementById(area).querySelector(VISIBLE_CONTROL)?.focus();
    announce('The choices are updated.');
  });
}

/** Runs a form's `_do` buttons (add a row, turn a page and so on) in the background, and replaces the form. */
export function keepCommandsInPlace() {
  let isFallingBack = false;

  document.addEventListener('submit', async (event) => {
    const { target: form, submitter } = event;
    if (isFallingBack || !form.matches('[data-edits]') || submitter?.name !== '_do') return;
    event.preventDefault();
    const [name, areaId] = [accessibleNameOf(submitter), new URL(submitter.formAction).hash.slice(1)];
    form.inert = true;
    const replacement = (await fetchPage(form, { _do: submitter.value }))?.querySelector('[data-edits]');
    form.inert = false;
    if (!replacement) {
      // An ordinary post shows what went wrong, such as an expired sign-in, and keeps the input.
      isFallingBack = true;
      form.requestSubmit(submitter);
      isFallingBack = false;
      return;
    }
    const autofocused = replacement.querySelector('[autofocus]');
    copyPasswords(form, replacement);
    form.replaceWith(replacement);
    notifyReplaced();
    announce(replacement.querySelector('[role=status]')?.textContent ?? '');

    const area = document.getElementById(areaId)?.closest('.editor, .field') ?? replacement;
    (submitter.matches('[data-add-row]')
      ? area.querySelector(`tbody tr:last-child ${VISIBLE_CONTROL}`)
      : autofocused
    )?.focus();
    // The field may be prefilled with a search text, which typing should replace.
    autofocused?.select?.();
    refocus(name, area);
    if (document.activeElement === document.body) area.querySelector(VISIBLE_CONTROL)?.focus();
  });

  // Enter in the fields of a new record creates that record, instead of saving the whole form.
  document.addEventListener('keydown', (event) => {
    const createButton =
      event.key === 'Enter' &&
      !event.defaultPrevented &&
      event.target.matches('.new-record input') &&
      event.target.closest('.new-record').querySelector('[value=create]');
    if (!createButton) return;
    event.preventDefault();
    createButton.click();
  });
}
