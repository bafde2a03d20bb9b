// Works around two faults of date inputs. A browser posts a half-typed or impossible date as empty, which would erase
// the stored value. And `datetime-local` cannot take a day without a time, so it is split into two inputs.

import { element, notifyChanged, setProblem, standInAttributes } from './dom.js';

export const isDatePicker = (control) => /^(date|time|datetime-local)$/.test(control.type);

/** Replaces a `datetime-local` input with a date input and a time input. The original is hidden and holds the value. */
export function enhanceMoment(original) {
  const [day = '', time = ''] = original.value.split('T');
  const name = original.getAttribute('aria-label') ?? original.labels[0]?.textContent;
  const dayInput = element('input', {
    ...standInAttributes(original),
    type: 'date',
    id: `${original.id}-day`,
    value: day,
    min: original.min.slice(0, 10),
  });
  const timeInput = element('input', {
    type: 'time',
    id: `${original.id}-time`,
    value: time,
    step: original.getAttribute('step'),
    'aria-label': `Time: ${name}`,
  });
  const pair = element('div', { class: 'moment' }, dayInput, timeInput);

  pair.addEventListener('input', () => {
    if (dayInput.value || !timeInput.value) setProblem(dayInput, '');
    original.value = [dayInput.value, dayInput.value && timeInput.value].filter(Boolean).join('T');
    notifyChanged(original);
  });
  for (const label of [...original.labels]) label.htmlFor = dayInput.id;
  Object.assign(original, { type: 'text', hidden: true, value: original.defaultValue });
  original.after(pair);
}

/** Returns the error message for a date or time input, or '' if the input is valid. */
export function dateProblemOf(control) {
  if (control.validity.badInput)
    return control.type === 'time'
      ? 'Complete this time, or clear it.'
      : 'This date is incomplete, or does not exist. Correct it, or clear it.';
  if (control.validity.rangeUnderflow) return 'Give the year with all four digits.';
  const lacksDay = control.type === 'date' && !control.value && control.closest('.moment')?.lastChild.value;
  return lacksDay ? 'Give a day for this time, or clear both.' : '';
}

/**
 * Handles `formdata`. If a form is sent despite an invalid date, as for a search, sends that field's original value.
 */
export function keepUnreadableDates({ target: form, formData }) {
  for (const control of [...form.querySelectorAll('input')].filter(
    (input) => isDatePicker(input) && dateProblemOf(input),
  )) {
    const { name, defaultValue } = control.closest('.moment')?.previousSibling ?? control;
    formData.set(name, defaultValue);
  }
}
