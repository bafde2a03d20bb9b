// What the save of a list of children does beyond that of any row list.

import { rowOfKey, type Key, type Row } from '../../model/fields/keys.js';
import type { Link } from '../../model/schema/description.js';
import { pointingNowhere, rowNoun } from '../../model/schema/relations.js';
import { planDeleteOf } from '../read/delete-plan.js';
import { findByKey } from '../rows.js';
import { Session } from '../session.js';
import { Refusal, refuseIfAny, type Conflict, type LinkChange, type Place } from './edit.js';
import { withMirroredRows } from './mirrors.js';
import { ROWS_PER_PLAN, Writer } from './writer.js';

/** The children that are to be moved here, wherever they are now. */
export async function findArrivals(db: Session, link: Link, changes: LinkChange[]): Promise<Map<Key, Row>> {
  const { target } = link;
  const ids = changes.filter(({ action }) => action === 'move').map(({ id }) => id);
  const found = await findByKey(
    db,
    target,
    target.key,
    ids.map((id) => rowOfKey(target.key, id)),
  );
  const message = `A ${rowNoun(link)} that was to be moved here no longer exists. Someone may have deleted it meanwhile.`;
  if (ids.some((id) => !found.has(id))) throw new Refusal([{ at: { link }, message }]);
  return found;
}

export function checkRowRights({ viewer }: Session, link: Link, changes: { change: LinkChange; at: Place }[]): void {
  const refused = changes.filter(({ change }) => !viewer.canChangeRows(link, change.action));
  refuseIfAny(
    refused.map(({ change, at }) => ({ at, message: `You may not ${change.action} this ${rowNoun(link)}.` })),
  );
}

/** A child that makes sense without a parent only lets go of it. */
export async function removeRows(writer: Writer, link: Link, rows: Row[]): Promise<void> {
  const { model } = link.join;
  if (link.children?.areKept)
    await writer.write(
      model,
      rows.map((before) => ({ before, values: pointingNowhere(link.near), at: { link } })),
    );
  else await writer.delete(model, link.children ? await withMirroredRows(writer.db, model, rows) : rows, { link });
}

/** A child that its parent no longer has may be with another, and adding it again would make it two. */
export async function tellMovedFromRemoved(
  db: Session,
  { target }: Link,
  plan: { change: LinkChange; conflicts: Conflict[] }[],
): Promise<void> {
  const lost = plan.filter(({ conflicts }) => conflicts[0]?.kind === 'theyRemovedWhatYouChange');
  const found = await findByKey(
    db,
    target,
    target.key,
    lost.map(({ change }) => rowOfKey(target.key, change.id)),
    [],
  );
  for (const planned of lost.filter(({ change }) => found.has(change.id)))
    planned.conflicts = planned.conflicts.map(({ at }) => ({ kind: 'theyMovedWhatYouChange', at }));
}

/** Children that are removed together may point at each other. Gives whether nothing else is affected. */
export async function goAlone(db: Session, { children, target }: Link, rows: Row[]): Promise<boolean> {
  if (!children || children.areKept) return children !== undefined;
  return rows.length <= ROWS_PER_PLAN && (await planDeleteOf(db, target, rows)).length === 0;
}
