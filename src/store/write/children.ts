// The steps of save-links.ts for a list of children: a one-to-many relation that is edited as if its rows were links.

import { parseValidKey, type Key, type Row } from '../../model/fields/keys.js';
import type { Link } from '../../model/schema/description.js';
import { detachedValues, rowNoun } from '../../model/schema/relations.js';
import { planDeleteOfRows } from '../read/delete-plan.js';
import { findByKey } from '../rows.js';
import { Session } from '../session.js';
import { Refusal, refuseIfAny, type Conflict, type LinkChange, type FormLocation } from './edit.js';
import { withMirroredRows } from './symmetric-links.js';
import { ROWS_PER_PLAN, Writer } from './writer.js';

/** Reads the children that are to be moved to this parent, whichever parent they have now. */
export async function findChildrenToMove(db: Session, link: Link, changes: LinkChange[]): Promise<Map<Key, Row>> {
  const { target } = link;
  const ids = changes.filter(({ action }) => action === 'move').map(({ id }) => id);
  const keys = ids.map((id) => parseValidKey(target.key, id));
  const found = await findByKey(db, target, target.key, keys);
  const message = `A ${rowNoun(link)} that was to be moved here no longer exists. Someone may have deleted it meanwhile.`;
  if (ids.some((id) => !found.has(id))) throw new Refusal([{ at: { link }, message }]);
  return found;
}

export function checkRowRights(
  { viewer }: Session,
  link: Link,
  changes: { change: LinkChange; at: FormLocation }[],
): void {
  const refused = changes.filter(({ change }) => !viewer.canChangeRows(link, change.action));
  const noun = rowNoun(link);
  refuseIfAny(refused.map(({ change, at }) => ({ at, message: `You may not ${change.action} this ${noun}.` })));
}

/** Deletes the rows, except that a child which can exist without a parent is only detached. */
export async function removeRows(writer: Writer, link: Link, rows: Row[]): Promise<void> {
  const { model } = link.join;
  if (link.children?.areKept) {
    const detachments = rows.map((before) => ({ before, values: detachedValues(link.near), at: { link } }));
    await writer.write(model, detachments);
  } else await writer.delete(model, link.children ? await withMirroredRows(writer.db, model, rows) : rows, { link });
}

/** Changes a "removed" conflict to "moved" if the child still exists, since adding it again would duplicate it. */
export async function markMovedChildren(
  db: Session,
  { target }: Link,
  plan: { change: LinkChange; conflicts: Conflict[] }[],
): Promise<void> {
  const missing = plan.filter(({ conflicts }) => conflicts[0]?.kind === 'theyRemovedWhatYouChange');
  const keys = missing.map(({ change }) => parseValidKey(target.key, change.id));
  const found = await findByKey(db, target, target.key, keys, []);
  for (const planned of missing.filter(({ change }) => found.has(change.id)))
    planned.conflicts = planned.conflicts.map(({ at }) => ({ kind: 'theyMovedWhatYouChange', at }));
}

/** Whether removing these children affects no other rows. They may point at each other, so are checked together. */
export async function isIsolatedRemoval(db: Session, { children, target }: Link, rows: Row[]): Promise<boolean> {
  if (!children || children.areKept) return children !== undefined;
  return rows.length <= ROWS_PER_PLAN && (await planDeleteOfRows(db, target, rows)).length === 0;
}
