// The operation behind a list's bulk actions. It has two steps: a preview, and then the change that was previewed.

import { Refusal } from '../store/write/edit.js';
import { rightFor, runBulkAction, type BulkAction, type BulkResult } from './bulk/run-task.js';
import type { OperationContext } from './context.js';
import { Forbidden } from './errors.js';

/** The records have changed since the preview. `result` is what the action would do now. */
export class BulkPreviewOutdated extends Refusal {
  constructor(readonly result: BulkResult) {
    const message = 'This is no longer what the preview showed. Check the numbers, and confirm again.';
    super([{ at: {}, message }], [], true);
  }
}

export function previewBulkAction(context: OperationContext, action: BulkAction): Promise<BulkResult> {
  requireRights(context, action);
  return context.dryRun((writer) => runBulkAction(writer, action, true));
}

/** Gives the number of records or links that were changed. `previewed` is the fingerprint of the preview. */
export function applyBulkAction(context: OperationContext, action: BulkAction, previewed?: string): Promise<number> {
  requireRights(context, action);
  return context.once((write) =>
    write(async (writer) => {
      const result = await runBulkAction(writer, action, false);
      if (result.fingerprint !== previewed) throw new BulkPreviewOutdated(result);
      return result.count;
    }),
  );
}

function requireRights(context: OperationContext, { model, task }: BulkAction): void {
  if (!context.rights.can(model, rightFor(task))) throw new Forbidden();
}
