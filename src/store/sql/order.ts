import { join, raw, Sql, sql } from '../../dialects/sql.js';
import { isListable } from '../../fields/texts.js';
import type { Field, Input, Model, Reference } from '../../schema/description.js';
import { codecOf, pointerOf, survey } from '../codecs.js';
import { Session } from '../session.js';
import { columnName, pairwise } from './fragments.js';
import { rowsWhere } from './scope.js';

export interface Sort {
  input: Input;
  descending: boolean;
}

export interface SortTerm {
  field: Field;
  /** Set for a field of the record that this foreign key points at. */
  via?: Reference;
  descending?: boolean;
  /** In the column's own order, in which only equal keys tie, rather than in the one that people expect. */
  asStored?: boolean;
}

/** By label unless told otherwise. Always ends with the key, so that paging neither repeats nor skips a tie. */
export function orderOf(model: Model, sort?: Sort): SortTerm[] {
  const via = sort?.input.reference;
  const terms: SortTerm[] = [
    ...(via ? ownLabelFields(via.target).map((field) => ({ field, via })) : []),
    ...(sort ? sort.input.fields : ownLabelFields(model)).map((field) => ({ field })),
    ...keyOrder(model),
  ];
  return terms.map((term) => ({ ...term, descending: sort?.descending }));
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

/** For the table that is called `t`. A term through a foreign key is a correlated subquery. */
export async function orderBy(db: Session, wanted: readonly SortTerm[]): Promise<Sql> {
  // An order would tell how the values of a hidden field compare, or the keys of hidden records.
  const mayBeWithheld = (field: Field): boolean => {
    const target = pointerOf(field)?.reference.target;
    return !!target && db.viewer.isConfined(target);
  };
  const terms = wanted.filter(
    ({ field, via, asStored }) => asStored ?? !(db.viewer.isHidden(field) || (!via && mayBeWithheld(field))),
  );
  if (terms.length === 0) return raw('');
  await survey(
    db,
    terms.filter(({ asStored }) => !asStored).map(({ field }) => field),
    true,
  );
  const expressionOf = ({ field, via, asStored }: SortTerm): Sql => {
    const own = columnName(field, via ? 'r' : 't');
    if (asStored) return own;
    const sorted = codecOf(field).sorted?.(own) ?? own;
    const term = via
      ? sql`(SELECT ${sorted} ${rowsWhere(db.withDeleted(), via.target, pairwise(via.targetFields, 'r', via.fields, 't'), { alias: 'r' })})`
      : sorted;
    return field.type === 'String' ? db.dialect.phrasing.caseless(term) : term;
  };
  return sql`ORDER BY ${join(terms.map((term) => sql`${expressionOf(term)} ${raw(term.descending ? 'DESC' : 'ASC')}`))}`;
}
