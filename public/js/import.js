// Sends the import form with fetch, so that the server can stream its progress as lines of JSON.

import { element } from './dom.js';
import { inWords, jobNotice } from './jobs.js';

async function* readJsonLines(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (unfinished + chunk.value).split('\n');
    unfinished = lines.pop();
    yield* lines.map((line) => JSON.parse(line));
  }
}

/** The hidden fields in which a preview carries the uploaded file back to the server. */
const CARRIED_FILE_FIELDS = '[name^=_file]';
const STAGE_VERBS = { comparing: 'Compared', writing: 'Written', linking: 'Linked' };

/**
 * Shows the progress of a preview or an import. After any failure the form is posted in the ordinary way, which is safe
 * because the server never imports the same submission twice.
 */
export function enhanceImport(form) {
  let isFallingBack = false;

  // Any change makes the preview out of date, so the Import button becomes "Check again".
  form.addEventListener('change', () => {
    const button = form.querySelector('header button');
    if (button) Object.assign(button, { value: 'preview', textContent: 'Check again' });
  });

  form.addEventListener('submit', async (event) => {
    const { submitter } = event;
    if (submitter.value === 'errors' || isFallingBack) return;
    event.preventDefault();
    const notice = jobNotice(form);
    notice.show('Checking the file…');
    const buttons = [...form.querySelectorAll('button')];
    try {
      const body = new FormData(form, submitter);
      for (const button of buttons) button.disabled = true;
      const file = await snapshotFile(form, body);
      const request = { method: 'POST', body, headers: { Accept: 'application/x-ndjson' } };
      for await (const update of readJsonLines(await fetch(form.getAttribute('action'), request))) {
        const { stage, done, total } = update;
        if (update.message) return showSuccess(form, update.message, update.href);
        if (update.page) return showPreview(form, update, file);
        if (!total) break;
        const verb = submitter.value === 'import' ? STAGE_VERBS[stage] : 'Checked';
        notice.show(`${verb} ${inWords({ done, total, things: 'lines' })}`, update);
      }
    } catch {
      // Handled below, by the ordinary post.
    } finally {
      notice.remove();
    }
    for (const button of buttons) button.disabled = false;
    isFallingBack = true;
    form.requestSubmit(submitter);
    isFallingBack = false;
  });
}

/** Copies the chosen file into memory and into `body`. Browsers refuse to resend a file that has changed on disk. */
async function snapshotFile(form, body) {
  const [chosen] = form.elements.File.files;
  if (!chosen) return undefined;
  const file = new File([await chosen.arrayBuffer()], chosen.name);
  body.set('File', file);
  for (const { name } of form.querySelectorAll(CARRIED_FILE_FIELDS)) body.delete(name);
  return file;
}

/** Replaces the form's content with the preview. The response omits the file, so the form keeps its own copy. */
function showPreview(form, { page, hasFile }, file) {
  const newForm = new DOMParser().parseFromString(page, 'text/html').querySelector('[data-import]');
  const carried = hasFile && !file ? form.querySelectorAll(CARRIED_FILE_FIELDS) : [];
  form.replaceChildren(...carried, ...newForm.childNodes);
  if (hasFile && file) {
    const transfer = new DataTransfer();
    transfer.items.add(file);
    form.elements.File.files = transfer.files;
  }
  const outcome = form.querySelector('.notice');
  outcome.tabIndex = -1;
  outcome.focus({ preventScroll: true });
  scrollTo(0, 0);
}

function showSuccess(form, message, href) {
  const notice = element(
    'p',
    { class: 'notice success', tabindex: -1 },
    element('span', { role: 'status' }, message),
    ' ',
    href ? element('a', { href }, 'Review or undo') : '',
  );
  const back = element('a', { class: 'button', href: form.querySelector('.actions a').href }, 'Back to the list');
  form.replaceChildren(form.querySelector('h1'), notice, back);
  notice.focus();
}
