import type { Row } from '../../model/fields/keys.js';
import { Rights } from '../../model/policies/rights.js';
import type { Link, Model, Reference } from '../../model/schema/description.js';
import { keyBatches } from '../../store/key-groups.js';
import { countEach } from '../../store/read/link-previews.js';
import { OWNERS_PER_COUNT } from '../../store/read/stored-links.js';
import { Session } from '../../store/session.js';
import { inGroups, inQuery } from '../../store/sql/fragments.js';
import { directionsOf } from '../../store/sql/links.js';
import { subquery } from '../../store/sql/scope.js';
import { countUpTo } from '../../store/sql/select.js';
import { chunksOf, mapInTurn } from '../../util/collections.js';

/** The foreign keys through which anything points at some rows. A view follows its tables by itself. */
export async function referencesInUse(db: Session, model: Model, rows: Row[]): Promise<Reference[]> {
  const used: Reference[] = [];
  for (const reference of model.dependents.filter((dependent) => !dependent.model.actual?.isView)) {
    for (const batch of keyBatches(reference.targetFields, rows)) {
      const where = inQuery(reference.fields, subquery(db.unscoped, model, reference.targetFields, inGroups(batch)));
      if (!used.includes(reference) && (await countUpTo(db.unscoped, reference.model, where, 1)) > 0)
        used.push(reference);
    }
  }
  return used;
}

/** The relation of a record that the rows which point at it are the links of. */
export function linkThrough(rights: Rights, reference: Reference): Link | undefined {
  return rights.linksOf(reference.target).find((link) => directionsOf(link).some(({ near }) => near === reference));
}

/** What those rows are called on the page of that record. */
export function titleOfPointing(rights: Rights, reference: Reference): string {
  const { model, back } = reference;
  const own = rights.canRead(model)
    ? back.hidden
      ? model.pluralTitle
      : back.title
    : model.join
      ? 'Links'
      : 'Other records';
  return linkThrough(rights, reference)?.title ?? own;
}

/** How many each record has, of each relation that the person can see and that any of them has. */
export async function countRelated(
  db: Session,
  model: Model,
  records: Row[],
): Promise<{ title: string; counts: number[] }[]> {
  const all = await mapInTurn([...db.viewer.linksOf(model), ...db.viewer.childrenOf(model)], async (related) => ({
    title: 'join' in related ? related.title : related.back.title,
    counts: (await mapInTurn(chunksOf(records, OWNERS_PER_COUNT), (some) => countEach(db, related, some))).flat(),
  }));
  return all.filter(({ counts }) => counts.some((count) => count > 0));
}

/** Whether its rows go on pointing at a record when the value that they point at changes. */
export function followsUpdates({ onUpdate, actual }: Reference): boolean {
  return onUpdate === 'cascade' && (!actual || actual.onUpdate === 'Cascade');
}
