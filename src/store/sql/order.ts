// Builds the part of a SELECT after its columns: FROM, WHERE, ORDER BY and LIMIT.

import type { Alphabetical, TextsToSort } from '../../database/dialects/dialect.js';
import { and, integer, join, raw, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import { isListable } from '../../model/fields/form-texts.js';
import type { Field, Input, Model, Reference } from '../../model/schema/description.js';
import { codecOf, foreignKeyOf, refreshCodecs } from '../codecs.js';
import { Session } from '../session.js';
import { joinCounts, type CountedRelation } from './counts.js';
import { columnName, joinOn, keysetColumn } from './fragments.js';
import { scopedFrom } from './scope.js';

export interface Sort {
  by: Input | CountedRelation;
  descending: boolean;
}

export type SortTerm = (FieldTerm | { counted: CountedRelation } | { rank: Sql }) & { descending?: boolean };

interface FieldTerm {
  field: Field;
  /** Set to sort by a field of the record that this foreign key points at. */
  via?: Reference;
  /** Sorts in the column's own order, in which only equal keys tie, rather than in the order that people expect. */
  asStored?: boolean;
}

export interface Slice {
  offset: number;
  limit: number;
}

export interface Selection {
  where: Sql;
  order?: SortTerm[];
  slice?: Slice;
  /** Set if the caller sorts the result again. That saves the query which puts accented texts in their places. */
  isResorted?: boolean;
}

/** Sorts by label by default. The terms always end with the key, so that paging neither repeats nor skips a row. */
export function sortTermsFor(model: Model, sort?: Sort): SortTerm[] {
  const byLabel = ownLabelFields(model).map((field) => ({ field }));
  if (!sort) return [...byLabel, ...keySortTerms(model)];
  const { by, descending } = sort;
  if (!('reference' in by)) return [{ counted: by, descending }, ...byLabel, ...keySortTerms(model)];
  const via = by.reference;
  const byTargetLabel = via ? ownLabelFields(via.target).map((field) => ({ field, via })) : [];
  const terms = [...byTargetLabel, ...by.fields.map((field) => ({ field })), ...keySortTerms(model)];
  return terms.map((term) => ({ ...term, descending }));
}

/** An order without ties: by the primary key, or for a model without one by every sortable field. */
export function keySortTerms({ key, fields }: Model): SortTerm[] {
  if (key.length === 0) return fields.filter(({ type, list }) => type !== 'Json' && !list).map((field) => ({ field }));
  return key.flatMap((field) => [...(field.type === 'DateTime' ? [{ field }] : []), { field, asStored: true }]);
}

/** Leaves out the label's foreign keys. Sorting a table by other records' labels is slow, so it is not the default. */
function ownLabelFields({ labels: [label = []] }: Model): Field[] {
  return label.filter((input) => !input.reference && isListable(input)).map((input) => input.fields[0]);
}

/** The query from its FROM clause on. The model's table has the alias `t`. */
export async function selectionToSql(db: Session, model: Model, selection: Selection): Promise<Sql> {
  const { where, order = [], slice } = selection;
  const terms = order.filter((term) => !('field' in term) || (term.asStored ?? !revealsHiddenValues(db, term)));
  const valueTerms = terms.filter((term) => 'field' in term).filter(({ asStored }) => !asStored);
  const valueFields = valueTerms.map(({ field }) => field);
  await refreshCodecs(db, valueFields, true);

  const textTerms = valueTerms.filter(({ field }) => field.type === 'String');
  const ownTexts = textTerms.filter((term) => !term.via);
  const parentTexts = textTerms.filter((term) => term.via);
  const parent = parentTexts[0]?.via?.target;
  const ownSort = await prepareTextSort(db, model, selection, ownTexts, terms[0]);
  const parentSort = parent && (await prepareTextSort(db.withDeleted(), parent, { where: TRUE }, parentTexts));
  const [counts] = terms.flatMap((term) => ('counted' in term ? [joinCounts(db, term.counted)] : []));

  const expressionOf = (term: SortTerm): Sql | undefined => {
    if ('field' in term) return sortKeyOf(db, term, (term.via && parentSort) ?? ownSort);
    return 'rank' in term ? term.rank : counts?.total;
  };
  const keys = terms.map((term) => sql`${expressionOf(term)} ${raw(term.descending ? 'DESC' : 'ASC')}`);
  return sql`${scopedFrom(db, model, and([where, ownSort.prefilter]), { joined: counts?.joined })}
    ${keys.length > 0 ? sql`ORDER BY ${join(keys)}` : raw('')}
    ${slice ? sql`LIMIT ${integer(slice.limit)} OFFSET ${integer(slice.offset)}` : raw('')}`;
}

/** Whether sorting by this term would reveal how the values of a hidden field, or keys of hidden records, compare. */
function revealsHiddenValues({ viewer }: Session, { field, via }: FieldTerm): boolean {
  const target = via ? undefined : foreignKeyOf(field)?.reference.target;
  return viewer.isHidden(field) || (!!target && viewer.hasHiddenRows(target));
}

/** Asks the dialect how to sort these text fields alphabetically, whatever their accents. This may take a query. */
function prepareTextSort(
  db: Session,
  model: Model,
  { where, slice, isResorted }: Selection,
  textTerms: FieldTerm[],
  firstTerm?: SortTerm,
): Promise<Alphabetical> {
  const isFirstAscending = slice && firstTerm === textTerms[0] && !firstTerm?.descending;
  const request: TextsToSort = {
    fields: textTerms.map(({ field }) => field),
    fromWhere: (extraCondition) => scopedFrom(db, model, and([extraCondition, where])),
    limit: isFirstAscending ? slice.offset + slice.limit : undefined,
  };
  const isNeeded = textTerms.length > 0 && !isResorted;
  return db.dialect.textSearch.alphabeticalOrder((statement) => db.query(statement), isNeeded ? request : undefined);
}

/** The expression to sort by. For a field of a referenced record, that is a correlated subquery. */
function sortKeyOf(db: Session, { field, via, asStored }: FieldTerm, { sortKey }: Alphabetical): Sql {
  if (asStored) return keysetColumn(field, 't');
  const column = columnName(field, via ? 'r' : 't');
  const sorted = codecOf(field).sortKey?.(column) ?? column;
  const joinCondition = via && joinOn(via.targetFields, 'r', via.fields, 't');
  const value = joinCondition
    ? sql`(SELECT ${sorted} ${scopedFrom(db.withDeleted(), via.target, joinCondition, { alias: 'r' })})`
    : sorted;
  return field.type === 'String' ? sortKey(field, value) : value;
}
