import { MAX_COLUMNS, MAX_ROW_LENGTH, lineTooLong } from '../limits.js';
import { columnIndex, type Line } from '../sheet.js';
import { Archive, isXmlTrue } from './archive.js';
import { toCell, TextCollector, type RawCell, type WorkbookData } from './cells.js';
import { MergedCellFiller } from './merged-cells.js';

/** Matches a formula that sums a single column, such as SUM(B2:B9). */
const SUM_OF_COLUMN = /\b(?:SUM\(|SUBTOTAL\(\d+,\s*)(?:\$?([A-Z]+)\$?\d+:\$?\1\$?\d+|\w*\[[^@[\]]+\])\)/i;

/** Streams the lines of one xlsx sheet. In its XML, `c` is a cell, `f` a formula, and the attribute `r` a position. */
export async function* readWorksheet(
  archive: Archive,
  path: string,
  shared: WorkbookData,
  mergedCells: MergedCellFiller,
): AsyncGenerator<Line[]> {
  const collector = new TextCollector();
  const finishedLines: Line[] = [];
  const hiddenColumns: [number, number][] = [];
  let line: Line = { number: 0, cells: [] };
  let rawCell: RawCell | undefined;
  let [column, isInFormula] = [-1, false];
  /** The current line's size in characters, counting both its XML and the shared strings that it refers to. */
  let lineLength = 0;
  const addLength = (amount: number): void => {
    if ((lineLength += amount) > 2 * MAX_ROW_LENGTH || column >= MAX_COLUMNS) throw lineTooLong(line.number);
  };

  const chunks = archive.parseInChunks(path, {
    open(name, attributes) {
      if (name === 'row') {
        const number = Number(attributes.r) || line.number + 1;
        line = { number, cells: [], isHidden: isXmlTrue(attributes.hidden), hiddenColumns };
        [column, lineLength] = [-1, 0];
      } else if (name === 'c') {
        column = attributes.r ? columnIndex(attributes.r) : column + 1;
        rawCell = { type: attributes.t, style: Number(attributes.s ?? 0), text: '', formula: undefined };
      } else if (rawCell) {
        isInFormula = name === 'f';
        if (isInFormula) rawCell.formula = '';
        collector.open(name);
      } else if (name === 'col' && isXmlTrue(attributes.hidden)) {
        hiddenColumns.push([Number(attributes.min) - 1, Number(attributes.max) - 1]);
      } else if (name === 'mergeCell') {
        // The list of merged ranges follows the last row, and must not count towards that row's length.
        lineLength = 0;
      }
    },
    text(text) {
      if (rawCell && isInFormula) rawCell.formula = text;
      else collector.add(text);
    },
    close(name) {
      isInFormula = false;
      collector.close(name);
      if (name === 'c' && rawCell) {
        rawCell.text = collector.take();
        const cell = toCell(rawCell, shared);
        if (rawCell.formula && SUM_OF_COLUMN.test(rawCell.formula)) line.hasSum = true;
        rawCell = undefined;
        addLength(typeof cell === 'string' ? cell.length : 0);
        if (cell) line.cells[column] = cell;
      } else if (name === 'row' && line.cells.length > 0) {
        mergedCells.fill(line);
        finishedLines.push(line);
      }
    },
  });
  for await (const chunkLength of chunks) {
    addLength(chunkLength);
    yield finishedLines.splice(0);
  }
}
