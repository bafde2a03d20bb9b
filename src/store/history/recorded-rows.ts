// Whether a row that the history has kept meets a policy. The row may be gone, and with it those that led from it to
// the person: a project's memberships, say. So the database is given all of them as literal rows, and decides as usual.

import { chunksOf, distinct, groupBy } from '../../collections.js';
import { and, FALSE, integer, join, or, raw, sql, Sql } from '../../dialects/sql.js';
import type { Row } from '../../fields/keys.js';
import { EVERY_ROW, fieldsTested, modelsConsulted } from '../../policies/condition.js';
import type { Field, Model } from '../../schema/description.js';
import { Session } from '../session.js';
import { satisfies, type Tables } from '../sql/conditions.js';
import { columnName, columnNames, operand } from '../sql/fragments.js';
import { contains } from '../sql/search.js';
import { entries, stepsOf } from './tables.js';
import { decodeRow } from './values.js';

export interface RecordedRow {
  row: Row;
  changeId: number;
}

const ROWS_PER_QUERY = 500;
/** A change that deleted more related rows than this is not judged, and so is not shown. */
const MAX_RELATED = 5000;

/** A row that lacks a value which the policy asks about does not meet it. */
export async function meetingPolicy(db: Session, model: Model, recorded: RecordedRow[]): Promise<Set<RecordedRow>> {
  const condition = db.viewer.rowsOf(model, 'read');
  if (condition === EVERY_ROW) return new Set(recorded);
  const tested = fieldsTested(condition);
  const testedOf = ({ fields }: Model): Field[] => fields.filter((field) => tested.includes(field));
  const related = distinct(modelsConsulted(condition));

  const meeting = new Set<RecordedRow>();
  for (const [changeId, some] of groupBy(recorded, (one) => (related.length > 0 ? one.changeId : 0))) {
    const gone = related.length > 0 ? await deletedBy(db, changeId, related) : new Map<Model, Row[]>();
    if (!gone || [...gone].some(([other, rows]) => !rows.every((row) => hasAll(row, testedOf(other))))) continue;
    const tables: Tables = (other) => {
      const [fields, rows] = [testedOf(other), gone.get(other)];
      return rows
        ? sql`(SELECT ${columnNames(fields)} FROM ${db.table(other)} UNION ALL SELECT ${columnNames(fields)} FROM ${literal(db, other, fields, rows)})`
        : db.table(other);
    };
    for (const chunk of chunksOf(
      some.filter(({ row }) => hasAll(row, testedOf(model))),
      ROWS_PER_QUERY,
    )) {
      const table = literal(
        db,
        model,
        testedOf(model),
        chunk.map(({ row }) => row),
      );
      const found = await db.query(sql`SELECT joinery_place FROM ${table} WHERE ${satisfies(db, condition, tables)}`);
      const places = new Set(found.map((result) => Number(result.joinery_place)));
      chunk.forEach((one, place) => places.has(place) && meeting.add(one));
    }
  }
  return meeting;
}

function hasAll(row: Row, fields: Field[]): boolean {
  return fields.every(({ name }) => name in row);
}

/** The first row only gives each column its type. */
function literal(db: Session, model: Model, fields: Field[], rows: Row[]): Sql {
  const typed = [
    ...fields.map((field) => sql`(SELECT ${columnName(field)} FROM ${db.table(model)} WHERE ${FALSE})`),
    integer(-1),
  ];
  const values = rows.map((row, place) => [...fields.map((field) => operand(field, row[field.name])), integer(place)]);
  const names = [...fields.map((field) => columnName(field)), raw('joinery_place')];
  return sql`(SELECT ${join(names.map((name, index) => sql`${raw(`column${index + 1}`)} AS ${name}`))}
    FROM (VALUES ${join([typed, ...values].map((items) => sql`(${join(items)})`))}) given
    WHERE ${raw(`column${names.length}`)} >= 0) recorded`;
}

async function deletedBy(db: Session, changeId: number, models: Model[]): Promise<Map<Model, Row[]> | undefined> {
  const table = entries(db);
  const mentionsOne = or(models.map(({ name }) => contains(db, table.field('steps'), `,${JSON.stringify(name)},`)));
  const found = await table.find(and([table.is({ changeId }), mentionsOne]), {
    slice: { offset: 0, limit: MAX_RELATED + 1 },
  });
  const steps = [...new Map(found.flatMap(stepsOf).map((step) => [step[0], step])).values()];
  const deleted = models.map((model): [Model, Row[]] => [
    model,
    steps.flatMap(([, name, , before, after]) =>
      name === model.name && before && !after ? [decodeRow(model, before)] : [],
    ),
  ]);
  const isTooMany = found.length > MAX_RELATED || deleted.reduce((sum, [, rows]) => sum + rows.length, 0) > MAX_RELATED;
  return isTooMany ? undefined : new Map(deleted.filter(([, rows]) => rows.length > 0));
}
