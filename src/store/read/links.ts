import { and, integer, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import { keyOf, optionalKeyOf, rowOfKey, type Key, type Row } from '../../model/fields/keys.js';
import type { Field, Link } from '../../model/schema/description.js';
import { distinct, groupBy, zip } from '../../util/collections.js';
import { findRows, readRecords } from '../rows.js';
import type { Session } from '../session.js';
import { areSet, column } from '../sql/fragments.js';
import { directionsOf, farEndsOf, isLinkedFrom, mayRepeat, pointingAt, refersTo } from '../sql/links.js';
import { keyOrder, type Slice } from '../sql/order.js';
import { decoderFor, ofSubquery, results } from '../sql/results.js';
import { leadsTo, rowsWhere } from '../sql/scope.js';
import { nameMatches } from '../sql/search.js';
import { count, countOf } from '../sql/select.js';
import { readTargets, type Candidate } from './candidates.js';
import { missingName, nameTargets, type Name } from './names.js';

/** One link of an owner, as pages show it. */
export interface Linked {
  /** Tells it from the owner's other links: the target's key, or in a row list the row's own. */
  id: Key;
  target: Name;
  /** The row of the join. Left empty where it has nothing to show but its ends. */
  row: Row;
}

/** One link among those of several owners. */
export interface LinkAddress {
  owner: Row;
  id: Key;
}

export function idFieldsOf(link: Link): Field[] {
  return link.identity === 'row' ? link.join.model.key : link.far.targetFields;
}

/** An optional column that a join points at may be null, and then nothing can be linked to its record. */
export function canBeLinked(link: Link, owner: Row): boolean {
  return optionalKeyOf(link.near.targetFields, owner) !== undefined;
}

export async function countLinks(db: Session, link: Link, owner: Row, search = ''): Promise<number> {
  if (!canBeLinked(link, owner)) return 0;
  if (isReadByRow(link)) return count(db, link.join.model, ownRows(db, link, owner, search));
  return search
    ? count(db, link.target, ownTargets(db, link, owner, search))
    : countOf(db, distinctFarEnds(db, link, owner));
}

/**
 * An owner's links, or a page of them: in their own order if they have one, or else by the target's label. `total` is their
 * count.
 */
export async function readLinks(
  db: Session,
  link: Link,
  owner: Row,
  page: Slice | undefined,
  total: number,
  search = '',
): Promise<Linked[]> {
  const slice = page ?? { offset: 0, limit: Number.MAX_SAFE_INTEGER };
  if (!canBeLinked(link, owner)) return [];
  if (isReadByRow(link)) return readByRow(db, link, ownRows(db, link, owner, search), slice);

  const existing = await readTargets(db, link.far, ownTargets(db, link, owner, search), page);
  // Links to records that are gone come last.
  const hasRoom = !search && existing.length < slice.limit && slice.offset + existing.length < total;
  const targets = hasRoom ? [...existing, ...(await readDangling(db, link, owner, slice, existing.length))] : existing;
  const hasValues = link.join.model.inputs.length > 2;
  const addresses = targets.map(({ value }) => ({ owner, id: value }));
  const rows = hasValues ? await findLinkRows(db, link, addresses) : [];
  return targets.map((target, index) => ({ id: target.value, target, row: rows[index]?.[0] ?? {} }));
}

/** A pair that is stored twice is one link. */
function distinctFarEnds(db: Session, link: Link, owner: Row): Sql {
  const query = farEndsOf(db, link, owner);
  return mayRepeat(link) ? sql`SELECT DISTINCT * FROM (${query}) ends` : query;
}

async function readDangling(db: Session, link: Link, owner: Row, slice: Slice, shown: number): Promise<Candidate[]> {
  const { fields, targetFields } = link.far;
  const before = shown > 0 ? 0 : slice.offset - (await count(db, link.target, isLinkedFrom(db, link, owner)));
  const columnOf = ofSubquery('ends', fields);
  const isIt = and(zip(targetFields, fields).map(([to, from]) => sql`${column(to, 'r')} = ${columnOf(from)}`));
  const found =
    await db.query(sql`SELECT ${results(db, fields, columnOf)} FROM (${distinctFarEnds(db, link, owner)}) ends
    WHERE NOT EXISTS (SELECT 1 ${rowsWhere(db, link.target, isIt, { alias: 'r' })})
    ORDER BY 1 LIMIT ${integer(slice.limit - shown)} OFFSET ${integer(Math.max(before, 0))}`);
  return found
    .map(decoderFor(fields))
    .map((row) => ({ value: keyOf(fields, row), ...missingName(link.target, keyOf(fields, row)) }));
}

function isReadByRow(link: Link): boolean {
  return link.identity === 'row' || (link.position !== undefined && !link.join.symmetric);
}

function ownTargets(db: Session, link: Link, owner: Row, search: string): Sql {
  return and([isLinkedFrom(db, link, owner), nameMatches(db, link.target, search)]);
}

function ownRows(db: Session, { near, far, identity }: Link, owner: Row, search: string): Sql {
  return and([
    refersTo(near, owner),
    identity === 'row' ? TRUE : areSet(far.fields),
    ...(search ? [leadsTo(db, far, nameMatches(db, far.target, search))] : []),
  ]);
}

async function readByRow(db: Session, link: Link, where: Sql, slice: Slice): Promise<Linked[]> {
  const { model } = link.join;
  const order = [...(link.position?.fields ?? []).map((field) => ({ field })), ...keyOrder(model)];
  const rows = await readRecords(db, model, model.fields, { where, order, slice });
  const names = await nameTargets(db, link.far, rows);
  return rows.flatMap((row) => {
    const targetKey = optionalKeyOf(link.far.fields, row);
    const id = link.identity === 'row' ? keyOf(model.key, row) : targetKey;
    const target = names.get(targetKey ?? '') ?? missingName(link.target, targetKey);
    return id === undefined ? [] : [{ id, target, row }];
  });
}

/**
 * The stored rows at each address. There are several where a symmetric link is stored in both directions, or where
 * a join without a unique pair holds one twice.
 */
export async function findLinkRows(db: Session, link: Link, addresses: readonly LinkAddress[]): Promise<Row[][]> {
  const found = addresses.map((): Row[] => []);
  for (const { near, far } of directionsOf(link)) {
    const by = distinct([...near.fields, ...(link.identity === 'row' ? link.join.model.key : far.fields)]);
    const keys = addresses.map(({ owner, id }) => {
      const idValues = rowOfKey(idFieldsOf(link), id);
      const own = link.identity === 'row' ? idValues : pointingAt(far, idValues);
      const key = Object.assign({}, own, pointingAt(near, owner));
      // Where the two share a column and disagree, the address is that of someone else's row.
      const idFields = by.filter(({ name }) => name in own);
      return canBeLinked(link, owner) && keyOf(idFields, key) === keyOf(idFields, own) ? key : undefined;
    });
    const rows = await findRows(
      db,
      link.join.model,
      by,
      keys.filter((key) => key !== undefined),
    );
    const rowsByKey = groupBy(rows, (row) => keyOf(by, row));
    for (const [key, atAddress] of zip(keys, found)) atAddress.push(...((key && rowsByKey.get(keyOf(by, key))) ?? []));
  }
  return found;
}
