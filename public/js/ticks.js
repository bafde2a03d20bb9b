import { notifyChanged } from './dom.js';

const TICK = 'tbody th .tick input';

/** Shift-click gives every row since the last click the state of the clicked one. */
export function tickRanges() {
  let last;
  document.addEventListener('click', ({ target, shiftKey }) => {
    if (!target.matches(TICK)) return;
    const shown = [...target.closest('table').querySelectorAll(TICK)].filter((tick) => !tick.closest('tr').hidden);
    const [from, to] = [shown.indexOf(last), shown.indexOf(target)].sort((a, b) => a - b);
    if (shiftKey && from >= 0) {
      for (const tick of shown.slice(from, to + 1)) tick.checked = target.checked;
      notifyChanged(target);
    }
    last = target;
  });
  // With Shift held, a browser would select the text between the two, and not pass the click on to the checkbox.
  document.addEventListener(
    'mousedown',
    (event) => event.shiftKey && event.target.matches('.tick') && event.preventDefault(),
  );
}
