import { optionalKeyOf, type Key, type Row } from '../../../model/fields/keys.js';
import type { Action } from '../../../model/policies/resolved-policy.js';
import type { Link, Model } from '../../../model/schema/description.js';
import { numeral, shortened } from '../../../model/schema/words.js';
import { countEach, previewLinks } from '../../../store/read/link-previews.js';
import { nameRows } from '../../../store/read/names.js';
import { eachToldApart, nameReferencedApart, toldApart } from '../../../store/read/namesakes.js';
import { permittedAmongSeen } from '../../../store/read/records.js';
import { Session } from '../../../store/session.js';
import type { Countable } from '../../../store/sql/counts.js';
import { groupBy, mapInTurn, zip } from '../../../util/collections.js';
import { nameCell, valueCell, type Cell } from '../cells.js';
import type { ViewContext } from '../context.js';
import { pointingHere } from '../urls.js';
import { inputsAmong, type Column } from './columns.js';
export interface ListRow {
  key: Key | undefined;
  label: string;
  cells: (Cell | LinksCell)[];
  actions: Cell[];
  canRestore?: boolean;
  ticked?: boolean;
}

interface LinksCell {
  links: Cell[];
  more: Cell | undefined;
}

const LINKS_PER_CELL = 6;

/** Over the number of columns, this is about as many characters of links as fit on one line of a cell. */
const TEXT_PER_ROW = 140;
const MAX_CELL_LENGTH = 120;

/** The cells of computed columns are left empty, for `fillIn`. */
export async function rowsOf(
  context: ViewContext,
  db: Session,
  model: Model,
  columns: Column[],
  records: Row[],
  areDeleted: boolean,
): Promise<ListRow[]> {
  const { rights, urls } = context;
  const keysFor = async (action: Action): Promise<Set<Key>> =>
    rights.can(model, action) ? permittedAmongSeen(db, model, records, action) : new Set();
  const [editable, deletable] = [await keysFor('edit'), await keysFor('delete')];
  const names = await nameRows(db, model, records);
  const referenced = await nameReferencedApart(db, inputsAmong(columns), records);

  const cellsByColumn = await mapInTurn(columns, async (column): Promise<ListRow['cells']> => {
    if ('input' in column) return records.map((record) => brief(valueCell(context, column.input, record, referenced)));
    if ('link' in column) return linkCells(context, db, column.link, records, TEXT_PER_ROW / columns.length);
    return 'counted' in column ? countCells(context, db, column.counted, records) : records.map(() => ({ text: '' }));
  });
  const cellsByRow = records.map((_, index) => cellsByColumn.flatMap((column) => column[index] ?? []));
  const textOf = (cells: ListRow['cells']): string => cells.map((cell) => ('text' in cell ? cell.text : '')).join('\n');
  const alike = groupBy(cellsByRow, textOf);

  return zip(names, await toldApart(db, model, names)).map(([name, { label, key }], index) => {
    const cells = cellsByRow[index] ?? [];
    if (key === undefined) return { key, label, cells, actions: [] };
    if (areDeleted) {
      const history = context.schema.ownModels ? [{ text: 'History', href: urls.history(model, key) }] : [];
      return { key, label, cells, actions: history, canRestore: deletable.has(key) };
    }
    const details = urls.details(model, key);
    const [first] = cells;
    if (first && 'text' in first && !first.href) {
      // Mostly the other columns tell namesakes apart.
      const mark = alike.get(textOf(cells))?.length === 1 ? '' : label.slice(name.label.length);
      cells[0] = { ...first, text: (first.text || name.label) + mark, href: details };
    }
    const actions = [
      { text: 'Details', href: details },
      ...(editable.has(key) ? [{ text: 'Edit', href: urls.edit(model, key) }] : []),
      ...(deletable.has(key) ? [{ text: 'Delete', href: urls.delete(model, key) }] : []),
    ];
    return { key, label, cells, actions };
  });
}

export function fillIn(rows: ListRow[], column: number, cells: Cell[]): void {
  for (const [row, cell] of zip(rows, cells)) row.cells[column] = brief(cell);
}

export function brief(cell: Cell): Cell {
  return { ...cell, text: shortened(cell.text, MAX_CELL_LENGTH) };
}

async function linkCells(
  context: ViewContext,
  db: Session,
  link: Link,
  records: Row[],
  room: number,
): Promise<LinksCell[]> {
  const previews = await previewLinks(db, link, records, LINKS_PER_CELL);
  const told = await eachToldApart(
    db,
    link.target,
    previews.map(({ first }) => first),
  );
  return zip(records, zip(previews, told)).map(([record, [{ total }, names]]) => {
    let length = 0;
    const fitting = names.filter(({ label }, index) => (length += label.length) <= room || index === 0);
    const more = total - fitting.length;
    return {
      links: fitting.map((name) => nameCell(context, link.target, name)),
      more: more > 0 ? { text: `+${numeral(more)} more`, href: hrefOfAll(context, link, record) } : undefined,
    };
  });
}

async function countCells(context: ViewContext, db: Session, counted: Countable, records: Row[]): Promise<Cell[]> {
  return zip(records, await countEach(db, counted, records)).map(([record, total]) => ({
    text: numeral(total),
    numeric: true,
    href: total > 0 ? hrefOfAll(context, counted, record) : undefined,
  }));
}

function hrefOfAll({ urls }: ViewContext, counted: Countable, record: Row): string | undefined {
  if (!('join' in counted)) return urls.list(counted.model, pointingHere(counted, record));
  const key = optionalKeyOf(counted.owner.key, record);
  return key && `${urls.details(counted.owner, key)}#${counted.formName}`;
}
