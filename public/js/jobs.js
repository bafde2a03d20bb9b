// While a posted form takes long, shows its progress and a Cancel button. The form is posted as usual and its response
// reports the outcome; this script only polls the server for progress.

import { element } from './dom.js';

const JOB_URL = import.meta.url.replace(/^(.*)\/_assets\/.*$/, '$1/_job');
const POLL_INTERVAL_MS = 700;
/** With several server processes, only one knows of the job. So polling stops only after this many misses in a row. */
const MAX_MISSES = 20;

const pause = () => new Promise((resolve) => setTimeout(resolve, POLL_INTERVAL_MS));

/** Requests the state of the form's job, or with the path "/cancel" cancels it. */
async function requestJob(form, path = '', request = {}) {
  const name = form.elements._once?.value ?? new URL(form.getAttribute('action'), location.href).pathname;
  try {
    return await (await fetch(`${JOB_URL}${path}?${new URLSearchParams({ form: name })}`, request)).json();
  } catch {
    return { state: 'unknown' };
  }
}

/** "1,200 of 5,000 lines" */
export function inWords({ done, total, things }) {
  return `${done.toLocaleString('en')} of ${total.toLocaleString('en')} ${things}`;
}

/** Creates the progress notice, which appears on the first call of `show`. */
export function jobNotice(form) {
  const status = element('p', { role: 'status' });
  const bar = element('progress', { 'aria-label': 'Progress' });
  const button = element('button', { type: 'button' }, 'Cancel');
  const notice = element('section', { class: 'notice job', 'aria-label': 'Work in progress' }, status, button, bar);

  button.addEventListener('click', async () => {
    button.disabled = true;
    status.textContent = 'Cancelling…';
    const request = { method: 'POST', body: new URLSearchParams({ _csrf: form.elements._csrf.value }) };
    while (notice.isConnected && (await requestJob(form, '/cancel', request)).state === 'unknown') await pause();
  });

  return {
    show(text, { done, total } = {}) {
      if (!notice.isConnected) document.querySelector('main').append(notice);
      if (!button.disabled && status.textContent !== text) status.textContent = text;
      if (done < total) Object.assign(bar, { max: total, value: done });
      else bar.removeAttribute('value');
    },
    remove: () => notice.remove(),
  };
}

function statusText(job) {
  if (job.state === 'waiting') return 'Waiting for other work to end…';
  return job.done < job.total ? `Working: ${inWords(job)}` : 'Working…';
}

export function followLongJobs() {
  let notice;
  const stop = () => (notice = notice?.remove());
  // Listens on the window, so as to run after any handler that may cancel the submission.
  addEventListener('submit', async ({ target: form, defaultPrevented }) => {
    if (defaultPrevented || form.method !== 'post') return;
    stop();
    const thisNotice = (notice = jobNotice(form));
    for (let misses = 0; misses < MAX_MISSES; misses++) {
      await pause();
      const job = notice === thisNotice && (await requestJob(form));
      if (notice !== thisNotice) return;
      if (job.state === 'unknown') continue;
      thisNotice.show(statusText(job), job);
      misses = 0;
    }
    stop();
  });
  addEventListener('pagehide', stop);
}
