// What a form cannot post as it was typed keeps it from being sent: a half-typed date, or a name that is no record's.

import { dateProblemOf, isDatePicker } from './dates.js';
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

/** What a row holds does not matter once its link is to go. */
function isLeftOut(control) {
  const tick = control.closest('.cell, .link-table tr')?.querySelector('.tick input');
  return !!tick && tick.defaultChecked !== tick.checked && tick.checked === tick.name.endsWith('._remove');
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
    // A name that is no record's is the very reason to create one.
    const creating = submitter?.value.startsWith('new:') && submitter.closest('.field');
    const abandoning = submitter?.value === 'cancel' && submitter.closest('.new-record');
    const problem = unsettled.size === 0 && firstProblemIn(form);
    if (unsettled.size === 0 && (!problem || (creating || abandoning || undefined)?.contains(problem))) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    if (!problem) return void Promise.allSettled(unsettled).then(() => setTimeout(() => form.requestSubmit(submitter)));
    problem.closest('tr')?.removeAttribute('hidden');
    problem.focus();
  }
  document.addEventListener('submit', check, { capture: true });

  // No event says that a half-typed date has been cleared.
  for (const type of ['input', 'keyup'])
    document.addEventListener(
      type,
      ({ target }) => isDatePicker(target) && !dateProblemOf(target) && setProblem(target, ''),
    );
}
