import { and } from '../../dialects/sql.js';
import { keyOf, optionalKeyOf, type Key, type Row } from '../../fields/keys.js';
import type { Link } from '../../schema/description.js';
import { keyBatches } from '../key-groups.js';
import { readRecords } from '../rows.js';
import type { Session } from '../session.js';
import { among, inGroups } from '../sql/fragments.js';
import { directionsOf, pointingAt } from '../sql/links.js';
import { canBeLinked } from './links.js';

export interface StoredLink {
  /** The keys that the link points at its ends with. */
  owner: Key;
  target: Key;
  /** As in a `LinkChange`. */
  id: Key;
  row: Row;
}

/** All links of many owners, or only those to a few targets. A pair that is stored twice is given once. */
export async function readStoredLinks(db: Session, link: Link, owners: Row[], targets?: Row[]): Promise<StoredLink[]> {
  const { model } = link.join;
  const found = new Map<string, StoredLink>();
  for (const { near, far } of directionsOf(link)) {
    const pointers = owners.filter((owner) => canBeLinked(link, owner)).map((owner) => pointingAt(near, owner));
    const toTargets = targets
      ? [
          among(
            far.fields,
            targets.map((target) => pointingAt(far, target)),
          ),
        ]
      : [];
    for (const batch of keyBatches(near.fields, pointers)) {
      for (const row of await readRecords(db, model, model.fields, { where: and([inGroups(batch), ...toTargets]) })) {
        const [owner, target] = [keyOf(near.fields, row), optionalKeyOf(far.fields, row)];
        if (target === undefined) continue;
        const id = link.editor === 'rows' ? keyOf(model.key, row) : target;
        if (!found.has(pairKey(owner, id))) found.set(pairKey(owner, id), { owner, target, id, row });
      }
    }
  }
  return [...found.values()];
}

/** Keys never hold a line break. */
export function pairKey(one: Key, other: Key): string {
  return `${one}\n${other}`;
}
