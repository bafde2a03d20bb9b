import { keyOf, type Key } from '../../../model/fields/keys.js';
import { unwrapRow } from '../../../model/fields/stored-value.js';
import { toFormText } from '../../../model/fields/form-texts.js';
import type { Input, Link } from '../../../model/schema/description.js';
import { streamStoredLinks } from '../../../store/read/stored-links.js';
import { readRunnerFor } from '../../../store/read/batches.js';
import type { Session } from '../../../store/session.js';
import { distinct, mapSeries } from '../../../util/collections.js';
import { IntList, fingerprintOf, TextList, TextSet } from '../../../util/packed-collections.js';
import { validateCell } from '../../validation/validate-cell.js';
import type { ParsedLink } from './link-parser.js';

/**
 * Indexes stored join rows by their values, for a relation in which one pair may be linked several times. An import
 * uses the index to match lines that have no key. Rows with equal values form a queue, so each row matches one line.
 */
export class JoinRowIndex {
  private readonly loadedOwners = new TextSet();
  /** Each distinct set of values. Its position is the number of its queue. */
  private readonly queues = new TextSet();
  private readonly rowIds = new TextList();
  /** The queues, as linked lists. Each of the next four lists holds an index in `rowIds` plus 1, or 0 for none. */
  private readonly firstByQueue = new IntList();
  private readonly lastByQueue = new IntList();
  private lastUsedByQueue = new IntList();
  private readonly nextByRow = new IntList();

  constructor(
    private readonly db: Session,
    private readonly link: Link,
    private readonly comparedInputs: Input[],
  ) {}

  /** Makes every row available again, for another pass over the file. */
  rewind(): void {
    this.lastUsedByQueue = new IntList();
  }

  async load(owners: Key[]): Promise<void> {
    const newOwners = distinct(owners).filter((owner) => !this.loadedOwners.has(owner));
    for (const owner of newOwners) this.loadedOwners.add(owner);
    for await (const links of streamStoredLinks(readRunnerFor(this.db), this.link, newOwners)) {
      for (const { owner, target, id, row } of links) {
        this.enqueue(
          JSON.stringify([owner, target, ...this.comparedInputs.map((input) => toFormText(input, row).trim())]),
          id,
        );
        const plainKey = keyOf(this.link.join.model.key, unwrapRow(row));
        if (plainKey !== id) this.enqueue(`#${plainKey}`, id);
      }
    }
  }

  private enqueue(values: string, id: Key): void {
    const [queue, row] = [this.queues.add(fingerprintOf(values)), this.rowIds.add(id) + 1];
    if (this.lastByQueue.at(queue) === 0) this.firstByQueue.set(queue, row);
    else this.nextByRow.set(this.lastByQueue.at(queue), row);
    this.lastByQueue.set(queue, row);
  }

  /** If a key contains a date that is stored in an unusual form, finds that stored key from the key in the file. */
  findStoredKey(plainKey: Key): Key | undefined {
    const queue = this.queues.numberOf(fingerprintOf(`#${plainKey}`));
    return queue === undefined ? undefined : this.rowIds.at(this.firstByQueue.at(queue) - 1);
  }

  /** Returns the id of the first available row with the link's values. An unavailable row is never tried again. */
  async find(parsed: ParsedLink, isAvailable: (id: Key) => boolean): Promise<Key | undefined> {
    const { rowIds, nextByRow, lastUsedByQueue } = this;
    const values = await mapSeries(this.comparedInputs, async (input) => {
      const { cell } = await validateCell(input, parsed.texts[input.name] ?? '', undefined, false);
      return cell?.text.trim() ?? parsed.rawTexts[input.name] ?? '';
    });
    const queue = this.queues.numberOf(fingerprintOf(JSON.stringify([parsed.owner, parsed.target, ...values])));
    if (queue === undefined) return undefined;
    let row = lastUsedByQueue.at(queue) === 0 ? this.firstByQueue.at(queue) : nextByRow.at(lastUsedByQueue.at(queue));
    for (; row > 0 && !isAvailable(rowIds.at(row - 1)); row = nextByRow.at(row)) lastUsedByQueue.set(queue, row);
    return row > 0 ? rowIds.at(row - 1) : undefined;
  }
}
