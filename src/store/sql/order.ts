import type { Alphabetical, TextsToSort } from '../../database/dialects/dialect.js';
import { and, integer, join, raw, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import { isListable } from '../../model/fields/texts.js';
import type { Field, Input, Model, Reference } from '../../model/schema/description.js';
import { codecOf, pointerOf, survey } from '../codecs.js';
import { Session } from '../session.js';
import { withCounts, type Countable } from './counts.js';
import { columnName, pairwise, stepped } from './fragments.js';
import { rowsWhere } from './scope.js';

export interface Sort {
  by: Input | Countable;
  descending: boolean;
}

export type SortTerm = (FieldTerm | { counted: Countable } | { rank: Sql }) & { descending?: boolean };

interface FieldTerm {
  field: Field;
  /** Set for a field of the record that this foreign key points at. */
  via?: Reference;
  /** In the column's own order, in which only equal keys tie, rather than in the one that people expect. */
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
  /** Set where the caller sorts what it gets, so that the place of an accented text is not worth a query. */
  isResorted?: boolean;
}

/** By label unless told otherwise. Always ends with the key, so that paging neither repeats nor skips a tie. */
export function orderOf(model: Model, sort?: Sort): SortTerm[] {
  const byLabel = ownLabelFields(model).map((field) => ({ field }));
  if (!sort) return [...byLabel, ...keyOrder(model)];
  const { by, descending } = sort;
  if (!('reference' in by)) return [{ counted: by, descending }, ...byLabel, ...keyOrder(model)];
  const via = by.reference;
  const terms = [
    ...(via ? ownLabelFields(via.target).map((field) => ({ field, via })) : []),
    ...by.fields.map((field) => ({ field })),
    ...keyOrder(model),
  ];
  return terms.map((term) => ({ ...term, descending }));
}

/** Rows without a key are told apart by all that can be sorted. */
export function keyOrder({ key, fields }: Model): SortTerm[] {
  if (key.length === 0) return fields.filter(({ type, list }) => type !== 'Json' && !list).map((field) => ({ field }));
  return key.flatMap((field) => [...(field.type === 'DateTime' ? [{ field }] : []), { field, asStored: true }]);
}

/** Ordering a whole table by the labels of other records is slow, so it is done only on request. */
function ownLabelFields({ labels: [label = []] }: Model): Field[] {
  return label.filter((input) => !input.reference && isListable(input)).map((input) => input.fields[0]);
}

/** A query from its FROM on. Its table is called `t`. */
export async function selectedRows(db: Session, model: Model, selection: Selection): Promise<Sql> {
  const { where, order = [], slice } = selection;
  const terms = order.filter((term) => !('field' in term) || (term.asStored ?? !wouldTell(db, term)));
  const values = terms.filter((term) => 'field' in term).filter(({ asStored }) => !asStored);
  await survey(
    db,
    values.map(({ field }) => field),
    true,
  );

  const texts = values.filter(({ field }) => field.type === 'String');
  const own = await alphabeticalAmong(
    db,
    model,
    selection,
    texts.filter(({ via }) => !via),
    terms[0],
  );
  const via = texts.find((term) => term.via)?.via;
  const theirs =
    via &&
    (await alphabeticalAmong(
      db.withDeleted(),
      via.target,
      { where: TRUE },
      texts.filter((term) => term.via),
    ));
  const [counts] = terms.flatMap((term) => ('counted' in term ? [withCounts(db, term.counted)] : []));

  const keys = terms.map((term) => {
    const key =
      'field' in term ? sortKeyOf(db, term, (term.via && theirs) ?? own) : 'rank' in term ? term.rank : counts?.total;
    return sql`${key} ${raw(term.descending ? 'DESC' : 'ASC')}`;
  });
  return sql`${rowsWhere(db, model, and([where, own.shortlist]), { joined: counts?.joined })}
    ${keys.length > 0 ? sql`ORDER BY ${join(keys)}` : raw('')}
    ${slice ? sql`LIMIT ${integer(slice.limit)} OFFSET ${integer(slice.offset)}` : raw('')}`;
}

/** An order would tell how the values of a hidden field compare, or the keys of hidden records. */
function wouldTell({ viewer }: Session, { field, via }: FieldTerm): boolean {
  const target = via ? undefined : pointerOf(field)?.reference.target;
  return viewer.isHidden(field) || (!!target && viewer.isConfined(target));
}

function alphabeticalAmong(
  db: Session,
  model: Model,
  { where, slice, isResorted }: Selection,
  texts: FieldTerm[],
  leading?: SortTerm,
): Promise<Alphabetical> {
  const leads = slice && leading === texts[0] && !leading?.descending;
  const wanted: TextsToSort = {
    fields: texts.map(({ field }) => field),
    rows: (further) => rowsWhere(db, model, and([further, where])),
    first: leads ? slice.offset + slice.limit : undefined,
  };
  return db.dialect.textSearch.alphabetical(
    (statement) => db.query(statement),
    texts.length > 0 && !isResorted ? wanted : undefined,
  );
}

/** A term through a foreign key is a correlated subquery. */
function sortKeyOf(db: Session, { field, via, asStored }: FieldTerm, { sortKey }: Alphabetical): Sql {
  if (asStored) return stepped(field, 't');
  const own = columnName(field, via ? 'r' : 't');
  const sorted = codecOf(field).sorted?.(own) ?? own;
  const isPointedAt = via && pairwise(via.targetFields, 'r', via.fields, 't');
  const value = isPointedAt
    ? sql`(SELECT ${sorted} ${rowsWhere(db.withDeleted(), via.target, isPointedAt, { alias: 'r' })})`
    : sorted;
  return field.type === 'String' ? sortKey(field, value) : value;
}
