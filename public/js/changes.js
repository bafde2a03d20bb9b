// What is unsaved on a form, worked out as the server would: from the baseline that the form carries.

import { titleOf } from './dom.js';

const textOf = (control) => (control.type === 'checkbox' ? String(control.checked) : control.value);

/** Browsers drop the zeros at the end of a time's fraction. */
const isSame = (control, was) =>
  textOf(control) === was || (/time/.test(control.type) && control.value === was.replace(/(\.\d*[1-9])0+$/, '$1'));

export function changedFields(form) {
  return [...form.querySelectorAll('.field > [name^="_was."]')].flatMap((baseline) => {
    const control = form.elements[baseline.name.slice('_was.'.length)];
    return isSame(control, JSON.parse(baseline.value))
      ? []
      : [baseline.parentElement.querySelector('label').textContent];
  });
}

/** `{ title, added, removed, changed, moved }` */
export function changesIn(editor) {
  const tally = {
    title: editor.querySelector(':scope > legend') ? titleOf(editor) : 'Links',
    added: 0,
    removed: 0,
    changed: 0,
    moved: 0,
  };
  const { editor: kind, name } = editor.dataset;
  const count = (outcome) => outcome && tally[outcome]++;
  if (kind === 'matrix') {
    for (const cell of editor.querySelectorAll('.cell:has(> .tick input)')) {
      const outcome = outcomeOf(cell, JSON.parse(cell.querySelector('[name$="._was"]')?.value ?? 'null'));
      cell.classList.toggle('changed', outcome !== undefined);
      count(outcome);
    }
    return tally;
  }

  const baseline = JSON.parse(editor.form.elements[`_was.${name}`]?.value ?? 'null');
  if (!baseline) return tally;
  if (kind === 'listbox') {
    const was = new Set(baseline);
    for (const { selected, value } of editor.querySelector('select[multiple]').options)
      if (selected !== was.has(value)) count(selected ? 'added' : 'removed');
  } else {
    const was = new Map(baseline);
    if (editor.querySelector('[data-arrival]')?.value) count('added');
    for (const row of editor.querySelectorAll('.link-table tbody tr'))
      count(outcomeOf(row, was.get(row.querySelector('[type=hidden]:not([data-position])')?.value)));
  }
  return tally;
}

function outcomeOf(row, was) {
  const tick = row.querySelector('.tick input');
  const isRowList = !tick || tick.name.endsWith('._remove');
  const controls = [...row.querySelectorAll('[name]')].filter(
    (control) => control !== tick && /^\w+\[\d+\]\.[^_]/.test(control.name),
  );
  const isArrival = row.querySelector('[name$="._move"]') !== null;
  if (tick?.checked === isRowList) return was && !isArrival ? 'removed' : undefined;
  if (isArrival || (!was && !isRowList)) return 'added';

  const start = was ?? JSON.parse(row.closest('table').dataset.blank ?? '{}');
  const changed = controls.filter((control) => {
    const before = start[control.name.replace(/.*\./, '')];
    return before !== undefined && !isSame(control, before);
  });
  if (changed.length === 0) return undefined;
  if (!was) return 'added';
  return changed.every((control) => control.matches('[data-position]')) ? 'moved' : 'changed';
}
