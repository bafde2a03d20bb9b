import { element } from './dom.js';

async function* eventsOf(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    const lines = (unfinished + read.value).split('\n');
    unfinished = lines.pop();
    yield* lines.map((line) => JSON.parse(line));
  }
}

/** Shows how far an import has got. Whatever goes wrong is left to an ordinary post, which imports nothing twice. */
export function enhanceImport(form) {
  const bar = element('progress', { 'aria-label': 'Progress' });
  const status = element('p', { role: 'status' });
  const notice = element('div', { class: 'notice' }, status, bar);
  let isFallingBack = false;

  form.addEventListener('submit', async (event) => {
    const { submitter } = event;
    form.querySelector('header').after(notice);
    status.textContent = 'Checking the file…';
    if (submitter.value !== 'import' || isFallingBack) return;
    event.preventDefault();
    const request = {
      method: 'POST',
      body: new FormData(form, submitter),
      headers: { Accept: 'application/x-ndjson' },
    };
    submitter.disabled = true;
    try {
      for await (const { done, total, message, href } of eventsOf(await fetch(form.getAttribute('action'), request))) {
        if (message) return finish(form, message, href);
        if (!total) break;
        Object.assign(bar, { max: total, value: done });
        status.textContent = `Written ${done.toLocaleString('en')} of ${total.toLocaleString('en')}`;
      }
    } catch {
      // As for any other failure.
    }
    isFallingBack = true;
    submitter.disabled = false;
    form.requestSubmit(submitter);
  });
}

function finish(form, message, href) {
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
