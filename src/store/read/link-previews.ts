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

/** Owners with up to this many links have them read in one go. Each of the others needs a LIMIT of its own. */
const READ_WHOLE_UP_TO = 30;

/** How many links or children each record on a list page has. */
export async function countEach(db: Session, counted: Countable, owners: Row[]): Promise<number[]> {
  const near = towardsOwner(counted);
  const { fields, targetFields } = near;
  const pointable = owners.filter((owner) => optionalKeyOf(targetFields, owner) !== undefined);
  const found = await db.query(
    sql`SELECT ${results(db, fields, ofSubquery('counts', fields))}, total FROM (${countsOf(db, counted, pointable)}) counts`,
  );
  const decode = decoderFor(fields);
  const totals = new Map(found.map((result) => [keyOf(targetFields, pointedAt(near, decode(result))), result.total]));
  return owners.map((owner) => Number(totals.get(optionalKeyOf(targetFields, owner) ?? '') ?? 0));
}

/** The first few links of each owner on a list page, and how many it has. Three queries, however many that is. */
export async function previewLinks(db: Session, link: Link, owners: Row[], limit: number): Promise<LinkPreview[]> {
  const [near, far] = [link.near.targetFields, link.far.targetFields];
  const [owning, owned] = [link.near.fields, link.far.fields];
  const [readOwner, readTarget] = [decoderFor(owning), decoderFor(owned, near.length)];
  const ownerOf = (result: Row): Row => pointedAt(link.near, readOwner(result));
  const targetOf = (result: Row): Row => pointedAt(link.far, readTarget(result));

  const counted = zip(owners, await countEach(db, link, owners));
  const having = (test: (total: number) => boolean): Row[] =>
    counted.flatMap(([owner, total]) => (test(total) ? [owner] : []));
  const queries = [
    pairsOf(
      db,
      link,
      having((total) => total > 0 && total <= READ_WHOLE_UP_TO),
    ),
    ...having((total) => total > READ_WHOLE_UP_TO).map(
      (owner) => sql`${pairsOf(db, link, [owner])} ORDER BY ${raw(`c${near.length}`)} LIMIT ${integer(limit)}`,
    ),
  ];
  const all = join(
    queries.map((query) => sql`SELECT * FROM (${query}) pairs`),
    ' UNION ALL ',
  );
  const ownerResults = results(db, owning, ofSubquery('pairs', owning));
  const targetResults = results(db, owned, ofSubquery('pairs', owned, owning.length), owning.length);
  const pairs = await db.query(sql`SELECT ${ownerResults}, ${targetResults} FROM (${all}) pairs`);

  const shown = new Map<Key | undefined, Row[]>();
  for (const [owner, own] of groupBy(pairs, (pair) => keyOf(near, ownerOf(pair))))
    shown.set(owner, own.slice(0, limit).map(targetOf));
  const names = await findNames(db, link.target, far, [...shown.values()].flat());
  return counted.map(([owner, total]) => {
    const first = (shown.get(optionalKeyOf(near, owner)) ?? []).map(
      (target) => names.get(keyOf(far, target)) ?? missingName(link.target, keyOf(far, target)),
    );
    return { first: first.sort(byLabel), total };
  });
}
