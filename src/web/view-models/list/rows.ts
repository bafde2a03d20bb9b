// Builds the rows of a list page. Each column's cells are loaded for the whole page at once.

import { optionalKeyOf, type Key, type Row } from '../../../model/fields/keys.js';
import type { Action } from '../../../model/policies/resolved-policy.js';
import type { Link, Model } from '../../../model/schema/description.js';
import { formatNumber } from '../../../model/schema/words.js';
import { countPerOwner, previewLinks } from '../../../store/read/link-previews.js';
import { nameRows } from '../../../store/read/names.js';
import { disambiguateLists, nameReferencedDistinctly, disambiguate } from '../../../store/read/disambiguate.js';
import { permittedVisibleKeys } from '../../../store/read/records.js';
import { Session } from '../../../store/session.js';
import type { CountedRelation } from '../../../store/sql/counts.js';
import { groupBy, mapSeries, zip } from '../../../util/collections.js';
import { nameCell, truncateCell, valueCell, type Cell } from '../cells.js';
import type { ViewContext } from '../context.js';
import { childrenQuery } from '../urls.js';
import { inputsOfColumns, type Column } from './columns.js';

export interface ListRow {
  key: Key | undefined;
  label: string;
  cells: (Cell | LinksCell)[];
  actions: Cell[];
  canRestore?: boolean;
  ticked?: boolean;
}

/** A many-to-many column's cell: the first few linked records, and a link to the rest. */
interface LinksCell {
  links: Cell[];
  more: Cell | undefined;
}

/** The records on one page of a list, and the session that read them. */
interface ListPage {
  context: ViewContext;
  db: Session;
  model: Model;
  records: Row[];
}

const LINKS_PER_CELL = 6;
/** Roughly the characters that fit across a row. Divided by the number of columns, it limits a cell's links. */
const CHARACTERS_PER_ROW = 140;

/** The cells of computed columns are left empty, for `fillColumn` to fill in later. */
export async function loadListRows(page: ListPage, columns: Column[], areDeleted: boolean): Promise<ListRow[]> {
  const { context, db, model, records } = page;
  const { rights, urls } = context;
  const keysAllowedTo = async (action: Action): Promise<Set<Key>> =>
    rights.can(model, action) ? permittedVisibleKeys(db, model, records, action) : new Set();
  const [editable, deletable] = [await keysAllowedTo('edit'), await keysAllowedTo('delete')];
  const names = await nameRows(db, model, records);
  const referenced = await nameReferencedDistinctly(db, inputsOfColumns(columns), records);

  const cellsByColumn = await mapSeries(columns, async (column): Promise<ListRow['cells']> => {
    if ('input' in column) return records.map((row) => truncateCell(valueCell(context, column.input, row, referenced)));
    if ('link' in column) return loadLinkCells(page, column.link, CHARACTERS_PER_ROW / columns.length);
    if ('counted' in column) return loadCountCells(page, column.counted);
    return records.map(() => ({ text: '' }));
  });
  const cellsByRow = records.map((_, index) => cellsByColumn.flatMap((column) => column[index] ?? []));
  const textOf = (cells: ListRow['cells']): string => cells.map((cell) => ('text' in cell ? cell.text : '')).join('\n');
  const rowsByText = groupBy(cellsByRow, textOf);

  return zip(names, await disambiguate(db, model, names)).map(([name, { label, key }], index) => {
    const cells = cellsByRow[index] ?? [];
    if (key === undefined) return { key, label, cells, actions: [] };
    if (areDeleted) {
      const history = context.schema.ownModels ? [{ text: 'History', href: urls.history(model, key) }] : [];
      return { key, label, cells, actions: history, canRestore: deletable.has(key) };
    }
    const details = urls.details(model, key);
    const [first] = cells;
    if (first && 'text' in first && !first.href) {
      // Link the first cell to the record. Add the label's distinguishing suffix only if another row looks the same.
      const suffix = rowsByText.get(textOf(cells))?.length === 1 ? '' : label.slice(name.label.length);
      cells[0] = { ...first, text: (first.text || name.label) + suffix, href: details };
    }
    const actions = [
      { text: 'Details', href: details },
      ...(editable.has(key) ? [{ text: 'Edit', href: urls.edit(model, key) }] : []),
      ...(deletable.has(key) ? [{ text: 'Delete', href: urls.delete(model, key) }] : []),
    ];
    return { key, label, cells, actions };
  });
}

export function fillColumn(rows: ListRow[], column: number, cells: Cell[]): void {
  for (const [row, cell] of zip(rows, cells)) row.cells[column] = truncateCell(cell);
}

async function loadLinkCells({ context, db, records }: ListPage, link: Link, maxLength: number): Promise<LinksCell[]> {
  const previews = await previewLinks(db, link, records, LINKS_PER_CELL);
  const previewNames = previews.map(({ first }) => first);
  const namesByRecord = await disambiguateLists(db, link.target, previewNames);
  return zip(records, zip(previews, namesByRecord)).map(([record, [{ total }, names]]) => {
    let length = 0;
    const fitting = names.filter(({ label }, index) => (length += label.length) <= maxLength || index === 0);
    const more = total - fitting.length;
    return {
      links: fitting.map((name) => nameCell(context, link.target, name)),
      more: more > 0 ? { text: `+${formatNumber(more)} more`, href: showAllHref(context, link, record) } : undefined,
    };
  });
}

async function loadCountCells({ context, db, records }: ListPage, relation: CountedRelation): Promise<Cell[]> {
  return zip(records, await countPerOwner(db, relation, records)).map(([record, total]) => ({
    text: formatNumber(total),
    numeric: true,
    href: total > 0 ? showAllHref(context, relation, record) : undefined,
  }));
}

/** Where all of a record's children or links are shown: a filtered list, or a section of its details page. */
function showAllHref({ urls }: ViewContext, relation: CountedRelation, record: Row): string | undefined {
  if (!('join' in relation)) return urls.list(relation.model, childrenQuery(relation, record));
  const key = optionalKeyOf(relation.owner.key, record);
  return key && `${urls.details(relation.owner, key)}#${relation.formName}`;
}
