// Runs an app's action. What it writes goes through the writer, like any save.

import { validateCell } from '../binding/validate-cell.js';
import { AppMistake, givenRow, rowForApp, SECRET } from '../fields/given.js';
import { keyOf, optionalKeyOf, pick, type Row } from '../fields/keys.js';
import { plainRow } from '../fields/stored.js';
import type { Texts } from '../fields/texts.js';
import type { Input, Model } from '../schema/description.js';
import { modelNamed } from '../schema/lookup.js';
import { lowered } from '../schema/words.js';
import { isSame } from '../store/history/values.js';
import { nameTargets } from '../store/read/names.js';
import { findByKey, findRows } from '../store/rows.js';
import { Session } from '../store/session.js';
import { refusalOf, refuseIfAny, type Problem } from '../store/write/edit.js';
import { withMirroredRows, withMirroredWrites } from '../store/write/mirrors.js';
import { Writer } from '../store/write/writer.js';
import type { OfferedAction, Writes } from './app-actions.js';

export interface Running {
  verb: 'run';
  action: OfferedAction;
  /** What is typed into its inputs. */
  texts: Texts;
}

export async function runAppAction(
  writer: Writer,
  model: Model,
  { action, texts }: Running,
  chosen: Row[],
  isPreview: boolean,
): Promise<void> {
  const { db, guard } = writer;
  const inputs = await valuesOf(db, action.inputs, texts);
  guard.origin = 'action';
  await guard.claim(
    model,
    chosen.map((record) => ({ record, at: {} })),
    model.key,
    action.needs,
  );

  const writes = new ActionWrites(writer);
  const whole = await findByKey(db.whole, model, model.key, chosen);
  try {
    await action.run({
      ...writes.on(model),
      on: (name) => writes.on(modelNamed(db.schema, name)),
      records: chosen.map((record) => writes.handOut(model, whole.get(keyOf(model.key, record)) ?? record)),
      inputs,
      prisma: db.connection,
      isPreview,
    });
  } finally {
    await writes.finished();
  }
}

async function valuesOf(db: Session, inputs: Input[], texts: Texts): Promise<Row> {
  const [values, problems]: [Row, Problem[]] = [{}, []];
  for (const input of inputs) {
    const { cell, error } = await validateCell(input, texts[input.name] ?? '', undefined, false);
    Object.assign(values, cell?.values);
    const { reference, title } = input;
    const isUnknown =
      reference && cell?.text && (await nameTargets(db, reference, [cell.values])).get(cell.text)?.key === undefined;
    if (error ?? isUnknown) problems.push({ at: { input }, message: error ?? `${title} is not among the choices.` });
  }
  refuseIfAny(problems);
  return plainRow(values);
}

/** The writes take turns, as the transaction has one connection, and the first that fails ends them all. */
class ActionWrites {
  private last: Promise<unknown> = Promise.resolve();
  /** A key as an app sees it may not say how it is stored. */
  private readonly sources = new WeakMap<Row, Row>();

  constructor(private readonly writer: Writer) {}

  handOut(model: Model, row: Row): Row {
    const record = rowForApp(model, row);
    this.sources.set(record, row);
    return record;
  }

  on(model: Model): Writes {
    const { writer } = this;
    return {
      update: (records, given) =>
        this.inTurn(async () => {
          const values = givenValues(model, given);
          const writes = (await this.stored(model, records)).flatMap((before) => {
            const changed = model.fields.filter((field) => field.name in values && !isSame(field, before, values));
            return changed.length > 0 ? [{ before, values: pick(values, changed), at: {} }] : [];
          });
          await writer.write(model, await withMirroredWrites(writer.db, model, writes));
        }),
      create: (given) =>
        this.inTurn(async () => {
          const writes = await withMirroredWrites(writer.db, model, [{ values: givenValues(model, given), at: {} }]);
          return this.handOut(model, (await writer.write(model, writes))[0] ?? {});
        }),
      remove: (records) =>
        this.inTurn(async () =>
          writer.delete(model, await withMirroredRows(writer.db, model, await this.stored(model, records)), {}),
        ),
    };
  }

  /** Also waits for those that the app did not. */
  async finished(): Promise<void> {
    await this.last;
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.last.then(work);
    result.catch(() => undefined);
    this.last = result;
    return result;
  }

  /** Whole and as they are now. A record that does not exist for the person is not written on their behalf. */
  private async stored(model: Model, records: Row | readonly Row[]): Promise<Row[]> {
    const { db } = this.writer;
    const keys = [records].flat().map((record) => pick(this.sources.get(record) ?? record, model.key));
    if (keys.some((key) => optionalKeyOf(model.key, key) === undefined))
      throw new AppMistake(`An action gave a ${model.name} without its key.`);
    const seen = await findByKey(db.withDeleted(), model, model.key, keys, []);
    if (keys.some((key) => !seen.has(keyOf(model.key, key))))
      throw refusalOf(`That would change a ${lowered(model.title)} that is gone, or that you cannot see.`);
    return findRows(db.whole, model, model.key, [...seen.values()]);
  }
}

/** As for Prisma, a value that is undefined is left as it is. So is a secret that comes back as it was handed out. */
function givenValues(model: Model, given: Row): Row {
  const isHandedOut = (name: string, value: unknown): boolean =>
    value === SECRET && model.fields.some((field) => field.name === name && field.writeOnly);
  return givenRow(
    model,
    Object.fromEntries(
      Object.entries(given).filter(([name, value]) => value !== undefined && !isHandedOut(name, value)),
    ),
  );
}
