import { DELETED, type ListQuery } from '../../binding/list-query.js';
import type { PostedForm } from '../../binding/posted-form.js';
import { zip } from '../../collections.js';
import type { Row } from '../../fields/keys.js';
import { displayOf, isListable } from '../../fields/texts.js';
import type { Model } from '../../schema/description.js';
import { partNamed } from '../../schema/lookup.js';
import { counted, lowered, shortened } from '../../schema/words.js';
import { countListed, fieldsToShow, probeExtensions, selectionOf, sightFor } from '../../store/read/records.js';
import { readRecords } from '../../store/rows.js';
import { isNumeric, type Cell } from '../cells.js';
import type { Context } from '../context.js';
import { pagerOf, pagingOf, type Pager } from '../paging.js';
import { ListAddress } from './address.js';
import { defaultColumns, isInput, isLink, type Column } from './columns.js';
import { loadFilterPanel, type FilterPanel } from './filters.js';
import { MAX_CELL_LENGTH, rowsOf, type ListRow } from './rows.js';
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

const PAGE_SIZE = 25;

export async function loadList(
  context: Context,
  model: Model,
  query: ListQuery,
  parameters: PostedForm,
  columnNames?: readonly string[],
): Promise<ListViewModel> {
  const { rights, urls } = context;
  const address = new ListAddress(urls.list(model), parameters);
  const columns = (columnNames?.map((name) => partNamed(model, name)) ?? defaultColumns(context, model)).filter(
    (column) => (isLink(column) ? rights.canSeeLink(column) : rights.canSee(column)),
  );

  const { deleted = false } = query;
  const [actions, computed] = [await context.actionsOf(model), await context.columnsOf(model)];
  const [list, listed] = await context.read(async (live): Promise<[ListViewModel, Row[]]> => {
    const db = sightFor(live, model, query);
    const selection = selectionOf(db, model, query);
    const { total, isAtLeast } =
      query.errors.length > 0
        ? { total: 0, isAtLeast: false }
        : await countListed(db, model, selection.where, query.page);
    const paging = pagingOf(total, query.page, PAGE_SIZE, isAtLeast);
    const fields = computed.length > 0 || deleted ? model.fields : fieldsToShow(model, columns.filter(isInput));
    await probeExtensions(db, model, selection.where);
    const records = paging.total > 0 ? await readRecords(db, model, fields, { ...selection, slice: paging.slice }) : [];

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
      tools: listToolsOf(context, model, address, actions, deleted),
      errors: query.errors,
      columns: columns.map((column) => headingOf(column, query, address)),
      rows: await rowsOf(context, db, model, columns, records, deleted),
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
  for (const column of computed) addColumn(list, column.title, await column.cellsOf(listed));
  const stamp = deleted && model.softDelete;
  if (stamp)
    addColumn(
      list,
      'Deleted',
      listed.map((record) => ({ text: displayOf(stamp, record[stamp.name]) })),
    );
  return list;
}

function addColumn({ columns, rows }: ListViewModel, title: string, cells: Cell[]): void {
  columns.push({ title, numeric: cells.some(({ numeric }) => numeric) });
  for (const [row, cell] of zip(rows, cells)) row.cells.push({ ...cell, text: shortened(cell.text, MAX_CELL_LENGTH) });
}

function headingOf(column: Column, { sort }: ListQuery, address: ListAddress): ListViewModel['columns'][number] {
  if (isLink(column) || !isListable(column)) return { title: column.title };
  const sorted = sort?.input === column ? (sort.descending ? 'descending' : 'ascending') : undefined;
  const { href } = address.with('sort', `${sorted === 'ascending' ? '-' : ''}${column.name}`);
  return { title: column.title, numeric: isNumeric(column), sorted, href };
}
