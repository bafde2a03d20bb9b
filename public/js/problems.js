// Blocks a form's submission while it has input that cannot be posted as typed: a half-typed date, or a name in a
// combobox that matches no record.

import { dateProblemOf, isDatePicker, keepUnreadableDates } from './dates.js';
import { setProblem } from './dom.js';

const pendingLookups = new Set();

/** Delays every submission until the promise `work` has settled, such as a combobox's lookup of its text. */
export function whileSettling(work) {
  pendingLookups.add(work);
  return work.finally(() => pendingLookups.delete(work));
}

/** Marks invalid dates in `area`, and returns the first control that has any error. */
export function firstProblemIn(area) {
  const controls = [...area.querySelectorAll('input')].filter((control) => !isInUnlinkedRow(control));
  for (const control of controls.filter(isDatePicker)) setProblem(control, dateProblemOf(control));
  return controls.find(({ validity }) => validity.customError);
}

/** Whether the person has typed anything that posting the form would lose. */
export function hasUnsendableInput(form) {
  const isUnsendable = (control) => control.validity.customError || (isDatePicker(control) && dateProblemOf(control));
  return (
    pendingLookups.size > 0 ||
    [...form.querySelectorAll('input')].some((control) => isUnsendable(control) && !isInUnlinkedRow(control))
  );
}

/** Whether the control is in a row or matrix cell that will not be linked, so that its value does not matter. */
function isInUnlinkedRow(control) {
  const checkbox = control.closest('.cell, .link-table tr')?.querySelector('.tick input');
  const isUnlinked = !!checkbox && checkbox.checked === checkbox.name.endsWith('._remove');
  // A table row that was never ticked still counts: half a date does not tick its row, and would be lost silently.
  return isUnlinked && (checkbox.defaultChecked !== checkbox.checked || !!control.closest('.cell'));
}

/** Whether the button may submit despite the error: it cancels that new record, or creates the missing record. */
function isResolvedBy(button, problem) {
  if (button?.value === 'cancel') return button.closest('.new-record').contains(problem);
  return (
    button?.value.startsWith('new:') &&
    problem.role === 'combobox' &&
    button.closest('.field, .editor').contains(problem)
  );
}

export function holdBackProblems() {
  // Turn off the browser's validation. The server finds all other errors, and shows them together in its own words.
  const disableBrowserValidation = () => {
    for (const form of document.querySelectorAll('[data-edits], .wide-form:not([data-import]), .filters form'))
      form.noValidate = true;
  };
  disableBrowserValidation();
  document.addEventListener('joinery:replaced', disableBrowserValidation);

  function checkSubmission(event) {
    const { target: form, submitter } = event;
    const problem = pendingLookups.size === 0 && firstProblemIn(form);
    if (pendingLookups.size === 0 && (!problem || isResolvedBy(submitter, problem))) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    if (!problem)
      return void Promise.allSettled(pendingLookups).then(() => setTimeout(() => form.requestSubmit(submitter)));
    problem.closest('tr')?.removeAttribute('hidden');
    problem.focus();
  }
  document.addEventListener('submit', checkSubmission, { capture: true });
  document.addEventListener('formdata', keepUnreadableDates);

  // Clearing a half-typed date fires no `input` event, so listen for `keyup` too.
  for (const type of ['input', 'keyup'])
    document.addEventListener(
      type,
      ({ target }) => isDatePicker(target) && !dateProblemOf(target) && setProblem(target, ''),
    );
}
