import { announce } from './dom.js';
import { fetchPage, fieldsOf, notifyReplaced } from './refresh.js';

/** The names of the fields that the person has set. The server resets the others to suit the surviving record. */
const touchedFields = new Set();

/** Reloads the merge preview as soon as the person picks a different record to keep. */
export function enhanceMerge(form) {
  form.addEventListener('change', async ({ target: { name, value } }) => {
    touchedFields.add(name);
    if (name !== 'Survivor') return;
    const fields = [...fieldsOf(form)].filter(([other]) => other.startsWith('_') || touchedFields.has(other));
    form.inert = true;
    const page = await fetchPage(form, { _do: 'preview' }, new URLSearchParams(fields), [200, 409, 422]);
    form.inert = false;
    const replacement = page?.querySelector('[data-merge]');
    if (!replacement) return;
    form.replaceWith(replacement);
    notifyReplaced();
    [...replacement.elements.Survivor].find((radio) => radio.value === value).focus();
    announce(replacement.querySelector('#preview, .summary').textContent);
  });
}
