import { keyOf, type Key } from '../../model/fields/keys.js';
import { plainRow } from '../../model/fields/stored.js';
import { textOf } from '../../model/fields/texts.js';
import type { Input, Link } from '../../model/schema/description.js';
import { walkStoredLinks } from '../../store/read/stored-links.js';
import { readerOf } from '../../store/read/walk.js';
import { Session } from '../../store/session.js';
import { distinct, mapInTurn } from '../../util/collections.js';
import { IntList, shortFormOf, TextList, TextSet } from '../../util/packed-collections.js';
import { validateCell } from '../validation/validate-cell.js';
import type { Mention } from './mentions.js';

/** The stored rows of a relation whose pairs may repeat, by what they say. */
export class RowPool {
  private readonly owners = new TextSet();
  private readonly sayings = new TextSet();
  private readonly ids = new TextList();
  /** For each saying a queue of rows: its first, its last, and the last one taken. These hold a number plus 1. */
  private readonly first = new IntList();
  private readonly last = new IntList();
  private taken = new IntList();
  private readonly next = new IntList();

  constructor(
    private readonly db: Session,
    private readonly link: Link,
    private readonly compared: Input[],
  ) {}

  rewind(): void {
    this.taken = new IntList();
  }

  async load(owners: Key[]): Promise<void> {
    const fresh = distinct(owners).filter((owner) => !this.owners.has(owner));
    for (const owner of fresh) this.owners.add(owner);
    for await (const links of walkStoredLinks(readerOf(this.db), this.link, fresh)) {
      for (const { owner, target, id, row } of links) {
        this.add(JSON.stringify([owner, target, ...this.compared.map((input) => textOf(input, row).trim())]), id);
        const plainId = keyOf(this.link.join.model.key, plainRow(row));
        if (plainId !== id) this.add(`#${plainId}`, id);
      }
    }
  }

  private add(saying: string, id: Key): void {
    const [queue, row] = [this.sayings.add(shortFormOf(saying)), this.ids.add(id) + 1];
    if (this.last.at(queue) === 0) this.first.set(queue, row);
    else this.next.set(this.last.at(queue), row);
    this.last.set(queue, row);
  }

  /** A file has a date as people write it, and a key has its stored form where that is an unusual one. */
  storedFormOf(key: Key): Key | undefined {
    const queue = this.sayings.numberOf(shortFormOf(`#${key}`));
    return queue === undefined ? undefined : this.ids.at(this.first.at(queue) - 1);
  }

  /** The id of the first row that says what a mention does, and is free. One that is not is never tried again. */
  async find({ owner, target, texts, verbatim }: Mention, isFree: (id: Key) => boolean): Promise<Key | undefined> {
    const said = await mapInTurn(this.compared, async (input) => {
      const { cell } = await validateCell(input, texts[input.name] ?? '', undefined, false);
      return cell?.text.trim() ?? verbatim[input.name] ?? '';
    });
    const queue = this.sayings.numberOf(shortFormOf(JSON.stringify([owner, target, ...said])));
    if (queue === undefined) return undefined;
    let row = this.taken.at(queue) === 0 ? this.first.at(queue) : this.next.at(this.taken.at(queue));
    for (; row > 0 && !isFree(this.ids.at(row - 1)); row = this.next.at(row)) this.taken.set(queue, row);
    return row > 0 ? this.ids.at(row - 1) : undefined;
  }
}
