// Searching, paging and adding post the whole form and get it back unsaved, as they do without scripts. Here the answer
// replaces only part of the page. So the server alone decides what is offered, and there is no second way to ask it.

import { announce, debounced } from './dom.js';
import { firstProblemIn, whileSettling } from './problems.js';

const TYPED_INTO = ':is(textarea, input:not([type=checkbox], [type=radio]))';
const VISIBLE = ':is(input:not([type=hidden]), select):not([hidden])';

/** The page that the server would send for a form, with some fields set otherwise. Nothing if it sends no such form. */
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

function replace(id, page) {
  const replacement = page.getElementById(id);
  if (replacement) document.getElementById(id).replaceWith(replacement);
}

export function notifyReplaced() {
  document.dispatchEvent(new Event('joinery:replaced'));
}

/** Rows are numbered anew in each answer, so a control is found again by what it is called. */
function nameOf(control) {
  return control.getAttribute('aria-label') ?? control.closest('label, button')?.textContent;
}

function refocus(name, within) {
  if (!name || document.activeElement !== document.body) return;
  const control = [...within.querySelectorAll('input, select, button')].find((other) => nameOf(other) === name);
  control?.focus();
  if (control?.selectionEnd === 0) control.selectionStart = control.value.length;
}

export function enhanceSearch(input) {
  const { form } = input;
  const button = input.parentElement.querySelector('button');
  const noteId = `${input.id}-note`;
  let turn = 0;

  async function search(afterwards) {
    const [ownTurn, sent] = [++turn, String(fieldsOf(form))];
    const page = await fetchPage(form, { [button.name]: button.value, _only: input.name });
    if (ownTurn !== turn || !input.isConnected) return;
    // The answer knows nothing of what was changed while it was on its way.
    if (sent !== String(fieldsOf(form))) return search(afterwards);
    button.hidden = page !== undefined;
    if (!page) return announce('The search did not work. Try its button.');

    const regions = input.dataset.refreshes.split(' ');
    // Nor of what is being typed, or could not be sent.
    const busy = regions
      .map((id) => document.getElementById(id))
      .map((region) => region.querySelector(`${TYPED_INTO}:focus`) ?? firstProblemIn(region))
      .find(Boolean);
    if (busy) return busy.addEventListener('blur', searchSoon, { once: true });
    const focused = nameOf(document.activeElement);
    for (const id of [...regions, noteId]) replace(id, page);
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
    // Enter would press Save.
    event.preventDefault();
    input.enter();
  });
  input.enter = () => {
    searchSoon.cancel();
    return whileSettling(search(() => input.onentered?.()));
  };
}

/** The server never sends a password back, so it is carried over here. */
function keepSecrets(from, to) {
  for (const input of to.querySelectorAll('[type=password]')) {
    input.value = [...from.querySelectorAll('[type=password]')].find(({ name }) => name === input.name)?.value ?? '';
    if (input.value) input.parentElement.querySelector('[data-retype]')?.remove();
  }
}

/** A picker whose choices depend on other fields gets them anew when one of those changes. */
export function refreshDependentPickers() {
  document.addEventListener('change', async ({ target: { form, name } }) => {
    const buttons = [...(form?.querySelectorAll('[data-depends-on]') ?? [])];
    const regions = buttons
      .filter(({ dataset }) => dataset.dependsOn.split(' ').includes(name))
      .map(({ dataset }) => dataset.region);
    if (regions.length === 0) return;
    let page, sent;
    // The answer knows nothing of what was changed while it was on its way.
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
      nameOf(document.activeElement),
      regions.find((id) => document.getElementById(id).contains(document.activeElement)),
    ];
    for (const id of regions) {
      if (firstProblemIn(document.getElementById(id))) continue;
      if (page.getElementById(id)) keepSecrets(form, page.getElementById(id));
      replace(id, page);
    }
    notifyReplaced();
    if (area) refocus(focused, document.getElementById(area));
    if (area && document.activeElement === document.body) document.getElementById(area).querySelector(VISIBLE)?.focus();
    announce('The choices are updated.');
  });
}

export function keepCommandsInPlace() {
  let isFallingBack = false;

  document.addEventListener('submit', async (event) => {
    const { target: form, submitter } = event;
    if (isFallingBack || !form.matches('[data-edits]') || submitter?.name !== '_do') return;
    event.preventDefault();
    const [name, areaId] = [nameOf(submitter), new URL(submitter.formAction).hash.slice(1)];
    form.inert = true;
    const replacement = (await fetchPage(form, { _do: submitter.value }))?.querySelector('[data-edits]');
    form.inert = false;
    if (!replacement) {
      // The ordinary way shows what is wrong, such as a sign-in that has run out, and keeps the input.
      isFallingBack = true;
      form.requestSubmit(submitter);
      isFallingBack = false;
      return;
    }
    const wanted = replacement.querySelector('[autofocus]');
    keepSecrets(form, replacement);
    form.replaceWith(replacement);
    notifyReplaced();
    announce(replacement.querySelector('[role=status]')?.textContent ?? '');

    const area = document.getElementById(areaId)?.closest('.editor, .field') ?? replacement;
    (submitter.matches('[data-add-row]') ? area.querySelector(`tbody tr:last-child ${VISIBLE}`) : wanted)?.focus();
    // It may start with the text of a search, which typing should replace.
    wanted?.select?.();
    refocus(name, area);
    if (document.activeElement === document.body) area.querySelector(VISIBLE)?.focus();
  });

  document.addEventListener('keydown', (event) => {
    const create =
      event.key === 'Enter' &&
      !event.defaultPrevented &&
      event.target.matches('.new-record input') &&
      event.target.closest('.new-record').querySelector('[value=create]');
    if (!create) return;
    event.preventDefault();
    create.click();
  });
}
