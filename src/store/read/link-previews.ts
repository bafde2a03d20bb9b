import { integer, join, raw, sql } from '../../database/dialects/sql.js';
import { compareLabels } from '../../model/fields/folding.js';
import { keyOf, optionalKeyOf, type Key, type Row } from '../../model/fields/keys.js';
import type { Link } from '../../model/schema/description.js';
import { groupBy, zip } from '../../util/collections.js';
import { Session } from '../session.js';
import { selectCounts, selectLinkPairs, ownerReferenceOf, type CountedRelation } from '../sql/counts.js';
import { toReferencedKey } from '../sql/links.js';
import { createRowDecoder, fromSubquery, resultColumns } from '../sql/results.js';
import { findNames, missingRecordName, type RecordName } from './names.js';

export interface LinkPreview {
  first: RecordName[];
  total: number;
}

/** Owners with up to this many links share one subquery. Each owner with more needs its own, with a LIMIT. */
const READ_ALL_UP_TO = 30;

/** Counts the links or children of each of `owners`, such as the records on a list page. */
export async function countPerOwner(db: Session, relation: CountedRelation, owners: Row[]): Promise<number[]> {
  const near = ownerReferenceOf(relation);
  const { fields, targetFields } = near;
  const referable = owners.filter((owner) => optionalKeyOf(targetFields, owner) !== undefined);
  const selectList = resultColumns(db, fields, fromSubquery('counts', fields));
  const found = await db.query(sql`SELECT ${selectList}, total FROM (${selectCounts(db, relation, referable)}) counts`);
  const decode = createRowDecoder(fields);
  const ownerKeyOf = (result: Row): Key => keyOf(targetFields, toReferencedKey(near, decode(result)));
  const totals = new Map(found.map((result) => [ownerKeyOf(result), result.total]));
  return owners.map((owner) => Number(totals.get(optionalKeyOf(targetFields, owner) ?? '') ?? 0));
}

/** The first few links of each owner on a list page, and their total. Takes three queries for any number of owners. */
export async function previewLinks(db: Session, link: Link, owners: Row[], limit: number): Promise<LinkPreview[]> {
  const [nearKey, farKey] = [link.near.targetFields, link.far.targetFields];
  const [nearFields, farFields] = [link.near.fields, link.far.fields];
  const farOffset = nearFields.length;
  const [decodeOwner, decodeTarget] = [createRowDecoder(nearFields), createRowDecoder(farFields, farOffset)];
  const ownerOf = (result: Row): Row => toReferencedKey(link.near, decodeOwner(result));
  const targetOf = (result: Row): Row => toReferencedKey(link.far, decodeTarget(result));

  const ownerTotals = zip(owners, await countPerOwner(db, link, owners));
  const withFewLinks = ownerTotals.filter(([, total]) => total > 0 && total <= READ_ALL_UP_TO).map(([owner]) => owner);
  const withManyLinks = ownerTotals.filter(([, total]) => total > READ_ALL_UP_TO).map(([owner]) => owner);
  const firstFew = sql`ORDER BY ${raw(`c${farOffset}`)} LIMIT ${integer(limit)}`;
  const limitedQueries = withManyLinks.map((owner) => sql`${selectLinkPairs(db, link, [owner])} ${firstFew}`);
  const queries = [selectLinkPairs(db, link, withFewLinks), ...limitedQueries];
  const subqueries = queries.map((query) => sql`SELECT * FROM (${query}) pairs`);
  const all = join(subqueries, ' UNION ALL ');
  const ownerResults = resultColumns(db, nearFields, fromSubquery('pairs', nearFields));
  const targetResults = resultColumns(db, farFields, fromSubquery('pairs', farFields, farOffset), farOffset);
  const pairs = await db.query(sql`SELECT ${ownerResults}, ${targetResults} FROM (${all}) pairs`);

  const shown = new Map<Key | undefined, Row[]>();
  for (const [owner, ownerPairs] of groupBy(pairs, (pair) => keyOf(nearKey, ownerOf(pair))))
    shown.set(owner, ownerPairs.slice(0, limit).map(targetOf));
  const names = await findNames(db, link.target, farKey, [...shown.values()].flat());
  return ownerTotals.map(([owner, total]) => {
    const first = (shown.get(optionalKeyOf(nearKey, owner)) ?? []).map(
      (target) => names.get(keyOf(farKey, target)) ?? missingRecordName(link.target, keyOf(farKey, target)),
    );
    return { first: first.sort(compareLabels), total };
  });
}
