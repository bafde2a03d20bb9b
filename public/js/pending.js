import { changedFields, changesIn } from './changes.js';
import { element } from './dom.js';
import { noteLeaving } from './going-back.js';
import { hasUnsendableInput } from './problems.js';
import { fieldsOf } from './refresh.js';

function inWords({ added, removed, changed, moved }) {
  return [added && `+${added}`, removed && `-${removed}`, changed && `${changed} changed`, moved && 'reordered']
    .filter(Boolean)
    .join(', ');
}

function show(parent, text) {
  const note = parent?.querySelector(':scope > .pending') ?? parent?.appendChild(element('span', { class: 'pending' }));
  if (note && note.textContent !== text) note.textContent = text;
}

/** A form that its address has filled in differs from its baseline, though nobody has typed anything. */
let untouched;

const stateOf = (form) => String([...fieldsOf(form)].filter(([name]) => !name.startsWith('_')));

/** Says at each editor and beside Save what is unsaved, and gives whether anything is. */
function update() {
  const form = document.querySelector('[data-edits]');
  if (!form) return false;
  const links = [...form.querySelectorAll('[data-editor]')].flatMap((editor) => {
    const changes = changesIn(editor);
    show(editor.querySelector(':scope > legend'), inWords(changes));
    return inWords(changes) ? [`${changes.title} ${inWords(changes)}`] : [];
  });
  const typed = [...changedFields(form), ...links];
  const all = untouched?.form === form && untouched.state === stateOf(form) ? [] : typed;
  show(form.querySelector('.save-bar'), all.length > 0 ? `Unsaved: ${all.join(' · ')}` : '');
  return all.length > 0;
}

export function showPendingChanges() {
  const prefilled = document.querySelector('[data-untouched]');
  untouched = prefilled && { form: prefilled, state: stateOf(prefilled) };
  let isSubmitting = false;
  for (const type of ['input', 'change', 'joinery:replaced']) {
    document.addEventListener(type, () => {
      isSubmitting = false;
      update();
    });
  }
  // On the window, so that it comes after whatever may keep the submission on this page.
  addEventListener(
    'submit',
    (event) => (isSubmitting = !event.defaultPrevented && event.target.matches('[data-edits]')),
  );
  addEventListener('beforeunload', (event) => {
    const form = document.querySelector('[data-edits]');
    const isUnsaved = !isSubmitting && !!form && (update() || hasUnsendableInput(form));
    noteLeaving(isUnsaved);
    if (isUnsaved) event.preventDefault();
  });
  update();
}
