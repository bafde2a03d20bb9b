import type { Row } from '../../model/fields/keys.js';
import type { Field } from '../../model/schema/description.js';
import type { WrittenCell } from '../../sheets/write.js';
import { mapInTurn } from '../../util/collections.js';
import type { ExportColumn } from './columns.js';

/** How stored rows become the rows of an exported file. */
export interface Layout {
  headings: string[];
  /** The fields that `rowsOf` needs in each stored row. */
  fields: Field[];
  rowsOf(stored: Row[]): Promise<WrittenCell[][]>;
}

export class ExportTooLarge extends Error {
  override readonly name = 'ExportTooLarge';
}

/** The usual layout, with one row in the file for each stored row. The alternative is in `grid.ts`. */
export function layoutOf(columns: ExportColumn[]): Layout {
  return {
    headings: columns.map(({ heading }) => heading),
    fields: columns.flatMap(({ fields }) => fields),
    async rowsOf(stored) {
      const cellsByColumn = await mapInTurn(columns, async (column) => column.cellsOf(stored));
      return stored.map((_, index) => cellsByColumn.map((cells) => cells[index] ?? ''));
    },
  };
}
