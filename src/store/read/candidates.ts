// Reads the records that a picker offers: those that a foreign key or a link could point at.

import { and, not, Sql } from '../../database/dialects/sql.js';
import { sortByBestMatch, compareLabels } from '../../model/fields/folding.js';
import { keyOf, type Key, type Row } from '../../model/fields/keys.js';
import { EVERY_ROW, type Condition } from '../../model/policies/condition.js';
import type { Reference } from '../../model/schema/description.js';
import { zip } from '../../util/collections.js';
import { readRecords } from '../rows.js';
import type { Session } from '../session.js';
import { conditionToSql } from '../sql/conditions.js';
import { whereNotNull, whereEqual } from '../sql/fragments.js';
import { sortTermsFor, type Selection, type Slice } from '../sql/order.js';
import { relevanceSortTerms, labelStartsWith, matchesName } from '../sql/search.js';
import { countUpTo } from '../sql/select.js';
import { nameRows, namingFields, type RecordName } from './names.js';

/** Up to this many records, a picker shows them all. */
export const SHOW_ALL_UP_TO = 200;
/** With more records than that, a picker shows this many and a search box. */
export const SHOWN_OF_MANY = 50;

/** `value` is what the foreign key would hold in order to point at this record. */
export interface Candidate extends RecordName {
  value: Key;
}

export interface Candidates {
  shown: Candidate[];
  /** Whether there are too many records to show them all. */
  searchable: boolean;
  /** Whether more records match than are shown. */
  truncated: boolean;
}

export interface CandidateQuery {
  reference: Reference;
  /** Columns of the foreign key that are already fixed, such as the company that both ends must share. */
  scope?: Row;
  search?: string;
  /** What the app's `choices` allow. */
  choices?: Condition;
  /** Matches the records that the page shows anyway. They are left out when only some candidates are shown. */
  alreadyShown?: Sql;
  /** Lowers `SHOW_ALL_UP_TO` and `SHOWN_OF_MANY`, for a form that has room for fewer records. */
  room?: number;
  /** How many matches to return, in place of `SHOWN_OF_MANY`. */
  limit?: number;
}

export async function readCandidates(db: Session, query: CandidateQuery): Promise<Candidates> {
  const { reference, scope = {}, search = '', choices = EVERY_ROW, alreadyShown, room = SHOW_ALL_UP_TO } = query;
  const { target } = reference;
  const eligible = and([whereEligible(reference, scope), conditionToSql(db, choices)]);
  const maxUnsearched = Math.min(room, SHOW_ALL_UP_TO);
  if ((await countUpTo(db, target, eligible, maxUnsearched + 1)) <= maxUnsearched) {
    return { shown: await readTargets(db, reference, eligible), searchable: false, truncated: false };
  }

  const { limit = Math.min(room, SHOWN_OF_MANY) } = query;
  const where = and([eligible, matchesName(db, target, search), ...(alreadyShown ? [not(alreadyShown)] : [])]);
  const slice = { offset: 0, limit: limit + 1 };
  const found = await (search
    ? readBestMatches(db, reference, where, slice, search)
    : readTargets(db, reference, where, slice));
  return { shown: found.slice(0, limit), searchable: true, truncated: found.length > limit };
}

/** Reads records of a foreign key's target model, sorted by label. With `search`, the best matches come first. */
export async function readTargets(
  db: Session,
  reference: Reference,
  where: Sql,
  slice?: Slice,
  search = '',
): Promise<Candidate[]> {
  const { target } = reference;
  const order = [...relevanceSortTerms(db, target, search), ...sortTermsFor(target)];
  const isResorted = !slice && target.labels.length > 0;
  const found = await selectCandidates(db, reference, { where, order, slice, isResorted });
  return isResorted ? found.sort(compareLabels) : found;
}

/** Most searches have few matches. Only when the slice is full does a second query look for better ones beyond it. */
async function readBestMatches(
  db: Session,
  reference: Reference,
  where: Sql,
  slice: Slice,
  search: string,
): Promise<Candidate[]> {
  const { target } = reference;
  const order = sortTermsFor(target);
  const first = await selectCandidates(db, reference, { where, order, slice, isResorted: true });
  if (first.length < slice.limit) return sortByBestMatch(withoutRepeats(first), search);
  const isPrefix = and([labelStartsWith(db, target, search), where]);
  const byRelevance = [...relevanceSortTerms(db, target, search), ...order];
  const best = await selectCandidates(db, reference, { where: isPrefix, order: byRelevance, slice, isResorted: true });
  return sortByBestMatch(withoutRepeats([...best, ...first]), search);
}

function withoutRepeats(candidates: Candidate[]): Candidate[] {
  return [...new Map(candidates.map((candidate) => [candidate.value, candidate])).values()];
}

async function selectCandidates(db: Session, reference: Reference, selection: Selection): Promise<Candidate[]> {
  const { target, targetFields } = reference;
  const rows = await readRecords(db, target, [...namingFields(target), ...targetFields], selection);
  const names = await nameRows(db, target, rows);
  return zip(rows, names).map(([row, { label, key }]) => ({ label, key, value: keyOf(targetFields, row) }));
}

/** A condition on the target's table: the referenced columns are not null, and agree with those fixed by `scope`. */
export function whereEligible({ fields, targetFields }: Reference, scope: Row): Sql {
  const tests = zip(fields, targetFields).map(([{ name }, target]) =>
    scope[name] == null ? whereNotNull([target]) : whereEqual([target], { [target.name]: scope[name] }),
  );
  return and(tests);
}
