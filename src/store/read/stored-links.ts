// Reads the join rows of many owners at once, without labels, for imports, exports, bulk actions and an app's rules.

import { and, FALSE, type Sql } from '../../database/dialects/sql.js';
import { keyOf, optionalKeyOf, parseValidKey, type Key, type Row } from '../../model/fields/keys.js';
import { unwrapValue } from '../../model/fields/stored-value.js';
import type { Link, Reference } from '../../model/schema/description.js';
import { addToGroup, chunksOf, distinct, lazyChunksOf, mapSeries, groupConsecutive } from '../../util/collections.js';
import { readRecords } from '../rows.js';
import type { Session } from '../session.js';
import { whereKeyIn, whereKeyInBatches } from '../sql/fragments.js';
import { directionsOf, toForeignKey, type Direction } from '../sql/links.js';
import { keySortTerms } from '../sql/order.js';
import { countUpTo } from '../sql/select.js';
import { countPerOwner } from './link-previews.js';
import { canBeLinked } from './links.js';
import { readInBatches, type ReadRunner } from './batches.js';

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
    const targetKeys = targets?.map((target) => toForeignKey(far, target));
    const toTargets = targetKeys ? [whereKeyIn(far.fields, targetKeys)] : [];
    for (const toOwners of wherePointsAtOwners(link, near, owners)) {
      const where = and([toOwners, ...toTargets]);
      for (const row of await readRecords(db, model, model.fields, { where })) {
        const stored = toStoredLink(link, { near, far }, row);
        if (stored && !found.has(pairKey(stored.owner, stored.id))) found.set(pairKey(stored.owner, stored.id), stored);
      }
    }
  }
  return [...found.values()];
}

/** Yields one condition for each batch. Building all those of a bulk action at once would block other requests. */
function* wherePointsAtOwners(link: Link, near: Reference, owners: Row[]): Generator<Sql> {
  for (const chunk of lazyChunksOf(owners, OWNERS_PER_READ)) {
    const foreignKeys = chunk.filter((owner) => canBeLinked(link, owner)).map((owner) => toForeignKey(near, owner));
    yield* whereKeyInBatches(near.fields, foreignKeys);
  }
}

/** Joins two keys into one map key. A key never contains a line break. */
export function pairKey(one: Key, other: Key): string {
  return `${one}\n${other}`;
}

/** Reads the links of any number of owners, a batch at a time. A pair that is stored twice may come twice. */
export async function* streamStoredLinks(
  read: ReadRunner,
  link: Link,
  owners: Iterable<Key>,
): AsyncGenerator<StoredLink[]> {
  for (const keys of lazyChunksOf(owners, OWNERS_PER_READ)) {
    const rows = keys.map((key) => parseValidKey(link.near.targetFields, key));
    for (const direction of directionsOf(link)) {
      const { near } = direction;
      for await (const found of streamRowsPointingAt(read, near, rows))
        yield found.flatMap((row) => toStoredLink(link, direction, row) ?? []);
    }
  }
}

export const OWNERS_PER_COUNT = 200;

/** Splits records into chunks that are small enough for all their links to be in memory at once. */
export async function* chunkByLinkCount(read: ReadRunner, links: Link[], records: Row[]): AsyncGenerator<Row[]> {
  for (const chunk of chunksOf(records, OWNERS_PER_COUNT)) {
    const counts = await mapSeries(links, (link) => read((db) => countPerOwner(db, link, chunk)));
    let runningTotal = 0;
    const linkCountOf = (index: number): number => counts.reduce((sum, perRecord) => sum + (perRecord[index] ?? 0), 0);
    const groupOf = (index: number): number => Math.floor((runningTotal += linkCountOf(index)) / LINKS_PER_READ);
    for (const run of groupConsecutive(chunk.entries(), ([index]) => groupOf(index)))
      yield run.map(([, record]) => record);
  }
}

/** Returns a list of links for each owner, without repeats, and sorted by position if the relation has one. */
export async function readLinksOfEach(read: ReadRunner, link: Link, owners: Row[]): Promise<StoredLink[][]> {
  const keys = owners.map((owner) => optionalKeyOf(link.near.targetFields, owner));
  const found = new Map<Key | undefined, StoredLink[]>();
  const ownerKeys = distinct(keys).filter((key) => key !== undefined);
  for await (const links of streamStoredLinks(read, link, ownerKeys))
    for (const stored of links) addToGroup(found, stored.owner, stored);
  const positionOf = ({ row }: StoredLink): number =>
    link.position ? Number(unwrapValue(row[link.position.fields[0].name])) : 0;
  return keys.map((key) => {
    const byId = new Map(found.get(key)?.map((stored) => [stored.id, stored]));
    return [...byId.values()].sort((a, b) => positionOf(a) - positionOf(b));
  });
}

/** Splits `owners` until their rows fit one read. Paging sorts again for each page, so it is the last resort. */
async function* streamRowsPointingAt(read: ReadRunner, near: Reference, owners: Row[]): AsyncGenerator<Row[]> {
  const { model } = near;
  const foreignKeys = owners.map((owner) => toForeignKey(near, owner));
  const [where = FALSE, secondBatch] = whereKeyInBatches(near.fields, foreignKeys);
  const order = owners.length === 1 ? keySortTerms(model) : [];
  if (!secondBatch && (await read((db) => countUpTo(db, model, where, LINKS_PER_READ))) < LINKS_PER_READ)
    yield await read((db) => readRecords(db, model, model.fields, { where, order }));
  else if (owners.length === 1) yield* readInBatches(read, model, model.fields, () => where);
  else
    for (const chunk of chunksOf(owners, Math.ceil(owners.length / 4))) yield* streamRowsPointingAt(read, near, chunk);
}

function toStoredLink(link: Link, { near, far }: Direction, row: Row): StoredLink | undefined {
  const target = optionalKeyOf(far.fields, row);
  if (target === undefined) return undefined;
  const id = link.identity === 'row' ? keyOf(link.join.model.key, row) : target;
  return { owner: keyOf(near.fields, row), target, id, row };
}
