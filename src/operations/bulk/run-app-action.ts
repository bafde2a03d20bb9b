// Runs an app's action. What the action writes goes through the writer, like any save.

import { keyOf, type Row } from '../../model/fields/keys.js';
import { unwrapRow } from '../../model/fields/stored-value.js';
import type { FormTexts } from '../../model/fields/form-texts.js';
import { Refused } from '../../model/policies/refused.js';
import type { Input, Model } from '../../model/schema/description.js';
import { getModel } from '../../model/schema/lookup.js';
import { nameTargets } from '../../store/read/names.js';
import { findByKey } from '../../store/rows.js';
import type { Session } from '../../store/session.js';
import { type Problem, Refusal, refuseIfAny } from '../../store/write/edit.js';
import type { Writer } from '../../store/write/writer.js';
import { inputSpellings } from '../validation/rule-names.js';
import { validateCell } from '../validation/validate-cell.js';
import { ActionWrites } from './action-writes.js';
import type { OfferedAction } from './app-actions.js';

export interface AppActionTask {
  verb: 'run';
  action: OfferedAction;
  /** What the person typed into the action's inputs. */
  texts: FormTexts;
}

export async function runAppAction(
  writer: Writer,
  model: Model,
  { action, texts }: AppActionTask,
  chosen: Row[],
  isPreview: boolean,
): Promise<void> {
  const { db, guard } = writer;
  const inputs = await validateInputs(db, action.inputs, texts);
  const located = chosen.map((record) => ({ record, at: {} }));
  await guard.authorizeChanges(model, located, model.key, action.needs);

  // An action may set fields that the person cannot. It may also write a row twice, which hooks must see as one change.
  const writes = new ActionWrites(writer.with({ checksLockedFields: false, recordsInParts: false }));
  const unmasked = await findByKey(db.unscoped, model, model.key, chosen);
  try {
    await db.transaction.withClient((prisma) =>
      action.run({
        ...writes.on(model),
        on: (name) => writes.on(getModel(db.schema, name)),
        records: chosen.map((record) => writes.handOut(model, unmasked.get(keyOf(model.key, record)) ?? record)),
        inputs,
        prisma,
        isPreview,
      }),
    );
  } catch (error) {
    const input =
      error instanceof Refused && action.inputs.find((asked) => inputSpellings(asked).includes(error.field ?? ''));
    throw input ? new Refusal([{ at: { input }, message: error.message }]) : error;
  } finally {
    await writes.finished();
  }
}

async function validateInputs(db: Session, inputs: Input[], texts: FormTexts): Promise<Row> {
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
  return unwrapRow(values);
}
