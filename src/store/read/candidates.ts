import { and, not, Sql } from '../../database/dialects/sql.js';
import { byBestMatch, byLabel } from '../../model/fields/folding.js';
import { keyOf, type Key, type Row } from '../../model/fields/keys.js';
import { EVERY_ROW, type Condition } from '../../model/policies/condition.js';
import type { Reference } from '../../model/schema/description.js';
import { zip } from '../../util/collections.js';
import { readRecords } from '../rows.js';
import type { Session } from '../session.js';
import { satisfies } from '../sql/conditions.js';
import { areSet, equals } from '../sql/fragments.js';
import { orderOf, type Selection, type Slice } from '../sql/order.js';
import { bestMatchesFirst, labelStartsWith, nameMatches } from '../sql/search.js';
import { countUpTo } from '../sql/select.js';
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
  /** How many there is room for, where that is fewer than usual. */
  room?: number;
  /** How many matches to give, where that is more than usual. */
  limit?: number;
}

export async function readCandidates(db: Session, query: CandidateQuery): Promise<Candidates> {
  const { reference, scope = {}, search = '', choices = EVERY_ROW, alreadyShown, room = SHOW_ALL_UP_TO } = query;
  const { target } = reference;
  const eligible = and([isEligible(reference, scope), satisfies(db, choices)]);
  const allUpTo = Math.min(room, SHOW_ALL_UP_TO);
  if ((await countUpTo(db, target, eligible, allUpTo + 1)) <= allUpTo) {
    return { shown: await readTargets(db, reference, eligible), searchable: false, truncated: false };
  }

  const { limit = Math.min(room, SHOWN_OF_MANY) } = query;
  const where = and([eligible, nameMatches(db, target, search), ...(alreadyShown ? [not(alreadyShown)] : [])]);
  const slice = { offset: 0, limit: limit + 1 };
  const found = await (search
    ? readBestMatches(db, reference, where, slice, search)
    : readTargets(db, reference, where, slice));
  return { shown: found.slice(0, limit), searchable: true, truncated: found.length > limit };
}

/** Records of a foreign key's target, in the order of their labels. */
export async function readTargets(
  db: Session,
  reference: Reference,
  where: Sql,
  slice?: Slice,
  search = '',
): Promise<Candidate[]> {
  const { target } = reference;
  const order = [...bestMatchesFirst(db, target, search), ...orderOf(target)];
  const isResorted = !slice && target.labels.length > 0;
  const found = await readSelected(db, reference, { where, order, slice, isResorted });
  return isResorted ? found.sort(byLabel) : found;
}

/** Mostly there are few matches. Only where they are not all read does it take a second look to get the best. */
async function readBestMatches(
  db: Session,
  reference: Reference,
  where: Sql,
  slice: Slice,
  search: string,
): Promise<Candidate[]> {
  const { target } = reference;
  const order = orderOf(target);
  const first = await readSelected(db, reference, { where, order, slice, isResorted: true });
  const best =
    first.length < slice.limit
      ? []
      : await readSelected(db, reference, {
          where: and([labelStartsWith(db, target, search), where]),
          order: [...bestMatchesFirst(db, target, search), ...order],
          slice,
          isResorted: true,
        });
  return byBestMatch([...new Map([...best, ...first].map((one) => [one.value, one])).values()], search);
}

async function readSelected(
  db: Session,
  { target, targetFields }: Reference,
  selection: Selection,
): Promise<Candidate[]> {
  const rows = await readRecords(db, target, [...namingFields(target), ...targetFields], selection);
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
