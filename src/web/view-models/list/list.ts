import type { Key, Row } from '../../../model/fields/keys.js';
import { displayOf, isListable } from '../../../model/fields/texts.js';
import type { Model } from '../../../model/schema/description.js';
import { counted, lowered } from '../../../model/schema/words.js';
import { countListed, fieldsToShow, probeExtensions, selectionOf, sightFor } from '../../../store/read/records.js';
import { readRecords } from '../../../store/rows.js';
import { DELETED, type ListQuery } from '../../binding/list-query.js';
import type { PostedForm } from '../../binding/posted-form.js';
import { isNumeric, type Cell } from '../cells.js';
import type { ViewContext } from '../context.js';
import { pagerOf, pagingOf, type Pager } from '../paging.js';
import { ListAddress } from './address.js';
import { availableColumns, inputsAmong, shownColumns, type Column } from './columns.js';
import { loadFilterPanel, type FilterPanel } from './filters.js';
import { layoutOf, type ListLayout } from './layout.js';
import { fillIn, rowsOf, type ListRow } from './rows.js';
import { listToolsOf, type ListTools } from './tools.js';

export interface ListViewModel {
  title: string;
  /** "job post" and "job posts" */
  noun: { one: string; many: string };
  /** "12 job posts" */
  count: string;
  total: number;
  href: string;
  search: string;
  /** The rest of the address, for the search form to keep. */
  searchKeeps: [string, string][];
  /** Whether a search or a filter may be hiding records. */
  narrowed: boolean;
  filters: FilterPanel;
  tools: ListTools;
  layout: ListLayout;
  /** The keys that were ticked on other pages. Missing until a page has been turned with any. */
  tickedElsewhere: Key[] | undefined;
  /** The same for all pages and orders of what one search and filter find. */
  identity: string;
  errors: string[];
  columns: { title: string; numeric?: boolean; href?: string; sorted?: 'ascending' | 'descending' }[];
  rows: ListRow[];
  pager: Pager;
  createHref: string | undefined;
  /** Where records are soft-deleted: the way to the list of those, or back from it. */
  otherList: Cell | undefined;
  /** Whether it is that list. */
  showsDeleted: boolean;
  /** Why records cannot be added or changed here. */
  limitation: string | undefined;
}

export async function loadList(
  context: ViewContext,
  model: Model,
  query: ListQuery,
  parameters: PostedForm,
  columnNames?: readonly string[],
): Promise<ListViewModel> {
  const { rights, urls } = context;
  const address = new ListAddress(urls.list(model), parameters);

  const { deleted = false } = query;
  const [actions, computed] = [await context.actionsOf(model), await context.columnsOf(model)];
  const available = availableColumns(rights, model, computed);
  const columns = shownColumns(rights, model, available, query.columns, columnNames);
  const [list, listed] = await context.read(async (live): Promise<[ListViewModel, Row[]]> => {
    const db = sightFor(live, model, query);
    const selection = selectionOf(db, model, query);
    const { total, isAtLeast } =
      query.errors.length > 0
        ? { total: 0, isAtLeast: false }
        : await countListed(db, model, selection.where, query.page);
    const paging = pagingOf(total, query.page, query.size, isAtLeast);
    const fields = computed.length > 0 || deleted ? model.fields : fieldsToShow(model, inputsAmong(columns));
    await probeExtensions(db, model, selection.where);
    const records = paging.total > 0 ? await readRecords(db, model, fields, { ...selection, slice: paging.slice }) : [];

    const rows = await rowsOf(context, db, model, columns, records, deleted);
    const page = {
      title: deleted ? `Deleted ${lowered(model.pluralTitle)}` : model.pluralTitle,
      noun: { one: lowered(model.title), many: lowered(model.pluralTitle) },
      count: counted(total, model.title).replace(' ', isAtLeast ? '+ ' : ' '),
      total: paging.total,
      href: urls.list(model),
      search: query.search,
      searchKeeps: address.without('q').entries,
      narrowed: query.search !== '' || query.filters.length > 0 || query.errors.length > 0,
      filters: await loadFilterPanel(context, db, model, address),
      tools: listToolsOf(context, model, address, columns, actions, deleted),
      errors: query.errors,
      columns: columns.map((column) => headingOf(column, query, address)),
      layout: layoutOf(available, columns, query, address),
      rows: rows.map((row) => ({ ...row, ticked: query.ticked.includes(row.key ?? '') })),
      tickedElsewhere:
        query.ticked.length > 0 ? query.ticked.filter((key) => !rows.some((row) => row.key === key)) : undefined,
      identity: urls.list(model, address.criteria),
      pager: pagerOf(paging, (page) => address.with('page', String(page)).href),
      createHref: rights.can(model, 'create') && !deleted ? urls.create(model) : undefined,
      otherList:
        model.softDelete &&
        (deleted
          ? { text: `All ${lowered(model.pluralTitle)}`, href: urls.list(model) }
          : { text: 'Show deleted', href: urls.list(model, { [DELETED]: '1' }) }),
      showsDeleted: deleted,
      limitation: rights.whyImpossible(model, 'create'),
    };
    return [page, records];
  });
  for (const [index, column] of columns.entries()) {
    if (!('computed' in column)) continue;
    const cells = await column.computed.cellsOf(listed);
    list.columns[index] = { title: column.title, numeric: cells.some(({ numeric }) => numeric) };
    fillIn(list.rows, index, cells);
  }
  const stamp = deleted && model.softDelete;
  if (stamp) {
    fillIn(
      list.rows,
      columns.length,
      listed.map((record) => ({ text: displayOf(stamp, record[stamp.name]), unbroken: true })),
    );
    list.columns.push({ title: 'Deleted' });
  }
  return list;
}

function headingOf(column: Column, { sort }: ListQuery, address: ListAddress): ListViewModel['columns'][number] {
  const { name, title } = column;
  if ('computed' in column || ('input' in column && !isListable(column.input))) return { title };
  const by = 'input' in column ? column.input : 'link' in column ? column.link : column.counted;
  const sorted = sort?.by === by ? (sort.descending ? 'descending' : 'ascending') : undefined;
  // Of a count, the most are wanted first.
  const descends = 'input' in column ? sorted === 'ascending' : sorted !== 'descending';
  const numeric = 'input' in column ? isNumeric(column.input) : 'counted' in column;
  return { title, numeric, sorted, href: address.with('sort', `${descends ? '-' : ''}${name}`).href };
}
