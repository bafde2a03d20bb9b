// The download of an import's failing rows, which the person can correct and import as it is.

import { cellText, type Cell } from '../../../sheets/sheet.js';
import { IntList, TextList } from '../../../util/packed-collections.js';
import { PROBLEM_HEADING, type MappedFile } from '../columns/file-columns.js';

const MAX_MESSAGES = 100_000;
const MESSAGE_NOT_KEPT = -1;

/** Every line that has an error. Only the first `MAX_MESSAGES` messages are kept. */
export class FailingLines {
  count = 0;
  private readonly messages = new TextList();
  /** A linked list of each line's messages, the latest first. Both lists hold an index in `messages` plus 1, or 0. */
  private readonly latestByLine = new IntList();
  private readonly previousByMessage = new IntList();

  add(line: number, message: string): void {
    const latest = this.latestByLine.at(line);
    if (latest === 0) this.count++;
    if (this.messages.length < MAX_MESSAGES) {
      this.previousByMessage.add(latest);
      this.latestByLine.set(line, this.messages.add(message) + 1);
    } else if (latest === 0) {
      this.latestByLine.set(line, MESSAGE_NOT_KEPT);
    }
  }

  /** Returns an empty text for a line without errors. */
  messagesOf(line: number): string {
    if (this.latestByLine.at(line) === MESSAGE_NOT_KEPT) return `Line ${line} has an error too.`;
    const messages: string[] = [];
    for (let entry = this.latestByLine.at(line); entry > 0; entry = this.previousByMessage.at(entry - 1))
      messages.push(this.messages.at(entry - 1));
    return messages.reverse().join(' ');
  }
}

/** Yields the header and then batches of the rows that have errors, with a further column that says what is wrong. */
export async function* failingRows(report: {
  file?: MappedFile;
  failingLines: FailingLines;
}): AsyncGenerator<string[][]> {
  const { file, failingLines } = report;
  if (!file) return;
  const columns = file.allColumns.filter(({ heading }) => heading !== PROBLEM_HEADING);
  yield [[...columns.map(({ heading }) => heading), PROBLEM_HEADING]];
  for await (const lines of file.batches()) {
    yield lines.flatMap(({ number, cells }) => {
      const messages = failingLines.messagesOf(number);
      if (!messages) return [];
      const beyondHeader = Array.from(cells.slice(file.allColumns.length), toLosslessText);
      return [[...columns.map(({ index }) => toLosslessText(cells[index])), messages, ...beyondHeader]];
    });
  }
}

/** A workbook may show a date without its time or its century, so use the value. A number keeps its leading zeros. */
function toLosslessText(cell: Cell | undefined): string {
  if (typeof cell !== 'object' || cell.kind === 'spanned') return cellText(cell);
  return cell.kind === 'number' && /^0\d/.test(cell.shown) ? cell.shown : cell.value.replace(/T00:00:00\.000$/, '');
}
