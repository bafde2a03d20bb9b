// Questions about the foreign keys that point at the records of a merge, for the merge itself and for its pages.

import type { Row } from '../../model/fields/keys.js';
import type { Rights } from '../../model/policies/rights.js';
import type { Link, Model, Reference } from '../../model/schema/description.js';
import { toKeyBatches } from '../../store/key-batches.js';
import { countPerOwner } from '../../store/read/link-previews.js';
import { OWNERS_PER_COUNT } from '../../store/read/stored-links.js';
import type { Session } from '../../store/session.js';
import { whereInKeyGroups, whereInSubquery } from '../../store/sql/fragments.js';
import { directionsOf } from '../../store/sql/links.js';
import { scopedSubquery } from '../../store/sql/scope.js';
import { countUpTo } from '../../store/sql/select.js';
import { chunksOf, mapSeries } from '../../util/collections.js';

/** Finds the foreign keys through which any row points at these rows. Skips views, which follow their tables. */
export async function findReferencesInUse(db: Session, model: Model, rows: Row[]): Promise<Reference[]> {
  const used: Reference[] = [];
  for (const reference of model.dependents.filter((dependent) => !dependent.model.actual?.isView)) {
    for (const batch of toKeyBatches(reference.targetFields, rows)) {
      const referenced = scopedSubquery(db.unscoped, model, reference.targetFields, whereInKeyGroups(batch));
      const where = whereInSubquery(reference.fields, referenced);
      if (!used.includes(reference) && (await countUpTo(db.unscoped, reference.model, where, 1)) > 0)
        used.push(reference);
    }
  }
  return used;
}

/** For a join table's foreign key, finds the visible many-to-many relation of the model that the key points at. */
export function findLinkThrough(rights: Rights, reference: Reference): Link | undefined {
  return rights.linksOf(reference.target).find((link) => directionsOf(link).some(({ near }) => near === reference));
}

/** What a record's page calls the rows that point at the record through this foreign key. */
export function titleOfReferringRows(rights: Rights, reference: Reference): string {
  const { model, back } = reference;
  const link = findLinkThrough(rights, reference);
  if (link) return link.title;
  if (!rights.canRead(model)) return model.join ? 'Links' : 'Other records';
  return back.hidden ? model.pluralTitle : back.title;
}

type RelatedCounts = { title: string; counts: number[] };

/** Counts each record's links and children, for each visible relation in which any of the records has some. */
export async function countRelated(db: Session, model: Model, records: Row[]): Promise<RelatedCounts[]> {
  const all = await mapSeries([...db.viewer.linksOf(model), ...db.viewer.childrenOf(model)], async (relation) => {
    const counts = await mapSeries(chunksOf(records, OWNERS_PER_COUNT), (chunk) => countPerOwner(db, relation, chunk));
    return { title: 'join' in relation ? relation.title : relation.back.title, counts: counts.flat() };
  });
  return all.filter(({ counts }) => counts.some((count) => count > 0));
}

/** Whether the foreign key has ON UPDATE CASCADE, both in the schema and in the database. */
export function cascadesUpdates({ onUpdate, actual }: Reference): boolean {
  return onUpdate === 'cascade' && (!actual || actual.onUpdate === 'Cascade');
}
