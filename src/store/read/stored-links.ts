// Reads the join rows of many owners at once, without labels, for imports, exports, bulk actions and an app's rules.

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
  /** The values of the link's near and far foreign keys. */
  owner: Key;
  target: Key;
  /** Identifies the link among its owner's links: the target's key, or the join row's key if a pair may repeat. */
  id: Key;
  row: Row;
}

const OWNERS_PER_READ = 800;
const LINKS_PER_READ = 10_000;

/** Reads all links of the owners, or only those to a few `targets`. A pair that is stored twice is returned once. */
export async function readStoredLinks(db: Session, link: Link, owners: Row[], targets?: Row[]): Promise<StoredLink[]> {
  const { model } = link.join;
  const found = new Map<string, StoredLink>();
  for (const { near, far } of directionsOf(link)) {
    const targetKeys = targets?.map((target) => pointingAt(far, target));
    const toTargets = targetKeys ? [among(far.fields, targetKeys)] : [];
    for (const batch of batchesPointingAt(link, near, owners)) {
      const where = and([inGroups(batch), ...toTargets]);
      for (const row of await readRecords(db, model, model.fields, { where })) {
        const stored = toStoredLink(link, { near, far }, row);
        if (stored && !found.has(pairKey(stored.owner, stored.id))) found.set(pairKey(stored.owner, stored.id), stored);
      }
    }
  }
  return [...found.values()];
}

/** A generator, because building all the batches of a bulk action at once would block other requests. */
function* batchesPointingAt(link: Link, near: Reference, owners: Row[]): Generator<KeyGroup[]> {
  for (const chunk of inChunks(owners, OWNERS_PER_READ)) {
    const foreignKeys = chunk.filter((owner) => canBeLinked(link, owner)).map((owner) => pointingAt(near, owner));
    yield* keyBatches(near.fields, foreignKeys);
  }
}

/** Joins two keys into one map key. A key never contains a line break. */
export function pairKey(one: Key, other: Key): string {
  return `${one}\n${other}`;
}

/** Reads the links of any number of owners, a batch at a time. A pair that is stored twice may come twice. */
export async function* walkStoredLinks(read: Reader, link: Link, owners: Iterable<Key>): AsyncGenerator<StoredLink[]> {
  for (const keys of inChunks(owners, OWNERS_PER_READ)) {
    const rows = keys.map((key) => rowOfKey(link.near.targetFields, key));
    for (const direction of directionsOf(link)) {
      const { near } = direction;
      for await (const found of streamRowsPointingAt(read, near, rows))
        yield found.flatMap((row) => toStoredLink(link, direction, row) ?? []);
    }
  }
}

export const OWNERS_PER_COUNT = 200;

/** Splits records into chunks that are small enough for all their links to be in memory at once. */
export async function* inLightGroups(read: Reader, links: Link[], records: Row[]): AsyncGenerator<Row[]> {
  for (const chunk of chunksOf(records, OWNERS_PER_COUNT)) {
    const counts = await mapInTurn(links, (link) => read((db) => countEach(db, link, chunk)));
    let runningTotal = 0;
    const linkCountOf = (index: number): number => counts.reduce((sum, perRecord) => sum + (perRecord[index] ?? 0), 0);
    const groupOf = (index: number): number => Math.floor((runningTotal += linkCountOf(index)) / LINKS_PER_READ);
    for (const run of runsBy(chunk.entries(), ([index]) => groupOf(index))) yield run.map(([, record]) => record);
  }
}

/** Returns a list of links for each owner, without repeats, and sorted by position if the relation has one. */
export async function linksOfEach(read: Reader, link: Link, owners: Row[]): Promise<StoredLink[][]> {
  const keys = owners.map((owner) => optionalKeyOf(link.near.targetFields, owner));
  const found = new Map<Key | undefined, StoredLink[]>();
  const ownerKeys = distinct(keys).filter((key) => key !== undefined);
  for await (const links of walkStoredLinks(read, link, ownerKeys))
    for (const stored of links) addTo(found, stored.owner, stored);
  const positionOf = ({ row }: StoredLink): number =>
    link.position ? Number(plain(row[link.position.fields[0].name])) : 0;
  return keys.map((key) => {
    const byId = new Map(found.get(key)?.map((stored) => [stored.id, stored]));
    return [...byId.values()].sort((a, b) => positionOf(a) - positionOf(b));
  });
}

/** Splits `owners` until their rows fit one read. Paging sorts again for each page, so it is the last resort. */
async function* streamRowsPointingAt(read: Reader, near: Reference, owners: Row[]): AsyncGenerator<Row[]> {
  const { model } = near;
  const foreignKeys = owners.map((owner) => pointingAt(near, owner));
  const [batch, ...others] = keyBatches(near.fields, foreignKeys);
  const where = inGroups(batch ?? []);
  const order = owners.length === 1 ? keyOrder(model) : [];
  if (others.length === 0 && (await read((db) => countUpTo(db, model, where, LINKS_PER_READ))) < LINKS_PER_READ)
    yield await read((db) => readRecords(db, model, model.fields, { where, order }));
  else if (owners.length === 1) yield* walk(read, model, model.fields, () => where);
  else
    for (const chunk of chunksOf(owners, Math.ceil(owners.length / 4))) yield* streamRowsPointingAt(read, near, chunk);
}

function toStoredLink(link: Link, { near, far }: Direction, row: Row): StoredLink | undefined {
  const target = optionalKeyOf(far.fields, row);
  if (target === undefined) return undefined;
  const id = link.identity === 'row' ? keyOf(link.join.model.key, row) : target;
  return { owner: keyOf(near.fields, row), target, id, row };
}
