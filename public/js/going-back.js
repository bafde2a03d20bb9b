// Makes the browser's Back button show a form with the record's current values, plus any input that was never sent.

import { element } from './dom.js';
import { fetchPage, fieldsOf, notifyReplaced } from './refresh.js';

/** Called on leaving the page. Stores the form's unsaved input, without passwords, in the browser's history entry. */
export function noteLeaving(isUnsaved) {
  const form = document.querySelector('[data-edits][method=post]');
  if (!form) return;
  const unsaved = isUnsaved && fieldsOf(form);
  for (const { name } of unsaved ? form.querySelectorAll('[type=password]') : []) unsaved.delete(name);
  history.replaceState(unsaved ? { unsaved: String(unsaved) } : null, '');
}

/** Called on page load. If the history entry has unsaved input, has the server render the form with that input. */
export async function resumeOnGoingBack() {
  const form = document.querySelector('[data-edits][method=post]');
  if (!form) return;
  const unsaved = performance.getEntriesByType('navigation')[0]?.type === 'back_forward' && history.state?.unsaved;
  // Clearing the state also makes the browser fetch this entry with GET next time, even if it came from a POST.
  history.replaceState(null, '');
  // Some browsers restore the whole page from memory, whatever its cache headers say. The form may then have been saved
  // already, so `_asSent` tells the server to continue from that save.
  addEventListener('pageshow', ({ persisted }) => {
    if (persisted)
      document
        .querySelector('[data-edits]')
        .append(element('input', { type: 'hidden', name: '_asSent', value: 'true' }));
  });
  if (!unsaved) return;

  form.inert = true;
  const page = await fetchPage(form, { _do: 'refresh' }, new URLSearchParams(unsaved));
  form.inert = false;
  const resumed = page?.querySelector('[data-edits]');
  if (!resumed) return;
  form.replaceWith(resumed);
  notifyReplaced();
}
