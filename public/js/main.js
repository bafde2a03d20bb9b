// The entry point of the browser's scripts. Every page works without them, and they never change what a form posts.

import { enhanceCheckboxTable } from './checkbox-table.js';
import { enhanceCombobox } from './combobox.js';
import { enhanceMoment } from './dates.js';
import { enhanceFilters } from './filters.js';
import { resumeOnGoingBack } from './going-back.js';
import { enhanceImport } from './import.js';
import { followLongJobs } from './jobs.js';
import { enhanceBulkBar, enhanceConfirmation } from './lists.js';
import { enhanceMatrix } from './matrix.js';
import { enhanceMerge } from './merge.js';
import { enhanceNavigation, showCurrentList } from './navigation.js';
import { enhanceOrder } from './order.js';
import { enhanceListbox } from './pair-of-lists.js';
import { showPendingChanges } from './pending.js';
import { holdBackProblems } from './problems.js';
import { enhanceSearch, keepCommandsInPlace, refreshDependentPickers } from './refresh.js';
import { tickRanges } from './ticks.js';
import { enhanceTwins } from './twins.js';

/** Each function runs once for each element that matches its selector, including elements that arrive later. */
const ENHANCEMENTS = [
  ['[data-without-scripts]', (element) => element.remove()],
  ['[type=datetime-local]', enhanceMoment],
  ['[data-refreshes]', enhanceSearch],
  ['[data-editor=listbox] select[multiple]:enabled', enhanceListbox],
  ['[data-editor=checkbox-table] table', enhanceCheckboxTable],
  ['.link-table:has(.order button) tbody', enhanceOrder],
  ['select[data-search]', enhanceCombobox],
  ['[data-depends-on]', (button) => (button.hidden = true)],
  ['table.matrix', enhanceMatrix],
  ['#bulk', enhanceBulkBar],
  ['button[value=confirm]', enhanceConfirmation],
  ['.filters form', enhanceFilters],
  ['[data-import]', enhanceImport],
  ['[data-twins-of]', enhanceTwins],
  ['[data-merge]', enhanceMerge],
  ['[data-filter-navigation]', enhanceNavigation],
  ['.sidebar [aria-current]', showCurrentList],
];

const enhanced = new WeakSet();

function enhance() {
  for (const [selector, enhancement] of ENHANCEMENTS) {
    for (const element of document.querySelectorAll(selector)) {
      if (!enhanced.has(element)) enhancement(element);
      enhanced.add(element);
    }
  }
}

enhance();
document.addEventListener('joinery:replaced', enhance);
holdBackProblems();
keepCommandsInPlace();
refreshDependentPickers();
showPendingChanges();
tickRanges();
resumeOnGoingBack();
followLongJobs();

document.addEventListener('click', (event) => {
  const { confirm: question } = event.target.dataset;
  if (question && !confirm(question)) event.preventDefault();
  for (const menu of document.querySelectorAll('details.menu[open]')) menu.open = menu.contains(event.target);

  // A link in the error summary points at a control. If a script has hidden that control, focus its replacement.
  const control = event.target.matches('.summary a') && document.getElementById(event.target.hash.slice(1));
  if (control?.hidden)
    control.closest('td, .editor, .field').querySelector('input:not([type=hidden], [hidden])')?.focus();
});

// Typing into a value that is in conflict with someone else's change selects "mine" as the answer to the conflict.
document.addEventListener('input', ({ target }) => {
  if (target.closest('.choice')) return;
  const mineForValue = target.closest('.value, td, .field')?.querySelector('.choice [value=mine]');
  const mine =
    mineForValue ??
    target.closest('.cell, .link-table tr')?.querySelector(':is(th, .removal, .cell) > .choice [value=mine]');
  if (mine) mine.checked = true;
});
