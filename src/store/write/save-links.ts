// Saves changes to links in two steps. `planLinkChanges` compares them with the stored rows and finds conflicts, and
// `writeLinkChanges` then writes the plan. A list of children (a one-to-many relation) is saved in the same way,
// as if its rows were links.

import { keyOf, optionalKeyOf, parseValidKey, type Key, type Row } from '../../model/fields/keys.js';
import type { Link } from '../../model/schema/description.js';
import { isSubset } from '../../model/schema/joins.js';
import { rowNoun, detachedValues } from '../../model/schema/relations.js';
import { lowerFirst } from '../../model/schema/words.js';
import { zip } from '../../util/collections.js';
import { planDeleteOfRows } from '../read/delete-plan.js';
import { canBeLinked, findLinkRows } from '../read/links.js';
import { findByKey } from '../rows.js';
import { Session } from '../session.js';
import { toForeignKey } from '../sql/links.js';
import { toAssignment, combineAssignments, type Assignment } from './assignments.js';
import { Refusal, type CellChange, type Conflict, type LinkChange, type FormLocation, refuseIfAny } from './edit.js';
import type { RowWrite } from './row-write.js';
import { withMirroredWrites, withMirroredRows } from './symmetric-links.js';
import { mergeLink, type MergedLink } from './three-way-merge.js';
import { describeDeleteEffects, Writer, ROWS_PER_PLAN } from './writer.js';

export interface OwnerLinkChange {
  /** Missing while the owner has yet to be created. */
  owner: Row | undefined;
  change: LinkChange;
  at: FormLocation;
  /** The link's stored rows, if the caller has already read them in this transaction. */
  stored?: Row[];
}

/** A change, with the link's stored rows and the write that is still needed. */
export type PlannedChange = OwnerLinkChange & MergedLink & { stored: Row[] };

export interface LinkChangeCounts {
  link: Link;
  added: number;
  removed: number;
  changed: number;
  reordered: boolean;
  /** Where links are identified by their row: the key of each new row, and the key of its far end. */
  newRows?: { key: Key; target: Key | undefined }[];
}

/** Reads only the links that were changed, however many others the owner has. */
export async function planLinkChanges(db: Session, link: Link, changes: OwnerLinkChange[]): Promise<PlannedChange[]> {
  const mayExist = changes.flatMap((owned) => {
    const isNewRow = link.identity === 'row' && ['add', 'move'].includes(owned.change.action);
    return owned.owner && !isNewRow && !owned.stored ? [{ owned, owner: owned.owner, id: owned.change.id }] : [];
  });
  const storedRows = await findLinkRows(db, link, mayExist);
  const found = new Map(zip(mayExist, storedRows).map(([{ owned }, rows]) => [owned, rows]));

  const movedChildren = await findChildrenToMove(db, link, changes);
  const plan = changes.map((owned) => {
    const { owner, change, at } = owned;
    const movedChild = change.action === 'move' ? movedChildren.get(change.id) : undefined;
    const stored = movedChild ? [movedChild] : (owned.stored ?? found.get(owned) ?? []);
    const { write, cells, conflicts } = mergeLink(link, change, stored[0], at);
    return { owner, change, at, write, cells, conflicts, stored };
  });
  const needingWrites = plan.filter(({ write }) => write !== 'nothing');
  checkRowRights(db, link, needingWrites);
  if (link.children) await markMovedChildren(db, link, plan);
  const removed = plan.flatMap(({ write, stored }) => (write === 'delete' ? stored : []));
  if (link.join.model.dependents.length > 0 && removed.length > 0 && !(await isIsolatedRemoval(db, link, removed))) {
    for (const planned of plan) planned.conflicts.push(...(await checkRemovalEffects(db, link, planned)));
  }
  return plan;
}

/** Other records can point at a link. Unticking a box must not delete or detach them until the person confirms. */
async function checkRemovalEffects(db: Session, link: Link, planned: PlannedChange): Promise<Conflict[]> {
  const { write, change, stored, at } = planned;
  if (write !== 'delete' || change.action !== 'remove') return [];
  const effects = await planDeleteOfRows(db, link.join.model, stored);
  const blockers = effects.filter(({ rule }) => rule === 'restrict');
  if (blockers.length > 0) {
    const message = `This ${rowNoun(link)} cannot be removed while it is used by ${describeDeleteEffects(db, blockers)}.`;
    throw new Refusal([{ at, message }], [], true);
  }
  if (effects.length === 0 || change.confirmed) return [];
  const consequences = (['cascade', 'detach'] as const).flatMap((rule) => {
    const affected = effects.filter((effect) => effect.rule === rule);
    const verb = rule === 'cascade' ? 'deletes' : 'unlinks';
    return affected.length > 0 ? [`${verb} ${describeDeleteEffects(db, affected)}`] : [];
  });
  return [{ kind: 'removalTakesMore', at, consequences: consequences.join(' and ') }];
}

/** Pass `owner` if the save has just created or changed that record. It replaces the owners in the plan. */
export async function writeLinkChanges(
  writer: Writer,
  link: Link,
  plan: PlannedChange[],
  owner?: Row,
): Promise<LinkChangeCounts> {
  const { model } = link.join;
  const planned = (write: MergedLink['write']): PlannedChange[] => plan.filter((item) => item.write === write);
  const [removals, updates, inserts] = [planned('delete'), planned('update'), planned('insert')];

  const changing = [...removals, ...updates, ...inserts];
  const owners = changing.map((item) => ({ record: owner ?? item.owner ?? {}, at: item.at }));
  await writer.guard.authorizeChanges(link.owner, owners, link.near.targetFields);
  // Removals go first, to free unique values for the links that replace them.
  const removedRows = removals.flatMap(({ stored }) => stored);
  await removeRows(writer, link, removedRows);
  const writes = [
    ...updates.flatMap((item) => {
      const { stored, cells, at } = item;
      const newParent = isChildMove(item) ? [ownerAssignment(link, owner ?? item.owner ?? {}, at)] : [];
      const assignments = [...newParent, ...cells.map(toAssignment)];
      return stored.map((before) => ({ before, values: combineAssignments(model, assignments, before, at), at }));
    }),
    ...inserts.map((item) => newLinkRow(writer.db, link, owner ?? item.owner ?? {}, item)),
  ];
  // Planning has already looked for each new pair, so the writer can skip the pair's unique check.
  const pair = link.identity === 'row' ? [] : [...link.near.fields, ...link.far.fields];
  const uniques = model.uniques.filter((unique) => !(isSubset(unique, pair) && isSubset(pair, unique)));
  const written = await writer.write(model, await withMirroredWrites(writer.db, model, writes), uniques);
  const newRows = link.identity === 'row' ? written.slice(writes.length - inserts.length, writes.length) : [];

  const isReorder = (cell: CellChange): boolean => cell.input === link.position;
  return {
    link,
    newRows: newRows.map((row) => ({ key: keyOf(model.key, row), target: optionalKeyOf(link.far.fields, row) })),
    added: inserts.length + updates.filter(isChildMove).length,
    removed: removals.length,
    changed: updates.filter((item) => !isChildMove(item) && !item.cells.every(isReorder)).length,
    reordered: updates.some(({ cells }) => cells.some(isReorder)),
  };
}

function newLinkRow(db: Session, link: Link, owner: Row, { change, cells, at }: PlannedChange): RowWrite {
  const { far, join } = link;
  const obstacle = db.viewer.whyNotInsertable(join.model);
  if (obstacle) throw new Refusal([{ at: { ...at, row: undefined }, message: obstacle }]);
  const ends = [ownerAssignment(link, owner, at)];
  if (link.identity === 'target')
    ends.push({ values: toForeignKey(far, parseValidKey(far.targetFields, change.id)), reference: far });
  return { values: combineAssignments(join.model, [...ends, ...cells.map(toAssignment)], undefined, at), at };
}

function isChildMove({ change }: OwnerLinkChange): boolean {
  return change.action === 'move';
}

function ownerAssignment(link: Link, owner: Row, at: FormLocation): Assignment {
  if (!canBeLinked(link, owner)) throw new Refusal([{ at: { ...at, row: undefined }, message: whyNotLinkable(link) }]);
  return { values: toForeignKey(link.near, owner), reference: link.near };
}

export function whyNotLinkable({ near }: Pick<Link, 'near'>): string {
  return `Links need a value for ${near.targetFields.map(({ title }) => lowerFirst(title)).join(' and ')}. Fill that in first.`;
}

/** Reads the children that are to be moved to this parent, whichever parent they have now. */
async function findChildrenToMove(db: Session, link: Link, changes: OwnerLinkChange[]): Promise<Map<Key, Row>> {
  const { target } = link;
  const ids = changes.filter(isChildMove).map(({ change }) => change.id);
  const keys = ids.map((id) => parseValidKey(target.key, id));
  const found = await findByKey(db, target, target.key, keys);
  const message = `A ${rowNoun(link)} that was to be moved here no longer exists. Someone may have deleted it meanwhile.`;
  if (ids.some((id) => !found.has(id))) throw new Refusal([{ at: { link }, message }]);
  return found;
}

function checkRowRights({ viewer }: Session, link: Link, changes: PlannedChange[]): void {
  const refused = changes.filter(({ change }) => !viewer.canChangeRows(link, change.action));
  const noun = rowNoun(link);
  refuseIfAny(refused.map(({ change, at }) => ({ at, message: `You may not ${change.action} this ${noun}.` })));
}

/** Deletes the rows, except that a child which can exist without a parent is only detached. */
async function removeRows(writer: Writer, link: Link, rows: Row[]): Promise<void> {
  const { model } = link.join;
  if (link.children?.areKept) {
    const detachments = rows.map((before) => ({ before, values: detachedValues(link.near), at: { link } }));
    await writer.write(model, detachments);
  } else await writer.delete(model, link.children ? await withMirroredRows(writer.db, model, rows) : rows, { link });
}

/** Changes a "removed" conflict to "moved" if the child still exists, since adding it again would duplicate it. */
async function markMovedChildren(db: Session, { target }: Link, plan: PlannedChange[]): Promise<void> {
  const missing = plan.filter(({ conflicts }) => conflicts[0]?.kind === 'theyRemovedWhatYouChange');
  const keys = missing.map(({ change }) => parseValidKey(target.key, change.id));
  const found = await findByKey(db, target, target.key, keys, []);
  for (const planned of missing.filter(({ change }) => found.has(change.id)))
    planned.conflicts = planned.conflicts.map(({ at }) => ({ kind: 'theyMovedWhatYouChange', at }));
}

/** Whether removing these children affects no other rows. They may point at each other, so are checked together. */
async function isIsolatedRemoval(db: Session, { children, target }: Link, rows: Row[]): Promise<boolean> {
  if (!children || children.areKept) return children !== undefined;
  return rows.length <= ROWS_PER_PLAN && (await planDeleteOfRows(db, target, rows)).length === 0;
}
