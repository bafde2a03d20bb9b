import { zip } from '../../collections.js';
import { and, raw, Sql, sql } from '../../dialects/sql.js';
import { isListable } from '../../fields/texts.js';
import type { Field, Input, Model, Reference } from '../../schema/description.js';
import type { Session } from '../session.js';
import { column } from './fragments.js';

export interface Sort {
  input: Input;
  descending: boolean;
}

/** By label unless told otherwise. Always ends with the key, so that paging neither repeats nor skips a tie. */
export function orderOf(db: Session, model: Model, sort?: Sort): Sql[] {
  const reference = sort?.input.reference;
  const own = (sort ? sort.input.fields : ownLabelFields(model)).map((field) =>
    caseless(db, column(field, 't'), field),
  );
  const terms = [...(reference ? labelOf(db, reference) : []), ...own, ...model.key.map((key) => column(key, 't'))];
  return terms.map((term) => sql`${term} ${raw(sort?.descending ? 'DESC' : 'ASC')}`);
}

/** Ordering a whole table by the labels of other records is slow, so it is done only on request. */
function ownLabelFields({ labels: [label = []] }: Model): Field[] {
  return label.filter((input) => !input.reference && isListable(input)).map((input) => input.fields[0]);
}

/** Correlated subqueries, one for each part of the referenced record's label. */
function labelOf(db: Session, { fields, target, targetFields }: Reference): Sql[] {
  const isReferenced = and(
    zip(targetFields, fields).map(([to, from]) => sql`${column(to, 'r')} = ${column(from, 't')}`),
  );
  return ownLabelFields(target).map((field) =>
    caseless(db, sql`(SELECT ${column(field, 'r')} FROM ${db.table(target)} r WHERE ${isReferenced})`, field),
  );
}

function caseless(db: Session, term: Sql, field: Field): Sql {
  return field.type === 'String' ? db.dialect.phrasing.caseless(term) : term;
}
