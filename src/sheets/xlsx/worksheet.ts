import { MAX_COLUMNS, MAX_ROW_LENGTH, tooLong } from '../limits.js';
import { columnIndex, type Line } from '../sheet.js';
import { Archive, isSet } from './archive.js';
import { cellOf, TextCollector, type RawCell, type Shared } from './cells.js';
import { Merging } from './merges.js';

/** A formula such as SUM(B2:B9), which stays in one column. */
const SUM_OF_COLUMN = /\b(?:SUM\(|SUBTOTAL\(\d+,\s*)(?:\$?([A-Z]+)\$?\d+:\$?\1\$?\d+|\w*\[[^@[\]]+\])\)/i;

export async function* linesOfSheet(
  archive: Archive,
  part: string,
  shared: Shared,
  merging: Merging,
): AsyncGenerator<Line[]> {
  const collector = new TextCollector();
  const done: Line[] = [];
  const hiddenColumns: [number, number][] = [];
  let line: Line = { number: 0, cells: [] };
  let raw: RawCell | undefined;
  let [column, isInFormula] = [-1, false];
  /** The characters of the line so far: as XML, and of the shared texts that it refers to. */
  let length = 0;
  const grow = (by: number): void => {
    if ((length += by) > 2 * MAX_ROW_LENGTH || column >= MAX_COLUMNS) throw tooLong(line.number);
  };

  const pieces = archive.parsing(part, {
    open(name, attributes) {
      if (name === 'row') {
        line = {
          number: Number(attributes.r) || line.number + 1,
          cells: [],
          isHidden: isSet(attributes.hidden),
          hiddenColumns,
        };
        [column, length] = [-1, 0];
      } else if (name === 'c') {
        column = attributes.r ? columnIndex(attributes.r) : column + 1;
        raw = { type: attributes.t, style: Number(attributes.s ?? 0), text: '', formula: undefined };
      } else if (raw) {
        isInFormula = name === 'f';
        if (isInFormula) raw.formula = '';
        collector.open(name);
      } else if (name === 'col' && isSet(attributes.hidden)) {
        hiddenColumns.push([Number(attributes.min) - 1, Number(attributes.max) - 1]);
      } else if (name === 'mergeCell') {
        length = 0;
      }
    },
    text(text) {
      if (raw && isInFormula) raw.formula = text;
      else collector.add(text);
    },
    close(name) {
      isInFormula = false;
      collector.close(name);
      if (name === 'c' && raw) {
        raw.text = collector.take();
        const cell = cellOf(raw, shared);
        if (raw.formula && SUM_OF_COLUMN.test(raw.formula)) line.hasSum = true;
        raw = undefined;
        grow(typeof cell === 'string' ? cell.length : 0);
        if (cell) line.cells[column] = cell;
      } else if (name === 'row' && line.cells.length > 0) {
        merging.fill(line);
        done.push(line);
      }
    },
  });
  for await (const read of pieces) {
    grow(read);
    yield done.splice(0);
  }
}
