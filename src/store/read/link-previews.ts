import { groupBy } from '../../collections.js';
import { and, integer, join, raw, sql, Sql } from '../../dialects/sql.js';
import { keyOf, optionalKeyOf, type Key, type Row } from '../../fields/keys.js';
import type { Link } from '../../schema/description.js';
import type { Session } from '../session.js';
import { among, areSet, numbered } from '../sql/fragments.js';
import { directionsOf, mayRepeat, pointedAt, pointingAt } from '../sql/links.js';
import { decoderFor, ofSubquery, results } from '../sql/results.js';
import { rowsWhere } from '../sql/scope.js';
import { canBeLinked } from './links.js';
import { findNames, missingName, type Name } from './names.js';

export interface LinkPreview {
  first: Name[];
  total: number;
}

/** Owners with up to this many links have them read in one go. Each of the others needs a LIMIT of its own. */
const READ_WHOLE_UP_TO = 30;

const collator = new Intl.Collator('en');

/** The first few links of each owner on a list page, and how many it has. Three queries, however many that is. */
export async function previewLinks(db: Session, link: Link, owners: Row[], limit: number): Promise<LinkPreview[]> {
  const [near, far] = [link.near.targetFields, link.far.targetFields];
  const linkable = owners.filter((owner) => canBeLinked(link, owner));
  const [readOwner, readTarget] = [decoderFor(link.near.fields), decoderFor(link.far.fields, near.length)];
  const ownerOf = (result: Row): Row => pointedAt(link.near, readOwner(result));
  const targetOf = (result: Row): Row => pointedAt(link.far, readTarget(result));

  const ownerColumns = raw(near.map((_, index) => `c${index}`).join());
  const counts = sql`SELECT ${ownerColumns}, count(*) AS total FROM (${pairsOf(db, link, linkable)}) pairs GROUP BY ${ownerColumns}`;
  const [owning, owned] = [link.near.fields, link.far.fields];
  const ownerResults = results(db, owning, ofSubquery('pairs', owning));
  const counted = await db.query(sql`SELECT ${ownerResults}, total FROM (${counts}) pairs`);
  const totals = new Map(counted.map((result) => [keyOf(near, ownerOf(result)), Number(result.total)]));

  const hasMany = groupBy(linkable, (owner) => (totals.get(keyOf(near, owner)) ?? 0) > READ_WHOLE_UP_TO);
  const queries = [
    pairsOf(db, link, hasMany.get(false) ?? []),
    ...(hasMany.get(true) ?? []).map(
      (owner) => sql`${pairsOf(db, link, [owner])} ORDER BY ${raw(`c${near.length}`)} LIMIT ${integer(limit)}`,
    ),
  ];
  const all = join(
    queries.map((query) => sql`SELECT * FROM (${query}) pairs`),
    ' UNION ALL ',
  );
  const targetResults = results(db, owned, ofSubquery('pairs', owned, owning.length), owning.length);
  const pairs = await db.query(sql`SELECT ${ownerResults}, ${targetResults} FROM (${all}) pairs`);
  const shown = new Map<Key | undefined, Row[]>();
  for (const [owner, own] of groupBy(pairs, (pair) => keyOf(near, ownerOf(pair))))
    shown.set(owner, own.slice(0, limit).map(targetOf));
  const names = await findNames(db, link.target, far, [...shown.values()].flat());

  return owners.map((owner) => {
    const key = optionalKeyOf(near, owner);
    const first = (shown.get(key) ?? []).map(
      (target) => names.get(keyOf(far, target)) ?? missingName(link.target, keyOf(far, target)),
    );
    return { first: first.sort((a, b) => collator.compare(a.label, b.label)), total: totals.get(key ?? '') ?? 0 };
  });
}

/** Both ends of some owners' links, as the columns c0, c1, ... */
function pairsOf(db: Session, link: Link, owners: Row[]): Sql {
  const queries = directionsOf(link).map(({ near, far }) => {
    const where = and([
      among(
        near.fields,
        owners.map((owner) => pointingAt(near, owner)),
      ),
      areSet(far.fields),
    ]);
    return sql`SELECT ${raw(mayRepeat(link) ? 'DISTINCT' : '')} ${numbered([...near.fields, ...far.fields])} ${rowsWhere(db, link.join.model, where, { known: [near] })}`;
  });
  return join(queries, ' UNION ');
}
