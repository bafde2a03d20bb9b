import { readChangeEvents, findChange } from '../store/history/read.js';
import { actionOf, type Change } from '../store/history/tables.js';
import { undoChange } from '../store/history/undo.js';
import { UndoForbidden } from '../store/history/undo-checks.js';
import type { AfterDryRun } from '../store/write/commit.js';
import { Refusal } from '../store/write/edit.js';
import type { Writer } from '../store/write/writer.js';
import type { OperationContext } from './context.js';
import { Forbidden } from './errors.js';

/** Takes back a change of the history. A change that the person cannot see is `notFound`. */
export function undo(context: OperationContext, id: number): Promise<'undone' | 'notFound'> {
  return context.once((write) =>
    write(async (writer) => {
      const change = await findChange(writer.db, { id });
      if (!change || (await readChangeEvents(writer.db, id, { offset: 0, limit: 1 })).length === 0) return 'notFound';
      await reverse(context, writer, change);
      return 'undone';
    }),
  );
}

/** For a preview that promises an undo: tries the undo after the dry run, and reports what would refuse it. */
export function tryUndo(context: OperationContext, reportObstacle: (message: string) => void): AfterDryRun {
  return (id, write) =>
    write(async (writer) => {
      const change = await findChange(writer.db, { id });
      if (change) await reverse(context, writer, change);
    }).catch((error: unknown) => {
      if (!(error instanceof Refusal || error instanceof Forbidden)) throw error;
      reportObstacle(error.message);
    });
}

async function reverse(context: OperationContext, writer: Writer, change: Change): Promise<void> {
  const mayRunAction = await isOfferedAction(context, change);
  await undoChange(writer, { editable: (model) => context.editable(model, ''), mayRunAction }, change).catch(
    (error: unknown) => {
      throw error instanceof UndoForbidden
        ? new Forbidden('You do not have the right to change everything that this would.')
        : error;
    },
  );
}

/** Whether a change was the run of an app's action that this person may run too, or the undo of such a run. */
async function isOfferedAction(context: OperationContext, change: Change): Promise<boolean> {
  const action = actionOf(change);
  const model = context.app.schema.models.find(({ name }) => action?.startsWith(`${name}.`));
  return !!model && (await context.actionsOf(model)).some(({ name }) => action === `${model.name}.${name}`);
}
