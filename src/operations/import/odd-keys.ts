import { Sql } from '../../database/dialects/sql.js';
import { optionalKeyOf, type Key } from '../../model/fields/keys.js';
import { exportedText, textOf } from '../../model/fields/texts.js';
import type { Input, Model } from '../../model/schema/description.js';
import { readerOf, walk } from '../../store/read/walk.js';
import { Session } from '../../store/session.js';
import { TextList, TextSet } from '../../util/packed-collections.js';

/** Cells are trimmed and parsed, so a key with spaces around it, or one that does not fit, would miss its own record. */
export class OddKeys {
  private readonly exported = new TextSet();
  private readonly keys = new TextList();

  static async load(db: Session, model: Model, inputs: Input[], scope: Sql): Promise<OddKeys> {
    const odd = new OddKeys();
    for await (const rows of walk(readerOf(db), model, [], () => scope)) {
      for (const row of rows) {
        const key = optionalKeyOf(model.key, row);
        const texts = inputs.map((input) => (input.reference ? textOf(input, row) : exportedText(input, row).trim()));
        const isOdd = key !== undefined && key !== texts.join();
        if (isOdd && odd.exported.add(JSON.stringify(texts)) === odd.keys.length) odd.keys.add(key);
      }
    }
    return odd;
  }

  keyOf(texts: string[]): Key | undefined {
    const number = this.exported.numberOf(JSON.stringify(texts));
    return number === undefined ? undefined : this.keys.at(number);
  }
}
