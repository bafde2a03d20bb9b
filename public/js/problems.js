// What a form cannot post as it was typed keeps it from being sent: a half-typed date, or a name that is no record's.

import { dateProblemOf, isDatePicker, keepUnreadableDates } from './dates.js';
import { setProblem } from './dom.js';

const unsettled = new Set();

/** Holds back any submission until a control knows what was meant. */
export function whileSettling(work) {
  unsettled.add(work);
  return work.finally(() => unsettled.delete(work));
}

/** Marks the dates that cannot be read, and gives the first control that has a problem of any kind. */
export function firstProblemIn(area) {
  const controls = [...area.querySelectorAll('input')].filter((control) => !isLeftOut(control));
  for (const control of controls.filter(isDatePicker)) setProblem(control, dateProblemOf(control));
  return controls.find(({ validity }) => validity.customError);
}

/** Whether anything is typed that the form's fields do not hold. */
export function hasUnsendableInput(form) {
  const isUnsendable = (control) => control.validity.customError || (isDatePicker(control) && dateProblemOf(control));
  return (
    unsettled.size > 0 ||
    [...form.querySelectorAll('input')].some((control) => isUnsendable(control) && !isLeftOut(control))
  );
}

/** What a row holds does not matter once its link is to go. */
function isLeftOut(control) {
  const tick = control.closest('.cell, .link-table tr')?.querySelector('.tick input');
  const isUnlinked = !!tick && tick.checked === tick.name.endsWith('._remove');
  // In a table, half a date does not tick its row, and would be lost without a word.
  return isUnlinked && (tick.defaultChecked !== tick.checked || !!control.closest('.cell'));
}

/** A name that is no record's is the very reason to create one. */
function isResolvedBy(button, problem) {
  if (button?.value === 'cancel') return button.closest('.new-record').contains(problem);
  return (
    button?.value.startsWith('new:') &&
    problem.role === 'combobox' &&
    button.closest('.field, .editor').contains(problem)
  );
}

export function holdBackProblems() {
  // Every other error is the server's to find, so that all are shown at once and in the same words.
  const takeOver = () => {
    for (const form of document.querySelectorAll('[data-edits], .wide-form:not([data-import]), .filters form'))
      form.noValidate = true;
  };
  takeOver();
  document.addEventListener('joinery:replaced', takeOver);

  function check(event) {
    const { target: form, submitter } = event;
    const problem = unsettled.size === 0 && firstProblemIn(form);
    if (unsettled.size === 0 && (!problem || isResolvedBy(submitter, problem))) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    if (!problem) return void Promise.allSettled(unsettled).then(() => setTimeout(() => form.requestSubmit(submitter)));
    problem.closest('tr')?.removeAttribute('hidden');
    problem.focus();
  }
  document.addEventListener('submit', check, { capture: true });
  document.addEventListener('formdata', keepUnreadableDates);

  // No event says that a half-typed date has been cleared.
  for (const type of ['input', 'keyup'])
    document.addEventListener(
      type,
      ({ target }) => isDatePicker(target) && !dateProblemOf(target) && setProblem(target, ''),
    );
}
