import { AppMistake, parseAppRow, toAppRow, SECRET_PLACEHOLDER } from '../../model/fields/app-values.js';
import { keyOf, optionalKeyOf, pick, type Row } from '../../model/fields/keys.js';
import type { Model } from '../../model/schema/description.js';
import { lowerFirst } from '../../model/schema/words.js';
import { isSameValue } from '../../store/history/row-json.js';
import { findByKey, findRows } from '../../store/rows.js';
import { toRefusal } from '../../store/write/edit.js';
import { withMirroredRows, withMirroredWrites } from '../../store/write/symmetric-links.js';
import { saveLinks } from '../../store/write/save-many.js';
import { Writer } from '../../store/write/writer.js';
import type { Writes } from './app-actions.js';
import { linkChanges, type LinkTask } from './link-records.js';

/** The writes that an action is given. They run one at a time, and once one has failed, the later ones fail too. */
export class ActionWrites {
  private last: Promise<unknown> = Promise.resolve();
  /** The stored row behind each record that was handed out. A key as an app sees it may lack its stored form. */
  private readonly sources = new WeakMap<Row, Row>();

  constructor(private readonly writer: Writer) {}

  handOut(model: Model, row: Row): Row {
    const record = toAppRow(model, row);
    this.sources.set(record, row);
    return record;
  }

  on(model: Model): Writes {
    const { writer } = this;
    return {
      update: (records, given) =>
        this.enqueue(async () => {
          const values = givenValues(model, given);
          const writes = (await this.readStored(model, records)).flatMap((before) => {
            const changed = model.fields.filter((field) => field.name in values && !isSameValue(field, before, values));
            if (changed.some((field) => model.key.includes(field)))
              throw new AppMistake(`An action cannot change the key of a ${model.name}.`);
            return changed.length > 0 ? [{ before, values: pick(values, changed), at: {} }] : [];
          });
          await writer.write(model, await withMirroredWrites(writer.db, model, writes));
        }),
      create: (given) =>
        this.enqueue(async () => {
          const writes = await withMirroredWrites(writer.db, model, [{ values: givenValues(model, given), at: {} }]);
          return this.handOut(model, (await writer.write(model, writes))[0] ?? {});
        }),
      link: (records, relation, others) =>
        this.enqueue(() => this.changeLinks('link', model, records, relation, others)),
      unlink: (records, relation, others) =>
        this.enqueue(() => this.changeLinks('unlink', model, records, relation, others)),
      remove: (records) =>
        this.enqueue(async () =>
          writer.delete(model, await withMirroredRows(writer.db, model, await this.readStored(model, records)), {}),
        ),
    };
  }

  /** Waits for all writes, including those that the action did not await. */
  async finished(): Promise<void> {
    await this.last;
  }

  private async changeLinks(
    verb: LinkTask['verb'],
    model: Model,
    records: Row | readonly Row[],
    relation: string,
    others: Row | readonly Row[],
  ): Promise<void> {
    const link = model.links.find(({ name }) => name === relation);
    if (!link) throw new AppMistake(`${model.name} has no many-to-many relation "${relation}".`);
    const targets = (await this.readStored(link.target, others)).map((row) => keyOf(link.far.targetFields, row));
    const linking = { verb, link, targets, payload: [], texts: {} };
    const { changes } = await linkChanges(this.writer.db, linking, await this.readStored(model, records));
    await saveLinks(this.writer, link, changes);
  }

  private enqueue<T>(work: () => Promise<T>): Promise<T> {
    const result = this.last.then(work);
    result.catch(() => undefined);
    this.last = result;
    return result;
  }

  /** Reads the records anew, with all their fields. Refuses a record that is hidden from the person. */
  private async readStored(model: Model, records: Row | readonly Row[]): Promise<Row[]> {
    const { db } = this.writer;
    const keys = [records].flat().map((record) => pick(this.sources.get(record) ?? record, model.key));
    if (keys.some((key) => optionalKeyOf(model.key, key) === undefined))
      throw new AppMistake(`An action gave a ${model.name} without its key.`);
    const seen = await findByKey(db.withDeleted(), model, model.key, keys, []);
    if (keys.some((key) => !seen.has(keyOf(model.key, key))))
      throw toRefusal(`That would change a ${lowerFirst(model.title)} that is gone, or that you cannot see.`);
    return findRows(db.unscoped, model, model.key, [...seen.values()]);
  }
}

/** A write-only field that still holds the placeholder from `handOut` is left unchanged. */
function givenValues(model: Model, given: Row): Row {
  const isHandedOut = (name: string, value: unknown): boolean =>
    value === SECRET_PLACEHOLDER && model.fields.some((field) => field.name === name && field.writeOnly);
  return parseAppRow(
    model,
    Object.fromEntries(Object.entries(given).filter(([name, value]) => !isHandedOut(name, value))),
  );
}
