// The three-way merge of what a form showed (`was`), what the person posted, and what is stored now (`theirs`).

import type { Row } from '../../model/fields/keys.js';
import { toFormText, toFormTexts } from '../../model/fields/form-texts.js';
import type { Link } from '../../model/schema/description.js';
import type { CellChange, Conflict, LinkChange, FormLocation } from './edit.js';

export interface MergedCells {
  cells: CellChange[];
  conflicts: Conflict[];
}

export type MergedLink = MergedCells & { write: 'insert' | 'update' | 'delete' | 'nothing' };

/** Keeps the changes that still need writing, and finds those where someone else chose another value. */
export function mergeCells(changes: readonly CellChange[], stored: Row, at: FormLocation): MergedCells {
  const merged: MergedCells = { cells: [], conflicts: [] };
  for (const change of changes) {
    const theirs = toFormText(change.input, stored);
    if (change.text === change.was || change.text === theirs) continue;
    if (change.was === undefined || change.was === theirs) merged.cells.push(change);
    else merged.conflicts.push({ kind: 'bothChanged', at: { ...at, input: change.input }, theirs });
  }
  return merged;
}

/** Decides which write a change to one link still needs, or reports a conflict with someone else's change. */
export function mergeLink(link: Link, change: LinkChange, stored: Row | undefined, at: FormLocation): MergedLink {
  const nothing: MergedLink = { write: 'nothing', cells: [], conflicts: [] };

  if (change.action === 'remove') {
    if (!stored) return nothing;
    // Reordering shifts links that nobody meant to change, so a changed position is not a conflict.
    const shown = link.payload.filter((input) => Object.hasOwn(change.was, input.name));
    const theyChangedIt = shown.some(
      (input) => input !== link.position && toFormText(input, stored) !== change.was[input.name],
    );
    if (!theyChangedIt) return { write: 'delete', cells: [], conflicts: [] };
    return { ...nothing, conflicts: [{ kind: 'theyChangedWhatYouRemove', at, theirs: toFormTexts(shown, stored) }] };
  }

  if (!stored) {
    if (change.action === 'add') return { write: 'insert', cells: change.cells, conflicts: [] };
    const onlyMoved = change.cells.every((cell) => cell.input === link.position);
    return onlyMoved ? nothing : { ...nothing, conflicts: [{ kind: 'theyRemovedWhatYouChange', at }] };
  }

  const merged = mergeCells(change.cells, stored, at);
  return { ...merged, write: merged.cells.length > 0 || change.action === 'move' ? 'update' : 'nothing' };
}
