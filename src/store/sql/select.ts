// Runs SELECT and COUNT statements over the rows that the viewer may see, and decides which values are removed from a
// row as it is read, so that no page can reveal them. Client extensions do not apply here.

import { integer, join, raw, sql, Sql } from '../../database/dialects/sql.js';
import type { Row } from '../../model/fields/keys.js';
import { MASKED_VALUE } from '../../model/fields/stored-value.js';
import type { Field, Model } from '../../model/schema/description.js';
import { unsharedColumnsOf } from '../../model/schema/relations.js';
import { Session } from '../session.js';
import { selectionToSql, type Selection } from './order.js';
import { createRowDecoder, resultColumns } from './results.js';
import { scopedFrom, whereTargetVisible } from './scope.js';

export async function select(
  db: Session,
  model: Model,
  fields: readonly Field[],
  selection: Selection,
): Promise<Row[]> {
  const masked = maskedForeignKeys(db, model, fields);
  const tests = masked.map(
    ({ isTargetVisible }, index) => sql`CASE WHEN ${isTargetVisible} THEN 'yes' END AS ${raw(`seen${index}`)}`,
  );
  const selectList = join([resultColumns(db, fields), ...tests]);
  const found = await db.query(sql`SELECT ${selectList} ${await selectionToSql(db, model, selection)}`);
  const decode = createRowDecoder(fields);
  return found.map((result) => {
    const row = decode(result);
    masked.forEach(({ columns }, index) => {
      if (result[`seen${index}`] === null) for (const { name } of columns) row[name] = MASKED_VALUE;
    });
    return row;
  });
}

export function countRows(db: Session, model: Model, where: Sql): Promise<number> {
  return countQueryRows(db, sql`SELECT 1 ${scopedFrom(db, model, where)}`);
}

/** Stops counting at `limit`, so that its cost does not grow with the table. */
export function countUpTo(db: Session, model: Model, where: Sql, limit: number): Promise<number> {
  return countQueryRows(db, sql`SELECT 1 ${scopedFrom(db, model, where)} LIMIT ${integer(limit)}`);
}

export async function countQueryRows(db: Session, query: Sql): Promise<number> {
  const [result] = await db.query(sql`SELECT count(*) AS n FROM (${query}) counted`);
  return Number(result?.n);
}

/** The columns that the viewer may not see and that Joinery does not need itself. They are read as null. */
export function hiddenColumns({ viewer }: Session, model: Model, fields: readonly Field[]): Field[] {
  if (viewer.policy.restrictions.size === 0) return [];
  return fields.filter((field) => {
    const references = model.references.filter((reference) => reference.fields.includes(field));
    const members = references.length > 0 ? references : [field];
    return members.every((member) => viewer.isHidden(member)) && !isStructural(model, field);
  });
}

interface MaskedForeignKey {
  /** These columns are read as `MASKED_VALUE` in the rows for which `isTargetVisible` is false. */
  columns: Field[];
  isTargetVisible: Sql;
}

/** The foreign keys that may point at a hidden record. A key can itself be sensitive, such as an email address. */
function maskedForeignKeys(db: Session, model: Model, fields: readonly Field[]): MaskedForeignKey[] {
  const { viewer } = db;
  const references = model.references.filter(({ target }) => viewer.hasHiddenRows(target) && viewer.canRead(target));
  const isMaskable = (field: Field): boolean => fields.includes(field) && !isStructural(model, field);
  return references.flatMap((reference): MaskedForeignKey[] => {
    const masked = unsharedColumnsOf(reference).filter(isMaskable);
    if (masked.length === 0) return [];
    return [{ columns: masked, isTargetVisible: whereTargetVisible(db.withDeleted(), reference) }];
  });
}

export function hasHiddenValues(db: Session, model: Model): boolean {
  return hiddenColumns(db, model, model.fields).length > 0 || maskedForeignKeys(db, model, model.fields).length > 0;
}

/** Whether the field identifies or links rows: it is in the primary key or an end of a join, or is referenced. */
function isStructural({ key, join, dependents }: Model, field: Field): boolean {
  const isJoinEnd = !!join?.parties.some(({ fields }) => fields.includes(field));
  return key.includes(field) || isJoinEnd || dependents.some(({ targetFields }) => targetFields.includes(field));
}
