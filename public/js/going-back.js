// Going back to a form shows the record as it is now, with whatever was typed there and never sent.

import { element } from './dom.js';
import { fetchPage, fieldsOf, notifyReplaced } from './refresh.js';

/** Keeps what is unsaved with this entry of the browser's history, less any password. */
export function noteLeaving(isUnsaved) {
  const form = document.querySelector('[data-edits][method=post]');
  if (!form) return;
  const unsaved = isUnsaved && fieldsOf(form);
  for (const { name } of unsaved ? form.querySelectorAll('[type=password]') : []) unsaved.delete(name);
  history.replaceState(unsaved ? { unsaved: String(unsaved) } : null, '');
}

export async function resumeOnGoingBack() {
  const form = document.querySelector('[data-edits][method=post]');
  if (!form) return;
  const unsaved = performance.getEntriesByType('navigation')[0]?.type === 'back_forward' && history.state?.unsaved;
  // This also makes the answer to a post an entry that is fetched anew.
  history.replaceState(null, '');
  // Some browsers keep the whole page, whatever it says about caching. The server then has to go on from its save.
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
