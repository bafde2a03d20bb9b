import { integer, join, raw, sql } from '../../database/dialects/sql.js';
import { byLabel } from '../../model/fields/folding.js';
import { keyOf, optionalKeyOf, type Key, type Row } from '../../model/fields/keys.js';
import type { Link } from '../../model/schema/description.js';
import { groupBy, zip } from '../../util/collections.js';
import { Session } from '../session.js';
import { countsOf, pairsOf, towardsOwner, type Countable } from '../sql/counts.js';
import { pointedAt } from '../sql/links.js';
import { decoderFor, ofSubquery, results } from '../sql/results.js';
import { findNames, missingName, type Name } from './names.js';

export interface LinkPreview {
  first: Name[];
  total: number;
}

/** Owners with up to this many links share one subquery. Each owner with more needs its own, with a LIMIT. */
const READ_ALL_UP_TO = 30;

/** Counts the links or children of each of `owners`, such as the records on a list page. */
export async function countEach(db: Session, relation: Countable, owners: Row[]): Promise<number[]> {
  const near = towardsOwner(relation);
  const { fields, targetFields } = near;
  const referable = owners.filter((owner) => optionalKeyOf(targetFields, owner) !== undefined);
  const selectList = results(db, fields, ofSubquery('counts', fields));
  const found = await db.query(sql`SELECT ${selectList}, total FROM (${countsOf(db, relation, referable)}) counts`);
  const decode = decoderFor(fields);
  const totals = new Map(found.map((result) => [keyOf(targetFields, pointedAt(near, decode(result))), result.total]));
  return owners.map((owner) => Number(totals.get(optionalKeyOf(targetFields, owner) ?? '') ?? 0));
}

/** The first few links of each owner on a list page, and their total. Takes three queries for any number of owners. */
export async function previewLinks(db: Session, link: Link, owners: Row[], limit: number): Promise<LinkPreview[]> {
  const [nearKey, farKey] = [link.near.targetFields, link.far.targetFields];
  const [nearFields, farFields] = [link.near.fields, link.far.fields];
  const farOffset = nearFields.length;
  const [decodeOwner, decodeTarget] = [decoderFor(nearFields), decoderFor(farFields, farOffset)];
  const ownerOf = (result: Row): Row => pointedAt(link.near, decodeOwner(result));
  const targetOf = (result: Row): Row => pointedAt(link.far, decodeTarget(result));

  const ownerTotals = zip(owners, await countEach(db, link, owners));
  const withFewLinks = ownerTotals.filter(([, total]) => total > 0 && total <= READ_ALL_UP_TO).map(([owner]) => owner);
  const withManyLinks = ownerTotals.filter(([, total]) => total > READ_ALL_UP_TO).map(([owner]) => owner);
  const firstFew = sql`ORDER BY ${raw(`c${farOffset}`)} LIMIT ${integer(limit)}`;
  const queries = [
    pairsOf(db, link, withFewLinks),
    ...withManyLinks.map((owner) => sql`${pairsOf(db, link, [owner])} ${firstFew}`),
  ];
  const subqueries = queries.map((query) => sql`SELECT * FROM (${query}) pairs`);
  const all = join(subqueries, ' UNION ALL ');
  const ownerResults = results(db, nearFields, ofSubquery('pairs', nearFields));
  const targetResults = results(db, farFields, ofSubquery('pairs', farFields, farOffset), farOffset);
  const pairs = await db.query(sql`SELECT ${ownerResults}, ${targetResults} FROM (${all}) pairs`);

  const shown = new Map<Key | undefined, Row[]>();
  for (const [owner, ownerPairs] of groupBy(pairs, (pair) => keyOf(nearKey, ownerOf(pair))))
    shown.set(owner, ownerPairs.slice(0, limit).map(targetOf));
  const names = await findNames(db, link.target, farKey, [...shown.values()].flat());
  return ownerTotals.map(([owner, total]) => {
    const first = (shown.get(optionalKeyOf(nearKey, owner)) ?? []).map(
      (target) => names.get(keyOf(farKey, target)) ?? missingName(link.target, keyOf(farKey, target)),
    );
    return { first: first.sort(byLabel), total };
  });
}
