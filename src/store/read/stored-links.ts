import { and } from '../../database/dialects/sql.js';
import { keyOf, optionalKeyOf, rowOfKey, type Key, type Row } from '../../model/fields/keys.js';
import { plain } from '../../model/fields/stored.js';
import type { Link, Reference } from '../../model/schema/description.js';
import { addTo, chunksOf, distinct, inChunks, mapInTurn, runsBy } from '../../util/collections.js';
import { keyBatches, type KeyGroup } from '../key-groups.js';
import { readRecords } from '../rows.js';
import type { Session } from '../session.js';
import { among, inGroups } from '../sql/fragments.js';
import { directionsOf, pointingAt, type Direction } from '../sql/links.js';
import { keyOrder } from '../sql/order.js';
import { countUpTo } from '../sql/select.js';
import { countEach } from './link-previews.js';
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

const OWNERS_PER_READ = 800;
const LINKS_PER_READ = 10_000;

/** All links of many owners, or only those to a few targets. A pair that is stored twice is given once. */
export async function readStoredLinks(db: Session, link: Link, owners: Row[], targets?: Row[]): Promise<StoredLink[]> {
  const { model } = link.join;
  const found = new Map<string, StoredLink>();
  for (const { near, far } of directionsOf(link)) {
    const toTargets = targets
      ? [
          among(
            far.fields,
            targets.map((target) => pointingAt(far, target)),
          ),
        ]
      : [];
    for (const batch of batchesPointingAt(link, near, owners)) {
      for (const row of await readRecords(db, model, model.fields, { where: and([inGroups(batch), ...toTargets]) })) {
        const stored = storedLinkOf(link, { near, far }, row);
        if (stored && !found.has(pairKey(stored.owner, stored.id))) found.set(pairKey(stored.owner, stored.id), stored);
      }
    }
  }
  return [...found.values()];
}

/** Each is made when it is wanted, since making all those of a bulk action at once would hold up other requests. */
function* batchesPointingAt(link: Link, near: Reference, owners: Row[]): Generator<KeyGroup[]> {
  for (const some of inChunks(owners, OWNERS_PER_READ)) {
    const pointers = some.filter((owner) => canBeLinked(link, owner)).map((owner) => pointingAt(near, owner));
    yield* keyBatches(near.fields, pointers);
  }
}

/** Keys never hold a line break. */
export function pairKey(one: Key, other: Key): string {
  return `${one}\n${other}`;
}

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

export const OWNERS_PER_COUNT = 200;

/** Splits some records into groups whose links can all be in memory at once. */
export async function* inLightGroups(read: Reader, links: Link[], records: Row[]): AsyncGenerator<Row[]> {
  for (const some of chunksOf(records, OWNERS_PER_COUNT)) {
    const counts = await mapInTurn(links, (link) => read((db) => countEach(db, link, some)));
    let total = 0;
    const groupOf = (index: number): number =>
      Math.floor((total += counts.reduce((sum, each) => sum + (each[index] ?? 0), 0)) / LINKS_PER_READ);
    for (const run of runsBy(some.entries(), ([index]) => groupOf(index))) yield run.map(([, record]) => record);
  }
}

/** All the links of each of some records, once each, and in their own order if they have one. */
export async function linksOfEach(read: Reader, link: Link, owners: Row[]): Promise<StoredLink[][]> {
  const keys = owners.map((owner) => optionalKeyOf(link.near.targetFields, owner));
  const found = new Map<Key | undefined, StoredLink[]>();
  for await (const links of walkStoredLinks(
    read,
    link,
    distinct(keys).filter((key) => key !== undefined),
  ))
    for (const stored of links) addTo(found, stored.owner, stored);
  const positionOf = ({ row }: StoredLink): number =>
    link.position ? Number(plain(row[link.position.fields[0].name])) : 0;
  return keys.map((key) =>
    [...new Map(found.get(key)?.map((stored) => [stored.id, stored])).values()].sort(
      (a, b) => positionOf(a) - positionOf(b),
    ),
  );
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
    yield await read((db) =>
      readRecords(db, model, model.fields, { where, order: owners.length === 1 ? keyOrder(model) : [] }),
    );
  else if (owners.length === 1) yield* walk(read, model, model.fields, () => where);
  else for (const some of chunksOf(owners, Math.ceil(owners.length / 4))) yield* rowsPointingAt(read, near, some);
}

function storedLinkOf(link: Link, { near, far }: Direction, row: Row): StoredLink | undefined {
  const target = optionalKeyOf(far.fields, row);
  if (target === undefined) return undefined;
  return {
    owner: keyOf(near.fields, row),
    target,
    id: link.identity === 'row' ? keyOf(link.join.model.key, row) : target,
    row,
  };
}
