import { notifyChanged } from './dom.js';

const ROW_CHECKBOX = 'tbody th .tick input';

/** Shift-click on a row's checkbox gives every row since the previous click the same state. */
export function tickRanges() {
  let lastClicked;
  document.addEventListener('click', ({ target, shiftKey }) => {
    if (!target.matches(ROW_CHECKBOX)) return;
    const visible = [...target.closest('table').querySelectorAll(ROW_CHECKBOX)].filter(
      (checkbox) => !checkbox.closest('tr').hidden,
    );
    const [from, to] = [visible.indexOf(lastClicked), visible.indexOf(target)].sort((a, b) => a - b);
    if (shiftKey && from >= 0) {
      for (const checkbox of visible.slice(from, to + 1)) checkbox.checked = target.checked;
      notifyChanged(target);
    }
    lastClicked = target;
  });
  // Shift-click on a checkbox's label would otherwise select text, and the click would not reach the checkbox.
  document.addEventListener(
    'mousedown',
    (event) => event.shiftKey && event.target.matches('.tick') && event.preventDefault(),
  );
}
