import { shown, type Cell } from '../../sheets/sheet.js';
import { PROBLEM_HEADING } from './file-columns.js';
import { ImportReport } from './report.js';

/** The header and the rows that have errors, each with what is wrong. They can be mended and imported as they are. */
export async function* failingRows({ file, failingLines }: ImportReport): AsyncGenerator<string[][]> {
  if (!file) return;
  const kept = file.layout.filter(({ heading }) => heading !== PROBLEM_HEADING);
  // A date as a workbook shows it may have lost its time or its century.
  const textOf = (cell: Cell | undefined): string =>
    typeof cell === 'object' && cell.kind !== 'spanned' && !/^0\d/.test(cell.kind === 'number' ? cell.shown : '')
      ? cell.value.replace(/T00:00:00\.000$/, '')
      : shown(cell);

  yield [[...kept.map(({ heading }) => heading), PROBLEM_HEADING]];
  for await (const lines of file.batches()) {
    yield lines.flatMap(({ number, cells }) => {
      const problem = failingLines.problemOf(number);
      return problem
        ? [
            [
              ...kept.map(({ index }) => textOf(cells[index])),
              problem,
              ...Array.from(cells.slice(file.layout.length), textOf),
            ],
          ]
        : [];
    });
  }
}
