import type { Row } from '../../model/fields/keys.js';
import type { Field } from '../../model/schema/description.js';
import type { ExportCell } from '../../sheets/write-csv.js';
import { mapSeries } from '../../util/collections.js';
import type { ExportColumn } from './columns.js';

/** How stored rows become the rows of an exported file. */
export interface ExportLayout {
  headings: string[];
  /** The fields that `rowsOf` needs in each stored row. */
  fields: Field[];
  rowsOf(stored: Row[]): Promise<ExportCell[][]>;
}

export class ExportTooLarge extends Error {
  override readonly name = 'ExportTooLarge';
}

/** The usual layout, with one row in the file for each stored row. The alternative is in `grid.ts`. */
export function toColumnLayout(columns: ExportColumn[]): ExportLayout {
  return {
    headings: columns.map(({ heading }) => heading),
    fields: columns.flatMap(({ fields }) => fields),
    async rowsOf(stored) {
      const cellsByColumn = await mapSeries(columns, async (column) => column.cellsOf(stored));
      return stored.map((_, index) => cellsByColumn.map((cells) => cells[index] ?? ''));
    },
  };
}
