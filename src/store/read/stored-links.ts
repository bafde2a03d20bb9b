import { chunksOf, inChunks } from '../../collections.js';
import { and } from '../../dialects/sql.js';
import { keyOf, optionalKeyOf, rowOfKey, type Key, type Row } from '../../fields/keys.js';
import type { Link, Reference } from '../../schema/description.js';
import { keyBatches } from '../key-groups.js';
import { readRecords } from '../rows.js';
import type { Session } from '../session.js';
import { among, inGroups } from '../sql/fragments.js';
import { directionsOf, pointingAt, type Direction } from '../sql/links.js';
import { countUpTo } from '../sql/select.js';
import { canBeLinked } from './links.js';
import { walk, type Reader } from './walk.js';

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
        const stored = storedLinkOf(link, { near, far }, row);
        if (stored && !found.has(pairKey(stored.owner, stored.id))) found.set(pairKey(stored.owner, stored.id), stored);
      }
    }
  }
  return [...found.values()];
}

/** Keys never hold a line break. */
export function pairKey(one: Key, other: Key): string {
  return `${one}\n${other}`;
}

const OWNERS_PER_READ = 800;
const LINKS_PER_READ = 10_000;

/** The links of any number of owners, a batch at a time. A pair that is stored twice may come twice. */
export async function* walkStoredLinks(read: Reader, link: Link, owners: Iterable<Key>): AsyncGenerator<StoredLink[]> {
  for (const keys of inChunks(owners, OWNERS_PER_READ)) {
    const rows = keys.map((key) => rowOfKey(link.near.targetFields, key));
    for (const direction of directionsOf(link)) {
      const { near } = direction;
      for await (const found of rowsPointingAt(read, near, rows))
        yield found.flatMap((row) => storedLinkOf(link, direction, row) ?? []);
    }
  }
}

/** Walking sorts the rows again for each batch, so it is only for a record that has too many by itself. */
async function* rowsPointingAt(read: Reader, near: Reference, owners: Row[]): AsyncGenerator<Row[]> {
  const { model } = near;
  const [batch, ...others] = keyBatches(
    near.fields,
    owners.map((owner) => pointingAt(near, owner)),
  );
  const where = inGroups(batch ?? []);
  if (others.length === 0 && (await read((db) => countUpTo(db, model, where, LINKS_PER_READ))) < LINKS_PER_READ)
    yield await read((db) => readRecords(db, model, model.fields, { where }));
  else if (owners.length === 1) yield* walk(read, model, model.fields, () => where);
  else for (const some of chunksOf(owners, Math.ceil(owners.length / 4))) yield* rowsPointingAt(read, near, some);
}

function storedLinkOf(link: Link, { near, far }: Direction, row: Row): StoredLink | undefined {
  const target = optionalKeyOf(far.fields, row);
  if (target === undefined) return undefined;
  return {
    owner: keyOf(near.fields, row),
    target,
    id: link.editor === 'rows' ? keyOf(link.join.model.key, row) : target,
    row,
  };
}
