import { mapInTurn, zip } from '../../collections.js';
import type { Key, Row } from '../../fields/keys.js';
import type { Action } from '../../policies/ruling.js';
import type { Model } from '../../schema/description.js';
import { numeral, shortened } from '../../schema/words.js';
import { previewLinks } from '../../store/read/link-previews.js';
import { nameReferenced, nameRows } from '../../store/read/names.js';
import { permittedAmongSeen } from '../../store/read/records.js';
import { Session } from '../../store/session.js';
import { nameCell, toldApart, valueCell, type Cell } from '../cells.js';
import type { Context } from '../context.js';
import { isInput, type Column } from './columns.js';
export interface ListRow {
  key: Key | undefined;
  label: string;
  cells: (Cell | LinksCell)[];
  actions: Cell[];
  canRestore?: boolean;
}

interface LinksCell {
  links: Cell[];
  more: Cell | undefined;
}

const LINKS_PER_CELL = 6;

export const MAX_CELL_LENGTH = 120;

export async function rowsOf(
  context: Context,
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
  const distinctNames = toldApart(names);
  const referenced = await nameReferenced(db, columns.filter(isInput), records);
  const cellsByColumn = await mapInTurn(columns, async (column): Promise<ListRow['cells']> => {
    if (isInput(column)) {
      const cells = records.map((record) => valueCell(context, column, record, referenced));
      return cells.map((cell) => ({ ...cell, text: shortened(cell.text, MAX_CELL_LENGTH) }));
    }
    const previews = await previewLinks(db, column, records, LINKS_PER_CELL);
    return zip(previews, names).map(([{ first, total }, { key = '' }]) => ({
      links: toldApart(first).map((name) => nameCell(context, column.target, name)),
      more:
        total > first.length
          ? { text: `+${numeral(total - first.length)} more`, href: `${urls.details(model, key)}#${column.formName}` }
          : undefined,
    }));
  });

  return zip(names, distinctNames).map(([name, { label, key }], index) => {
    const cells = cellsByColumn.flatMap((column) => column[index] ?? []);
    if (key === undefined) return { key, label, cells, actions: [] };
    if (areDeleted) {
      const history = context.schema.ownModels ? [{ text: 'History', href: urls.history(model, key) }] : [];
      return { key, label, cells, actions: history, canRestore: deletable.has(key) };
    }
    const details = urls.details(model, key);
    const [first] = cells;
    if (first && 'text' in first && !first.href) {
      cells[0] = { ...first, text: (first.text || name.label) + label.slice(name.label.length), href: details };
    }
    const actions = [
      { text: 'Details', href: details },
      ...(editable.has(key) ? [{ text: 'Edit', href: urls.edit(model, key) }] : []),
      ...(deletable.has(key) ? [{ text: 'Delete', href: urls.delete(model, key) }] : []),
    ];
    return { key, label, cells, actions };
  });
}
