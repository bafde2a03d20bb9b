import { announce } from './dom.js';
import { fetchPage, fieldsOf, notifyReplaced } from './refresh.js';

/** The choices that the person has made. The others follow the record that stays. */
const chosen = new Set();

/** Shows at once what would move to another survivor. */
export function enhanceMerge(form) {
  form.addEventListener('change', async ({ target: { name, value } }) => {
    chosen.add(name);
    if (name !== 'Survivor') return;
    const fields = [...fieldsOf(form)].filter(([other]) => other.startsWith('_') || chosen.has(other));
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
