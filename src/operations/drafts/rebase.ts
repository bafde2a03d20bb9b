import { defaultTexts } from '../../model/fields/form-texts.js';
import type { Conflict } from '../../store/write/edit.js';
import type { Draft, RowDraft } from './draft.js';

/**
 * Makes the other person's values the baseline, since the conflict page shows them. Saving that page is then an
 * ordinary edit, which conflicts again only if someone has made yet another change.
 */
export function rebase(draft: Draft, conflicts: readonly Conflict[]): void {
  const rowsByLink = new Map(
    [...draft.links].map(([link, { rows }]) => [link, new Map(rows.map((row) => [row.id, row]))]),
  );
  for (const conflict of conflicts) {
    const { link, row: id, input } = conflict.at;
    const row = link && rowsByLink.get(link)?.get(id ?? '');
    if (row) rebaseRow(row, conflict);
    if (!link && input && conflict.kind === 'bothChanged') draft.was[input.name] = conflict.theirs;
  }
}

export function rebaseRow(row: RowDraft, conflict: Conflict): void {
  const { link, input } = conflict.at;
  if (conflict.kind === 'bothChanged' && link && input) {
    row.was = { ...(row.was ?? defaultTexts(link.payload)), [input.name]: conflict.theirs };
  } else if (conflict.kind === 'theyChangedWhatYouRemove') {
    row.was = conflict.theirs;
    row.texts = { ...conflict.theirs };
  } else if (conflict.kind === 'theyRemovedWhatYouChange') {
    row.was = undefined;
  } else if (conflict.kind === 'theyMovedWhatYouChange') {
    row.arrives = true;
  }
}
