// The list page of a model. The other files in this folder build its columns, rows, filters and toolbar.

import type { Key, Row } from '../../../model/fields/keys.js';
import { toDisplayText, isListable } from '../../../model/fields/form-texts.js';
import type { Model } from '../../../model/schema/description.js';
import { formatCount, lowerFirst } from '../../../model/schema/words.js';
import {
  countListed,
  fieldsToShow,
  detectWithheldRows,
  criteriaToSelection,
  sessionForCriteria,
} from '../../../store/read/records.js';
import { readRecords } from '../../../store/rows.js';
import { DELETED, type ListQuery } from '../../binding/list-query.js';
import type { PostedForm } from '../../binding/posted-form.js';
import { isNumeric, type Cell } from '../cells.js';
import type { ViewContext } from '../context.js';
import { buildPager, paginate, type Pager } from '../paging.js';
import { ListUrl } from './list-url.js';
import { availableColumns, inputsOfColumns, selectColumns, type Column } from './columns.js';
import { loadFilterPanel, type FilterPanel } from './filters.js';
import { fillColumn, loadListRows, type ListRow } from './rows.js';
import { buildListLayout, buildListTools, type ListLayout, type ListTools } from './tools.js';

export interface ListViewModel {
  title: string;
  /** "job post" and "job posts" */
  noun: { one: string; many: string };
  /** "12 job posts" */
  count: string;
  total: number;
  href: string;
  search: string;
  /** The other query parameters, which the search form repeats as hidden fields. */
  searchKeeps: [string, string][];
  /** Whether a search or a filter may be hiding records. */
  narrowed: boolean;
  filters: FilterPanel;
  tools: ListTools;
  layout: ListLayout;
  /** The keys ticked on other pages. Undefined unless the person has changed page with records ticked. */
  tickedElsewhere: Key[] | undefined;
  /** Identifies the search and filters, whatever the page or order. The browser remembers ticks under this key. */
  identity: string;
  errors: string[];
  columns: { title: string; numeric?: boolean; href?: string; sorted?: 'ascending' | 'descending' }[];
  rows: ListRow[];
  pager: Pager;
  createHref: string | undefined;
  /** For a model with soft deletes: the link to the list of deleted records, or back from that list. */
  otherList: Cell | undefined;
  /** Whether this is the list of soft-deleted records. */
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
  const listUrl = new ListUrl(urls.list(model), parameters);

  const { deleted = false } = query;
  const [actions, computed] = [await context.actionsOf(model), await context.columnsOf(model)];
  const available = availableColumns(rights, model, computed);
  const columns = selectColumns(rights, model, available, query.columns, columnNames);
  const [list, listedRecords] = await context.read(async (session): Promise<[ListViewModel, Row[]]> => {
    const db = sessionForCriteria(session, model, query);
    const selection = criteriaToSelection(db, model, query);
    const isValid = query.errors.length === 0;
    const { total = 0, isAtLeast = false } = isValid ? await countListed(db, model, selection.where, query.page) : {};
    const paging = paginate(total, query.page, query.size, isAtLeast);
    // Computed columns may read any field, and the list of deleted records needs the time of deletion.
    const fields = computed.length > 0 || deleted ? model.fields : fieldsToShow(model, inputsOfColumns(columns));
    await detectWithheldRows(db, model, selection.where);
    const records = paging.total > 0 ? await readRecords(db, model, fields, { ...selection, slice: paging.slice }) : [];

    const rows = await loadListRows({ context, db, model, records }, columns, deleted);
    const page = {
      title: deleted ? `Deleted ${lowerFirst(model.pluralTitle)}` : model.pluralTitle,
      noun: { one: lowerFirst(model.title), many: lowerFirst(model.pluralTitle) },
      count: formatCount(total, model.title).replace(' ', isAtLeast ? '+ ' : ' '),
      total: paging.total,
      href: urls.list(model),
      search: query.search,
      searchKeeps: listUrl.without('q').entries,
      narrowed: query.search !== '' || query.filters.length > 0 || !isValid,
      filters: await loadFilterPanel(db, model, listUrl),
      tools: buildListTools(context, model, listUrl, columns, actions, deleted),
      errors: query.errors,
      columns: columns.map((column) => buildHeading(column, query, listUrl)),
      layout: buildListLayout(available, columns, query.size, listUrl),
      rows: rows.map((row) => ({ ...row, ticked: query.ticked.includes(row.key ?? '') })),
      tickedElsewhere:
        query.ticked.length > 0 ? query.ticked.filter((key) => !rows.some((row) => row.key === key)) : undefined,
      identity: urls.list(model, listUrl.criteria),
      pager: buildPager(paging, (page) => listUrl.with('page', String(page)).href),
      createHref: rights.can(model, 'create') && !deleted ? urls.create(model) : undefined,
      otherList:
        model.softDelete &&
        (deleted
          ? { text: `All ${lowerFirst(model.pluralTitle)}`, href: urls.list(model) }
          : { text: 'Show deleted', href: urls.list(model, { [DELETED]: '1' }) }),
      showsDeleted: deleted,
      limitation: rights.whyImpossible(model, 'create'),
    };
    return [page, records];
  });
  // Computed columns run the app's own code, so they are filled in after the read has ended.
  for (const [index, column] of columns.entries()) {
    if (!('computed' in column)) continue;
    const cells = await column.computed.computeCells(listedRecords);
    list.columns[index] = { title: column.title, numeric: cells.some(({ numeric }) => numeric) };
    fillColumn(list.rows, index, cells);
  }
  const deletedAt = deleted && model.softDelete;
  if (deletedAt) {
    const cells = listedRecords.map((row) => ({ text: toDisplayText(deletedAt, row[deletedAt.name]), unbroken: true }));
    fillColumn(list.rows, columns.length, cells);
    list.columns.push({ title: 'Deleted' });
  }
  return list;
}

function buildHeading(column: Column, { sort }: ListQuery, listUrl: ListUrl): ListViewModel['columns'][number] {
  const { name, title } = column;
  if ('computed' in column || ('input' in column && !isListable(column.input))) return { title };
  const sortKey = 'input' in column ? column.input : 'link' in column ? column.link : column.counted;
  const sorted = sort?.by === sortKey ? (sort.descending ? 'descending' : 'ascending') : undefined;
  // The first click sorts a field in ascending order, but a count in descending order.
  const clickSortsDescending = 'input' in column ? sorted === 'ascending' : sorted !== 'descending';
  const numeric = 'input' in column ? isNumeric(column.input) : 'counted' in column;
  return { title, numeric, sorted, href: listUrl.with('sort', `${clickSortsDescending ? '-' : ''}${name}`).href };
}
