// The view models of the history pages: recent activity, one record's history, and one change with its Undo button.

import { compareLabels } from '../../../model/fields/folding.js';
import { parseValidKey, type Key } from '../../../model/fields/keys.js';
import { WRITE_ACTIONS } from '../../../model/policies/resolved-policy.js';
import type { Model } from '../../../model/schema/description.js';
import { formatCount } from '../../../model/schema/words.js';
import {
  countChangeEvents,
  readChangeEvents,
  findChange,
  readRecordHistory,
  readLaterChanges,
  readRecentActivity,
  type HistoryEvent,
} from '../../../store/history/read.js';
import { PRUNED, type Entry } from '../../../store/history/tables.js';
import { whyNotUndoable } from '../../../store/history/undo-checks.js';
import { RecordNotFound } from '../../../store/errors.js';
import { findByKey } from '../../../store/rows.js';
import type { Session } from '../../../store/session.js';
import type { Slice } from '../../../store/sql/order.js';
import { groupBy } from '../../../util/collections.js';
import type { ActivityQuery } from '../../binding/activity-query.js';
import type { ViewContext } from '../context.js';
import { buildPager, paginate, type Pager } from '../paging.js';
import type { Option } from '../picker.js';
import { loadEventViews, type HistoryEventView } from './events.js';

export interface HistoryViewModel {
  title: string;
  /** The events on this page, newest first. */
  happenings: HistoryEventView[];
  /** Whether the events are about different records, so that each must name its record. */
  mixed: boolean;
  filters?: Pick<ActivityQuery, 'texts' | 'errors'> & { href: string; options: Option[]; isSet: boolean };
  pager: Pager;
}

export interface ChangeViewModel {
  title: string;
  /** The first event on the page, which the heading is made from. */
  headline: HistoryEventView;
  records: HistoryEventView[];
  /** "3 records" */
  count: string;
  pager: Pager;
  undoAction: string | undefined;
  whyNotUndoable: string | undefined;
  undoneByHref: string | undefined;
  undoesHref: string | undefined;
  /** After a refused undo: the later changes to the records that blocked it. */
  later: HistoryEventView[];
}

const PAGE_SIZE = 25;
/** A change may have millions of entries, so counting stops here unless a later page is asked for. */
const MIN_COUNT_LIMIT = 10_000;
const MAX_LATER_EVENTS = 10;
const MAX_STEPS_ON_CHANGE_PAGE = 200;

export function loadActivity(context: ViewContext, page: number, query: ActivityQuery): Promise<HistoryViewModel> {
  const { texts, filter, errors } = query;
  const { schema, rights, urls } = context;
  const activeFilters = Object.entries(texts).filter(([, text]) => text);
  const models = schema.models.filter((model) => rights.canRead(model) && (!model.join || model.links.length > 0));
  const options = models.map(({ name, pluralTitle }) => ({ value: name, label: pluralTitle })).sort(compareLabels);
  return context.read(async (db) => {
    const read = async (slice: Slice): Promise<HistoryEvent[]> =>
      errors.length > 0 ? [] : readRecentActivity(db, slice, filter);
    return {
      title: 'Recent activity',
      mixed: true,
      filters: { href: urls.own('history'), texts, options, errors, isSet: activeFilters.length > 0 },
      ...(await loadEventPage(context, db, page, read, urls.own('history', activeFilters))),
    };
  });
}

/** Also works for a deleted record, which still has its history. */
export function loadRecordHistory(
  context: ViewContext,
  model: Model,
  key: Key,
  page: number,
): Promise<HistoryViewModel> {
  return context.read(async (db) => {
    const keyRow = parseValidKey(model.key, key);
    const [record] = (await findByKey(db.withDeleted(), model, model.key, [keyRow])).values();
    const href = context.urls.history(model, key);
    const read = (slice: Slice): Promise<HistoryEvent[]> => readRecordHistory(db, model, record ?? keyRow, slice);
    const eventPage = await loadEventPage(context, db, page, read, href);
    const [latest] = eventPage.happenings;
    if (!record && !latest) throw new RecordNotFound(model);
    return { title: latest ? `History of ${latest.record.text}` : 'History', mixed: false, ...eventPage };
  });
}

/** `blockingEntries` are the entries of this change that an attempt to undo it has just failed on, if any. */
export function loadChange(
  context: ViewContext,
  id: number,
  page: number,
  blockingEntries: Entry[],
): Promise<ChangeViewModel | undefined> {
  const { urls, rights, schema } = context;
  return context.read(async (db) => {
    const limit = Math.max(MIN_COUNT_LIMIT, (page + 1) * PAGE_SIZE);
    const total = await countChangeEvents(db, id, limit);
    const paging = paginate(total, page, PAGE_SIZE, total === limit);
    const events = await readChangeEvents(db, id, paging.slice);
    const records = await loadEventViews(context, db, events, MAX_STEPS_ON_CHANGE_PAGE);
    const [[first], [headline]] = [events, records];
    if (!first || !headline) return undefined;

    const { change, undoneBy } = first;
    const undone = change.undoes === null ? undefined : await findChange(db, { id: change.undoes });
    const reason = whyNotUndoable(change, undoneBy);
    const model = schema.models.find(({ name }) => name === first.entry.model);
    const mayChange = model && rights.canAny(model, WRITE_ACTIONS);
    const later = blockingEntries.length > 0 ? await readLaterChanges(db, id, blockingEntries, MAX_LATER_EVENTS) : [];
    const firstPerChange = [...groupBy(later, (event) => event.change.id).values()].flatMap((all) => all.slice(0, 1));
    return {
      title: `Change by ${change.who}`,
      headline,
      records,
      count: formatCount(total, 'record').replace(' ', total === limit ? '+ ' : ' '),
      pager: buildPager(paging, (target) => `${urls.change(id)}?page=${target}`),
      undoAction: mayChange && !reason ? `${urls.change(id)}/undo` : undefined,
      whyNotUndoable: reason,
      undoneByHref: undoneBy && urls.change(undoneBy.id),
      undoesHref: undone && undone.savedKey !== PRUNED ? urls.change(undone.id) : undefined,
      later: await loadEventViews(context, db, firstPerChange),
    };
  });
}

/** The history is too long to count. Reading one event more than a page holds tells whether there is a next page. */
async function loadEventPage(
  context: ViewContext,
  db: Session,
  page: number,
  read: (slice: Slice) => Promise<HistoryEvent[]>,
  href: string,
): Promise<Pick<HistoryViewModel, 'happenings' | 'pager'>> {
  const found = await read({ offset: (page - 1) * PAGE_SIZE, limit: PAGE_SIZE + 1 });
  const hrefOf = (target: number): string => `${href}${href.includes('?') ? '&' : '?'}page=${target}`;
  const steps: Pager['steps'] = [];
  if (page > 1) steps.push({ label: 'Newer', href: hrefOf(page - 1), rel: 'prev' });
  if (found.length > PAGE_SIZE) steps.push({ label: 'Older', href: hrefOf(page + 1), rel: 'next' });
  return { happenings: await loadEventViews(context, db, found.slice(0, PAGE_SIZE)), pager: { summary: '', steps } };
}
