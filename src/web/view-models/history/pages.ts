import { byLabel } from '../../../model/fields/folding.js';
import { keyOf, rowOfKey, type Key, type Row } from '../../../model/fields/keys.js';
import { CHANGES } from '../../../model/policies/resolved-policy.js';
import type { Model } from '../../../model/schema/description.js';
import { counted } from '../../../model/schema/words.js';
import {
  countEntriesOf,
  entriesOf,
  findChange,
  historyOf,
  laterChanges,
  recentActivity,
  type HistoryEvent,
} from '../../../store/history/read.js';
import { PRUNED, type Entry } from '../../../store/history/tables.js';
import { whyNotUndoable } from '../../../store/history/undo-admission.js';
import { RecordNotFound } from '../../../store/not-found.js';
import { findByKey } from '../../../store/rows.js';
import type { Session } from '../../../store/session.js';
import type { Slice } from '../../../store/sql/order.js';
import type { ActivityQuery } from '../../binding/activity-query.js';
import type { ViewContext } from '../context.js';
import { pagerOf, pagingOf, type Pager } from '../paging.js';
import type { Option } from '../picker.js';
import { happeningViews, type HistoryEventView } from './events.js';

export interface HistoryViewModel {
  title: string;
  happenings: HistoryEventView[];
  /** Whether the happenings are about different records, and so have to name them. */
  mixed: boolean;
  filters?: Pick<ActivityQuery, 'texts' | 'errors'> & { href: string; options: Option[]; isSet: boolean };
  pager: Pager;
}

export interface ChangeViewModel {
  title: string;
  headline: HistoryEventView;
  records: HistoryEventView[];
  /** "3 records" */
  count: string;
  pager: Pager;
  undoAction: string | undefined;
  whyNotUndoable: string | undefined;
  undoneByHref: string | undefined;
  undoesHref: string | undefined;
  /** Where an undo was refused: what has happened since to the records that are in the way. */
  later: HistoryEventView[];
}

const PAGE_SIZE = 25;
const COUNTED_AT_FIRST = 10_000;
const ON_DETAILS_PAGE = 5;
const STEPS_IN_A_LIST = 10;
const STEPS_IN_FULL = 200;

export function loadActivity(
  context: ViewContext,
  page: number,
  { texts, filter, errors }: ActivityQuery,
): Promise<HistoryViewModel> {
  const { schema, rights, urls } = context;
  const given = Object.entries(texts).filter(([, text]) => text);
  const models = schema.models.filter((model) => rights.canRead(model) && (!model.join || model.links.length > 0));
  const options = models.map(({ name, pluralTitle }) => ({ value: name, label: pluralTitle })).sort(byLabel);
  return context.read(async (db) => {
    const read = async (slice: Slice): Promise<HistoryEvent[]> =>
      errors.length > 0 ? [] : recentActivity(db, slice, filter);
    return {
      title: 'Recent activity',
      mixed: true,
      filters: { href: urls.own('history'), texts, options, errors, isSet: given.length > 0 },
      ...(await pageOf(context, db, page, read, urls.own('history', given))),
    };
  });
}

/** A record that was deleted still has its history. */
export function loadRecordHistory(
  context: ViewContext,
  model: Model,
  key: Key,
  page: number,
): Promise<HistoryViewModel> {
  return context.read(async (db) => {
    const keyRow = rowOfKey(model.key, key);
    const [record] = (await findByKey(db.withDeleted(), model, model.key, [keyRow])).values();
    const href = context.urls.history(model, key);
    const listed = await pageOf(context, db, page, (slice) => historyOf(db, model, record ?? keyRow, slice), href);
    const [latest] = listed.happenings;
    if (!record && !latest) throw new RecordNotFound(model);
    return { title: latest ? `History of ${latest.record.text}` : 'History', mixed: false, ...listed };
  });
}

/** The latest few, for the record's details page. */
export async function loadLatest(
  context: ViewContext,
  db: Session,
  model: Model,
  record: Row,
): Promise<{ happenings: HistoryEventView[]; href: string }> {
  const latest = await historyOf(db, model, record, { offset: 0, limit: ON_DETAILS_PAGE });
  return {
    happenings: await happeningViews(context, db, latest, STEPS_IN_A_LIST),
    href: context.urls.history(model, keyOf(model.key, record)),
  };
}

export function loadChange(
  context: ViewContext,
  id: number,
  page: number,
  inTheWay: Entry[],
): Promise<ChangeViewModel | undefined> {
  const { urls, rights, schema } = context;
  return context.read(async (db) => {
    const limit = Math.max(COUNTED_AT_FIRST, (page + 1) * PAGE_SIZE);
    const total = await countEntriesOf(db, id, limit);
    const paging = pagingOf(total, page, PAGE_SIZE, total === limit);
    const happenings = await entriesOf(db, id, paging.slice);
    const records = await happeningViews(context, db, happenings, STEPS_IN_FULL);
    const [[first], [headline]] = [happenings, records];
    if (!first || !headline) return undefined;

    const { change, undoneBy } = first;
    const undone = change.undoes === null ? undefined : await findChange(db, { id: change.undoes });
    const reason = whyNotUndoable(change, undoneBy);
    const mayChange = schema.models.some((model) => model.name === first.entry.model && rights.canAny(model, CHANGES));
    const later = inTheWay.length > 0 ? await laterChanges(db, id, inTheWay, STEPS_IN_A_LIST) : [];
    const oneEach = later.filter(
      (one, index) => later.findIndex((other) => other.change.id === one.change.id) === index,
    );
    return {
      title: `Change by ${change.who}`,
      headline,
      records,
      count: counted(total, 'record').replace(' ', total === limit ? '+ ' : ' '),
      pager: pagerOf(paging, (other) => `${urls.change(id)}?page=${other}`),
      undoAction: mayChange && !reason ? `${urls.change(id)}/undo` : undefined,
      whyNotUndoable: reason,
      undoneByHref: undoneBy && urls.change(undoneBy.id),
      undoesHref: undone && undone.savedKey !== PRUNED ? urls.change(undone.id) : undefined,
      later: await happeningViews(context, db, oneEach, STEPS_IN_A_LIST),
    };
  });
}

/** History can be very long, so it is never counted: one more than a page is read, to know whether there is a next. */
async function pageOf(
  context: ViewContext,
  db: Session,
  page: number,
  read: (slice: Slice) => Promise<HistoryEvent[]>,
  href: string,
): Promise<Pick<HistoryViewModel, 'happenings' | 'pager'>> {
  const found = await read({ offset: (page - 1) * PAGE_SIZE, limit: PAGE_SIZE + 1 });
  const hrefOf = (other: number): string => `${href}${href.includes('?') ? '&' : '?'}page=${other}`;
  const steps = [
    ...(page > 1 ? [{ label: 'Newer', href: hrefOf(page - 1), rel: 'prev' }] : []),
    ...(found.length > PAGE_SIZE ? [{ label: 'Older', href: hrefOf(page + 1), rel: 'next' }] : []),
  ];
  return {
    happenings: await happeningViews(context, db, found.slice(0, PAGE_SIZE), STEPS_IN_A_LIST),
    pager: { summary: '', steps },
  };
}
