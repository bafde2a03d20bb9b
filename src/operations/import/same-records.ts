import { Sql } from '../../database/dialects/sql.js';
import { keyOf, type Key } from '../../model/fields/keys.js';
import { defaultText, textOf } from '../../model/fields/texts.js';
import type { Input, Model } from '../../model/schema/description.js';
import { readerOf, walk } from '../../store/read/walk.js';
import { Session } from '../../store/session.js';
import { mapInTurn } from '../../util/collections.js';
import { shortFormOf, TextList, TextSet } from '../../util/packed-collections.js';
import { validateCell } from '../validation/validate-cell.js';
import type { ReadLine } from './file.js';

/** Tells records by all that a file has of them. So a file that only adds, and has no keys, adds nothing a second time. */
export class SameRecords {
  private readonly digests = new TextSet();
  /** The stored ones have the first numbers. */
  private readonly keys = new TextList();

  private constructor(private readonly inputs: Input[]) {}

  static async load(db: Session, model: Model, given: Input[], scope: Sql): Promise<SameRecords> {
    const inputs = given.filter((input) => db.viewer.canChange(model, input, true));
    const same = new SameRecords(inputs);
    for await (const rows of walk(
      readerOf(db),
      model,
      inputs.flatMap(({ fields }) => fields),
      () => scope,
    )) {
      for (const row of rows)
        if (same.numberOf(inputs.map((input) => textOf(input, row))) === same.keys.length)
          same.keys.add(keyOf(model.key, row));
    }
    return same;
  }

  async find({ texts, verbatim }: ReadLine): Promise<{ identity: number; key: Key | undefined }> {
    const asStored = await mapInTurn(this.inputs, async (input) => {
      const { cell, error } = await validateCell(
        input,
        texts[input.name] ?? defaultText(input),
        defaultText(input),
        true,
      );
      return error ? (verbatim[input.name] ?? '') : (cell?.text ?? defaultText(input));
    });
    const identity = this.numberOf(asStored);
    return { identity, key: identity < this.keys.length ? this.keys.at(identity) : undefined };
  }

  private numberOf(texts: string[]): number {
    return this.digests.add(shortFormOf(JSON.stringify(texts.map((text) => text.trim()))));
  }
}
