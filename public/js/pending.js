// Shows which changes on a form are unsaved, and warns before the person leaves the page with any.

import { changedFields, changesIn } from './changes.js';
import { element } from './dom.js';
import { noteLeaving } from './going-back.js';
import { hasUnsendableInput } from './problems.js';
import { fieldsOf } from './refresh.js';

function describeChanges({ added, removed, changed, moved }) {
  return [added && `+${added}`, removed && `-${removed}`, changed && `${changed} changed`, moved && 'reordered']
    .filter(Boolean)
    .join(', ');
}

function showNote(parent, text) {
  const note = parent?.querySelector(':scope > .pending') ?? parent?.appendChild(element('span', { class: 'pending' }));
  if (note && note.textContent !== text) note.textContent = text;
}

/** The initial state of a form prefilled from its URL, which differs from its baseline before anyone has typed. */
let initialState;

const serializeForm = (form) => String([...fieldsOf(form)].filter(([name]) => !name.startsWith('_')));

/** Updates the notes at each link editor and beside Save. Returns whether anything is unsaved. */
function updateNotes() {
  const form = document.querySelector('[data-edits]');
  if (!form) return false;
  const links = [...form.querySelectorAll('[data-editor]')].flatMap((editor) => {
    const changes = changesIn(editor);
    showNote(editor.querySelector(':scope > legend'), describeChanges(changes));
    return describeChanges(changes) ? [`${changes.title} ${describeChanges(changes)}`] : [];
  });
  const differences = [...changedFields(form), ...links];
  const unsaved = initialState?.form === form && initialState.state === serializeForm(form) ? [] : differences;
  showNote(form.querySelector('.save-bar'), unsaved.length > 0 ? `Unsaved: ${unsaved.join(' · ')}` : '');
  return unsaved.length > 0;
}

export function showPendingChanges() {
  const prefilled = document.querySelector('[data-untouched]');
  initialState = prefilled && { form: prefilled, state: serializeForm(prefilled) };
  let isSubmitting = false;
  for (const type of ['input', 'change', 'joinery:replaced']) {
    document.addEventListener(type, () => {
      isSubmitting = false;
      updateNotes();
    });
  }
  // Listens on the window, so as to run after any handler that may cancel the submission.
  addEventListener(
    'submit',
    (event) => (isSubmitting = !event.defaultPrevented && event.target.matches('[data-edits]')),
  );
  addEventListener('beforeunload', (event) => {
    const form = document.querySelector('[data-edits]');
    const isUnsaved = !isSubmitting && !!form && (updateNotes() || hasUnsendableInput(form));
    noteLeaving(isUnsaved);
    if (isUnsaved) event.preventDefault();
  });
  updateNotes();
}
