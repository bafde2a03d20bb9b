// Binds the matrix page. Each cell is posted like a row of a checkbox table, with both its ends and its own baseline.

import { canonicalKey, type Key } from '../../model/fields/keys.js';
import type { Input, Link } from '../../model/schema/description.js';
import { isTouched, type RowDraft } from '../../operations/drafts/draft.js';
import { stateField, COMMAND, newRowId, ROW_KEY, SELECTED } from '../../operations/drafts/field-names.js';
import { asTexts, choseTheirs, damagedBaseline } from './bind-cells.js';
import { asLinkId, bindPayload } from './bind-links.js';
import { parsePageNumber, searchText, type PostedForm } from './posted-form.js';

export const CELL = { row: '_row', column: '_column', baseline: '_was' };

export interface CellDraft extends RowDraft {
  row: Key;
  column: Key;
}

/** Which of the grid's rows, or which of its columns, are shown. */
export interface Axis {
  search: string;
  page: number;
}

export interface MatrixDraft {
  rows: Axis;
  columns: Axis;
  /** Only the cells that the person changed. */
  cells: CellDraft[];
  /** What is typed into the search of each dropdown in the payload. */
  searches: Map<string, string>;
}

export function cellName(index: number | string, member?: string): string {
  return `Cells[${index}]${member === undefined ? '' : `.${member}`}`;
}

/** A payload without the position and the far end, for pages that choose the far end in another way. */
export function payloadWithoutFarEnd(link: Link, payload: Input[]): Input[] {
  return payload.filter((input) => input.reference !== link.far && input !== link.position);
}

export function bindMatrix(form: PostedForm, link: Link, payload: Input[]): MatrixDraft {
  const [, pagedAxis, page] = /^(rows|columns):(\d+)$/.exec(form.one(COMMAND) ?? '') ?? [];
  const axis = (name: 'rows' | 'columns'): Axis => ({
    search: searchText(form.one(name)),
    page: parsePageNumber(pagedAxis === name ? page : form.one(`${name}.page`)),
  });
  const cells = [...form.rows('Cells', [])].flatMap(([index, posted]): CellDraft[] => {
    const keepsTheirs = (member?: string): boolean => choseTheirs(form, cellName(index, member));
    const row = canonicalKey(link.near.targetFields, posted.one(CELL.row) ?? '');
    const column = canonicalKey(link.far.targetFields, posted.one(CELL.column) ?? '');
    if (row === undefined || column === undefined) throw damagedBaseline();

    const was = posted.has(CELL.baseline) ? asTexts(posted.json(CELL.baseline), payload) : undefined;
    const cell = {
      row,
      column,
      id: link.identity === 'target' ? column : was ? asLinkId(link, posted.one(ROW_KEY)) : newRowId(index),
      was,
      texts: bindPayload(posted, payloadWithoutFarEnd(link, payload), was, keepsTheirs),
      linked: posted.isTicked(SELECTED),
      confirmed: form.has(stateField.confirmation(cellName(index))),
    };
    return isTouched(link, cell) && !keepsTheirs() ? [cell] : [];
  });
  const searches = new Map(form.withPrefix(stateField.search('')).map(([name, text]) => [name, searchText(text)]));
  return { rows: axis('rows'), columns: axis('columns'), cells, searches };
}
