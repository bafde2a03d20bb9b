// A browser posts a half-typed or impossible date as an empty one, which would erase what is stored. And it has no way
// to take a day without a time, so an instant gets an input for each.

import { element, notifyChanged, setProblem, standInAttributes } from './dom.js';

export const isDatePicker = (control) => /^(date|time|datetime-local)$/.test(control.type);

export function enhanceMoment(whole) {
  const [day = '', time = ''] = whole.value.split('T');
  const name = whole.getAttribute('aria-label') ?? whole.labels[0]?.textContent;
  const dayInput = element('input', {
    ...standInAttributes(whole),
    type: 'date',
    id: `${whole.id}-day`,
    value: day,
    min: whole.min.slice(0, 10),
  });
  const timeInput = element('input', {
    type: 'time',
    id: `${whole.id}-time`,
    value: time,
    step: whole.getAttribute('step'),
    'aria-label': `Time: ${name}`,
  });
  const pair = element('div', { class: 'moment' }, dayInput, timeInput);

  pair.addEventListener('input', () => {
    if (dayInput.value || !timeInput.value) setProblem(dayInput, '');
    whole.value = [dayInput.value, dayInput.value && timeInput.value].filter(Boolean).join('T');
    notifyChanged(whole);
  });
  for (const label of [...whole.labels]) label.htmlFor = dayInput.id;
  Object.assign(whole, { type: 'text', hidden: true, value: whole.defaultValue });
  whole.after(pair);
}

export function dateProblemOf(control) {
  if (control.validity.badInput)
    return control.type === 'time'
      ? 'Complete this time, or clear it.'
      : 'This date is incomplete, or does not exist. Correct it, or clear it.';
  if (control.validity.rangeUnderflow) return 'Give the year with all four digits.';
  const lacksDay = control.type === 'date' && !control.value && control.closest('.moment')?.lastChild.value;
  return lacksDay ? 'Give a day for this time, or clear both.' : '';
}

/** Where a form is sent all the same, for a search or to be kept, a date that cannot be read stays as it was. */
export function keepUnreadableDates({ target: form, formData }) {
  for (const control of [...form.querySelectorAll('input')].filter((one) => isDatePicker(one) && dateProblemOf(one))) {
    const { name, defaultValue } = control.closest('.moment')?.previousSibling ?? control;
    formData.set(name, defaultValue);
  }
}
