import { findChange } from '../../store/history/read.js';
import { actionOf, type Change } from '../../store/history/tables.js';
import { undoChange } from '../../store/history/undo.js';
import { UndoForbidden } from '../../store/history/undo-admission.js';
import type { Undoer } from '../../store/history/undo-rights.js';
import type { AfterDryRun } from '../../store/write/commit.js';
import { Refusal } from '../../store/write/edit.js';
import { Writer } from '../../store/write/writer.js';
import { keepingRules } from './stored-rules.js';
import { Visit } from './visit.js';

/** Throws a `Refusal` or an `UndoForbidden`. */
export async function undoAsVisitor(visit: Visit, writer: Writer, change: Change): Promise<void> {
  const undoer: Undoer = { editable: (model) => visit.editable(model, ''), mayRunIt: await mayRun(visit, change) };
  await keepingRules(visit.site, writer, () => undoChange(writer, undoer, change));
}

export const MAY_NOT_UNDO = 'You do not have the right to change everything that this would.';

/** For a preview that promises an undo: tries it, and tells `report` what stands in its way. */
export function tryingUndo(visit: Visit, report: (obstacle: string) => void): AfterDryRun {
  return (id, write) =>
    write(async (writer) => {
      const change = await findChange(writer.db, { id });
      if (change) await undoAsVisitor(visit, writer, change);
    }).catch((error: unknown) => {
      if (!(error instanceof Refusal || error instanceof UndoForbidden)) throw error;
      report(error instanceof Refusal ? error.message : MAY_NOT_UNDO);
    });
}

/** Whether a change was the run of an action that the visitor is offered, or an undo of one. */
async function mayRun(visit: Visit, change: Change): Promise<boolean> {
  const model = visit.schema.models.find(({ name }) => actionOf(change)?.startsWith(`${name}.`));
  return !!model && (await visit.actionsOf(model)).some(({ name }) => actionOf(change) === `${model.name}.${name}`);
}
