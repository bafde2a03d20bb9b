import { IntList, TextList } from '../../util/packed-collections.js';

const MAX_EXPLAINED = 100_000;
const UNEXPLAINED = -1;

/** Every line that has an error, and for a great many of them what it is. */
export class FailingLines {
  count = 0;
  private readonly messages = new TextList();
  /** For each line its last message, and for each message the one before it. Both hold a number plus 1. */
  private readonly last = new IntList();
  private readonly earlier = new IntList();

  add(line: number, message: string): void {
    const last = this.last.at(line);
    if (last === 0) this.count++;
    if (this.messages.length < MAX_EXPLAINED) {
      this.earlier.add(last);
      this.last.set(line, this.messages.add(message) + 1);
    } else if (last === 0) {
      this.last.set(line, UNEXPLAINED);
    }
  }

  /** Empty for a line without errors. */
  problemOf(line: number): string {
    if (this.last.at(line) === UNEXPLAINED) return `Line ${line} has an error too.`;
    const messages: string[] = [];
    for (let link = this.last.at(line); link > 0; link = this.earlier.at(link - 1))
      messages.push(this.messages.at(link - 1));
    return messages.reverse().join(' ');
  }
}
