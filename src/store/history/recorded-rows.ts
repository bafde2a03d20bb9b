// Whether a row that the history has kept meets a policy. The row may be gone, and with it those that led from it to
// the person: a project's memberships, say. So the database is given all of them as literal rows, and decides as usual.

import { FALSE, integer, not, raw, sql, Sql } from '../../database/dialects/sql.js';
import { renamed, type Row } from '../../model/fields/keys.js';
import { EVERY_ROW, fieldsTested, hopsOf, type Related } from '../../model/policies/condition.js';
import type { Field, Model } from '../../model/schema/description.js';
import { chunksOf, groupBy } from '../../util/collections.js';
import { Session } from '../session.js';
import { satisfies, type Tables } from '../sql/conditions.js';
import { among, columnName, columnNames, operand } from '../sql/fragments.js';
import { goneSince } from './deletions.js';

export interface RecordedRow {
  row: Row;
  changeId: number;
}

const ROWS_PER_QUERY = 500;

/** A row that lacks a value which the policy asks about does not meet it. */
export async function meetingPolicy<T extends RecordedRow>(db: Session, model: Model, recorded: T[]): Promise<Set<T>> {
  const condition = db.viewer.rowsOf(model, 'read');
  if (condition === EVERY_ROW) return new Set(recorded);
  const tested = fieldsTested(condition);
  const testedOf = ({ fields }: Model): Field[] => fields.filter((field) => tested.includes(field));
  const isKnown = (of: Model, row: Row): boolean => testedOf(of).every(({ name }) => name in row);
  const hops = hopsOf(model, condition);

  const meeting = new Set<T>();
  const known = recorded.filter(({ row }) => isKnown(model, row));
  for (const [changeId, some] of groupBy(known, (one) => (hops.length > 0 ? one.changeId : 0))) {
    const gone = await goneSince(
      db,
      changeId,
      model,
      some.map(({ row }) => row),
      hops,
    );
    if (!gone || [...gone].some(([other, rows]) => !rows.every((row) => isKnown(other, row)))) continue;
    for (const chunk of chunksOf(some, ROWS_PER_QUERY)) {
      const own = chunk.map(({ row }) => row);
      const tables: Tables = (related) => {
        const source = hops.find((hop) => hop.related === related)?.source;
        const sources = [...(source === model ? own : []), ...((source && gone.get(source)) ?? [])];
        return asItWas(db, related, testedOf(related.model), gone.get(related.model) ?? [], sources);
      };
      const found = await db.query(
        sql`SELECT joinery_place FROM ${literal(db, model, testedOf(model), own)} WHERE ${satisfies(db, condition, tables)}`,
      );
      const places = new Set(found.map((result) => Number(result.joinery_place)));
      for (const [place, one] of chunk.entries()) if (places.has(place)) meeting.add(one);
    }
  }
  return meeting;
}

/**
 * A related table with its deleted rows back in it. A key may have been used again, by anyone. So a row of today counts
 * neither in the place of a deleted one, nor as pointing at one of the deleted `sources`.
 */
function asItWas(db: Session, { model, from, to, isHeld }: Related, fields: Field[], gone: Row[], sources: Row[]): Sql {
  const taken = isHeld ? gone : sources.map((row) => renamed(row, from, to));
  const today = sql`SELECT ${columnNames(fields)} FROM ${db.table(model)} WHERE ${not(among(to, taken))}`;
  return gone.length > 0
    ? sql`(${today} UNION ALL SELECT ${columnNames(fields)} FROM ${literal(db, model, fields, gone)})`
    : sql`(${today})`;
}

/** The first row only gives each column its type. */
function literal(db: Session, model: Model, fields: Field[], rows: Row[]): Sql {
  const typed = [
    ...fields.map((field) => sql`(SELECT ${columnName(field)} FROM ${db.table(model)} WHERE ${FALSE})`),
    integer(-1),
  ];
  const values = rows.map((row, place) => [...fields.map((field) => operand(field, row[field.name])), integer(place)]);
  const names = [...fields.map((field) => columnName(field)), raw('joinery_place')];
  return sql`(SELECT * FROM (${db.dialect.syntax.rowsOf(names, [typed, ...values])}) given WHERE joinery_place >= 0) recorded`;
}
