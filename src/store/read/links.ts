// Reads and counts one record's links, for its form and its details page. The record is called the owner.

import { and, integer, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import { keyOf, optionalKeyOf, parseValidKey, type Key, type Row } from '../../model/fields/keys.js';
import type { Field, Link } from '../../model/schema/description.js';
import { distinct, groupBy, zip } from '../../util/collections.js';
import { findRows, readRecords } from '../rows.js';
import type { Session } from '../session.js';
import { whereNotNull, comparableColumn } from '../sql/fragments.js';
import { directionsOf, farEndsOf, isLinkedFrom, mayRepeat, toForeignKey, refersTo } from '../sql/links.js';
import { keySortTerms, type Slice } from '../sql/order.js';
import { createRowDecoder, fromSubquery, resultColumns } from '../sql/results.js';
import { whereTargetMatches, scopedFrom } from '../sql/scope.js';
import { matchesName } from '../sql/search.js';
import { countRows, countQueryRows } from '../sql/select.js';
import { readTargets, type Candidate } from './candidates.js';
import { missingRecordName, nameTargets, type RecordName } from './names.js';

/** One link of an owner, as pages show it. */
export interface NamedLink {
  /** Identifies the link among the owner's links: the target's key, or the join row's key if a pair may repeat. */
  id: Key;
  target: RecordName;
  /** The row of the join table. Left empty if the join has no payload. */
  row: Row;
}

/** Identifies one link among the links of several owners. `id` is as in `NamedLink`. */
export interface LinkAddress {
  owner: Row;
  id: Key;
}

/** The fields of a link's `id`. `identity` is 'row' if a pair may repeat, and otherwise 'target'. */
export function linkIdFields(link: Link): Field[] {
  return link.identity === 'row' ? link.join.model.key : link.far.targetFields;
}

/** `near.targetFields` are the owner's columns that the join references. While one is null, nothing can be linked. */
export function canBeLinked(link: Link, owner: Row): boolean {
  return optionalKeyOf(link.near.targetFields, owner) !== undefined;
}

export async function countLinks(db: Session, link: Link, owner: Row, search = ''): Promise<number> {
  if (!canBeLinked(link, owner)) return 0;
  if (isReadByRow(link)) return countRows(db, link.join.model, whereOwnerRows(db, link, owner, search));
  return search
    ? countRows(db, link.target, whereLinkedTargets(db, link, owner, search))
    : countQueryRows(db, distinctFarEnds(db, link, owner));
}

/** Reads an owner's links, or a page of them, by position or else by label. `total` comes from `countLinks`. */
export async function readLinks(
  db: Session,
  link: Link,
  owner: Row,
  page: Slice | undefined,
  total: number,
  search = '',
): Promise<NamedLink[]> {
  const slice = page ?? { offset: 0, limit: Number.MAX_SAFE_INTEGER };
  if (!canBeLinked(link, owner)) return [];
  if (isReadByRow(link)) return readByRow(db, link, whereOwnerRows(db, link, owner, search), slice);

  const existing = await readTargets(db, link.far, whereLinkedTargets(db, link, owner, search), page);
  // Dangling links, whose targets no longer exist, come last.
  const pageHasDangling = !search && existing.length < slice.limit && slice.offset + existing.length < total;
  const dangling = pageHasDangling ? await readDangling(db, link, owner, slice, existing.length) : [];
  const targets = [...existing, ...dangling];
  const hasPayload = link.join.model.inputs.length > 2; // Two of the inputs are the foreign keys to the ends.
  const addresses = targets.map(({ value }) => ({ owner, id: value }));
  const rows = hasPayload ? await findLinkRows(db, link, addresses) : [];
  return targets.map((target, index) => ({ id: target.value, target, row: rows[index]?.[0] ?? {} }));
}

/** A pair that is stored twice counts as one link. */
function distinctFarEnds(db: Session, link: Link, owner: Row): Sql {
  const query = farEndsOf(db, link, owner);
  return mayRepeat(link) ? sql`SELECT DISTINCT * FROM (${query}) ends` : query;
}

/** Fills a page with links whose targets are missing, after the `shown` links on it whose targets exist. */
async function readDangling(db: Session, link: Link, owner: Row, slice: Slice, shown: number): Promise<Candidate[]> {
  const { fields, targetFields } = link.far;
  // The offset counts dangling links only. They start on this page, unless all other links fit on earlier pages.
  const offset = shown > 0 ? 0 : slice.offset - (await countRows(db, link.target, isLinkedFrom(db, link, owner)));
  const columnOf = fromSubquery('ends', fields);
  const isTarget = zip(targetFields, fields).map(([to, from]) => sql`${comparableColumn(to, 'r')} = ${columnOf(from)}`);
  const found =
    await db.query(sql`SELECT ${resultColumns(db, fields, columnOf)} FROM (${distinctFarEnds(db, link, owner)}) ends
    WHERE NOT EXISTS (SELECT 1 ${scopedFrom(db, link.target, and(isTarget), { alias: 'r' })})
    ORDER BY 1 LIMIT ${integer(slice.limit - shown)} OFFSET ${integer(Math.max(offset, 0))}`);
  const keys = found.map(createRowDecoder(fields)).map((row) => keyOf(fields, row));
  return keys.map((value) => ({ value, ...missingRecordName(link.target, value) }));
}

/** Whether to list join rows, not targets. That reads one direction only, so it could miss symmetric links. */
function isReadByRow(link: Link): boolean {
  return link.identity === 'row' || (link.position !== undefined && !link.join.symmetric);
}

function whereLinkedTargets(db: Session, link: Link, owner: Row, search: string): Sql {
  return and([isLinkedFrom(db, link, owner), matchesName(db, link.target, search)]);
}

function whereOwnerRows(db: Session, { near, far, identity }: Link, owner: Row, search: string): Sql {
  const matches = search ? whereTargetMatches(db, far, matchesName(db, far.target, search)) : TRUE;
  return and([refersTo(near, owner), identity === 'row' ? TRUE : whereNotNull(far.fields), matches]);
}

async function readByRow(db: Session, link: Link, where: Sql, slice: Slice): Promise<NamedLink[]> {
  const { model } = link.join;
  const order = [...(link.position?.fields ?? []).map((field) => ({ field })), ...keySortTerms(model)];
  const rows = await readRecords(db, model, model.fields, { where, order, slice });
  const names = await nameTargets(db, link.far, rows);
  return rows.flatMap((row) => {
    const targetKey = optionalKeyOf(link.far.fields, row);
    const id = link.identity === 'row' ? keyOf(model.key, row) : targetKey;
    const target = names.get(targetKey ?? '') ?? missingRecordName(link.target, targetKey);
    return id === undefined ? [] : [{ id, target, row }];
  });
}

/**
 * Finds the join rows at each address. An address has several rows if a symmetric link is stored in both directions, or
 * if a join without a unique pair holds the link twice.
 */
export async function findLinkRows(db: Session, link: Link, addresses: readonly LinkAddress[]): Promise<Row[][]> {
  const found = addresses.map((): Row[] => []);
  for (const { near, far } of directionsOf(link)) {
    const lookupFields = distinct([...near.fields, ...(link.identity === 'row' ? link.join.model.key : far.fields)]);
    const lookups = addresses.map(({ owner, id }) => {
      const parsedId = parseValidKey(linkIdFields(link), id);
      const idInJoinRow = link.identity === 'row' ? parsedId : toForeignKey(far, parsedId);
      const lookup = Object.assign({}, idInJoinRow, toForeignKey(near, owner));
      // If the owner's key and the link's id share a column and disagree on it, the row belongs to another owner.
      const idFields = lookupFields.filter(({ name }) => name in idInJoinRow);
      return canBeLinked(link, owner) && keyOf(idFields, lookup) === keyOf(idFields, idInJoinRow) ? lookup : undefined;
    });
    const validLookups = lookups.filter((lookup) => lookup !== undefined);
    const rows = await findRows(db, link.join.model, lookupFields, validLookups);
    const rowsByKey = groupBy(rows, (row) => keyOf(lookupFields, row));
    for (const [lookup, atAddress] of zip(lookups, found))
      atAddress.push(...((lookup && rowsByKey.get(keyOf(lookupFields, lookup))) ?? []));
  }
  return found;
}
