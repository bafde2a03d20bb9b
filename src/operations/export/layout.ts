import type { Row } from '../../model/fields/keys.js';
import type { Field } from '../../model/schema/description.js';
import type { WrittenCell } from '../../sheets/write.js';
import { mapInTurn } from '../../util/collections.js';
import type { ExportColumn } from './columns.js';

/** How stored rows become the rows of a file. */
export interface Layout {
  headings: string[];
  /** What it needs of each. */
  fields: Field[];
  rowsOf(stored: Row[]): Promise<WrittenCell[][]>;
}

export class ExportTooLarge extends Error {
  override readonly name = 'ExportTooLarge';
}

export function layoutOf(columns: ExportColumn[]): Layout {
  return {
    headings: columns.map(({ heading }) => heading),
    fields: columns.flatMap(({ fields }) => fields),
    async rowsOf(stored) {
      const cells = await mapInTurn(columns, async (column) => column.cellsOf(stored));
      return stored.map((_, index) => cells.map((column) => column[index] ?? ''));
    },
  };
}
