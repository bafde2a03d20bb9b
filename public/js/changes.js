// Works out a form's unsaved changes as the server would: by comparing each control with its baseline, the value that
// the form first showed, which is in a hidden `_was` field.

import { titleOf } from './dom.js';

const textOf = (control) => (control.type === 'checkbox' ? String(control.checked) : control.value);

/** Ignores trailing zeros in a time's fraction of a second, which browsers drop. */
const matchesBaseline = (control, baseline) =>
  textOf(control) === baseline ||
  (/time/.test(control.type) && control.value === baseline.replace(/(\.\d*[1-9])0+$/, '$1'));

/** Returns the labels of the record's own fields that have changed. */
export function changedFields(form) {
  return [...form.querySelectorAll('.field > [name^="_was."]')].flatMap((baseline) => {
    const control = form.elements[baseline.name.slice('_was.'.length)];
    return matchesBaseline(control, JSON.parse(baseline.value))
      ? []
      : [baseline.parentElement.querySelector('label').textContent];
  });
}

/** Counts the changed links in one relation's editor or in a matrix: `{ title, added, removed, changed, moved }`. */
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
      const outcome = classifyRow(cell, JSON.parse(cell.querySelector('[name$="._was"]')?.value ?? 'null'));
      cell.classList.toggle('changed', outcome !== undefined);
      count(outcome);
    }
    return tally;
  }

  const baseline = JSON.parse(editor.form.elements[`_was.${name}`]?.value ?? 'null');
  if (!baseline) return tally;
  if (kind === 'listbox') {
    const wasSelected = new Set(baseline);
    for (const { selected, value } of editor.querySelector('select[multiple]').options)
      if (selected !== wasSelected.has(value)) count(selected ? 'added' : 'removed');
  } else {
    const baselineByKey = new Map(baseline);
    // This dropdown picks an existing child record to move here from another parent.
    if (editor.querySelector('[data-arrival]')?.value) count('added');
    for (const row of editor.querySelectorAll('.link-table tbody tr'))
      count(classifyRow(row, baselineByKey.get(row.querySelector('[type=hidden]:not([data-position])')?.value)));
  }
  return tally;
}

/**
 * Returns 'added', 'removed', 'changed', 'moved' or undefined for a table row or matrix cell. `baseline` holds its
 * original values, and is missing if it was not linked.
 */
function classifyRow(row, baseline) {
  const checkbox = row.querySelector('.tick input');
  const isRowList = !checkbox || checkbox.name.endsWith('._remove');
  const controls = [...row.querySelectorAll('[name]')].filter(
    (control) => control !== checkbox && /^\w+\[\d+\]\.[^_]/.test(control.name),
  );
  const isMovedHere = row.querySelector('[name$="._move"]') !== null;
  // The row is unlinked: in a row list the checkbox means "remove", and elsewhere it means "linked".
  if (checkbox?.checked === isRowList) return baseline && !isMovedHere ? 'removed' : undefined;
  if (isMovedHere || (!baseline && !isRowList)) return 'added';

  const initialValues = baseline ?? JSON.parse(row.closest('table').dataset.blank ?? '{}');
  const changed = controls.filter((control) => {
    const before = initialValues[control.name.replace(/.*\./, '')];
    return before !== undefined && !matchesBaseline(control, before);
  });
  if (changed.length === 0) return undefined;
  if (!baseline) return 'added';
  return changed.every((control) => control.matches('[data-position]')) ? 'moved' : 'changed';
}
