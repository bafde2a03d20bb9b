import { zip } from '../../collections.js';
import { and, not, Sql } from '../../dialects/sql.js';
import { keyOf, type Key, type Row } from '../../fields/keys.js';
import { EVERY_ROW, type Condition } from '../../policies/condition.js';
import type { Reference } from '../../schema/description.js';
import { readRecords } from '../rows.js';
import type { Session } from '../session.js';
import { satisfies } from '../sql/conditions.js';
import { areSet, equals } from '../sql/fragments.js';
import { orderOf } from '../sql/order.js';
import { labelMatches } from '../sql/search.js';
import { countUpTo, type Slice } from '../sql/select.js';
import { nameRows, namingFields, type Name } from './names.js';

/** Up to this many, a picker shows every record. */
export const SHOW_ALL_UP_TO = 200;
/** Above it, a picker shows this many and a search. */
export const SHOWN_OF_MANY = 50;

/** A record that a foreign key could point at. `value` is the key that it would point with. */
export interface Candidate extends Name {
  value: Key;
}

export interface Candidates {
  shown: Candidate[];
  /** Whether there are too many to show them all. */
  searchable: boolean;
  /** Whether more match than are shown. */
  truncated: boolean;
}

export interface CandidateQuery {
  reference: Reference;
  /** Columns of the foreign key that are settled already, such as the company that both ends must share. */
  scope?: Row;
  search?: string;
  /** What the app's `choices` allow. */
  choices?: Condition;
  /** Records that are shown anyway, and so need no place among the first of many. */
  alreadyShown?: Sql;
}

export async function readCandidates(db: Session, query: CandidateQuery): Promise<Candidates> {
  const { reference, scope = {}, search = '', choices = EVERY_ROW, alreadyShown } = query;
  const eligible = and([isEligible(reference, scope), satisfies(db, choices)]);
  const total = await countUpTo(db, reference.target, eligible, SHOW_ALL_UP_TO + 1);
  if (total <= SHOW_ALL_UP_TO) {
    return { shown: await readTargets(db, reference, eligible), searchable: false, truncated: false };
  }
  const where = and([
    eligible,
    labelMatches(db, reference.target, search),
    ...(alreadyShown ? [not(alreadyShown)] : []),
  ]);
  const found = await readTargets(db, reference, where, { offset: 0, limit: SHOWN_OF_MANY + 1 });
  return { shown: found.slice(0, SHOWN_OF_MANY), searchable: true, truncated: found.length > SHOWN_OF_MANY };
}

/** Records of a foreign key's target, in the order of their labels. */
export async function readTargets(db: Session, reference: Reference, where: Sql, slice?: Slice): Promise<Candidate[]> {
  const { target, targetFields } = reference;
  const fields = [...namingFields(target), ...targetFields];
  const rows = await readRecords(db, target, fields, { where, order: orderOf(target), slice });
  const names = await nameRows(db, target, rows);
  return zip(rows, names).map(([row, { label, key }]) => ({ label, key, value: keyOf(targetFields, row) }));
}

export function isEligible({ fields, targetFields }: Reference, scope: Row): Sql {
  return and(
    zip(fields, targetFields).flatMap(([field, targetField]) => {
      const settled = scope[field.name];
      if (settled != null) return [equals([targetField], { [targetField.name]: settled })];
      return [areSet([targetField])];
    }),
  );
}
