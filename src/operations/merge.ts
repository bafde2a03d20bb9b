// The operation that makes one record of several duplicates. Its preview is the same work, rolled back.

import type { Rights } from '../model/policies/rights.js';
import { isParty } from '../model/schema/relations.js';
import { blockedRefusal, Refusal } from '../store/write/edit.js';
import { groupBy } from '../util/collections.js';
import type { OperationContext } from './context.js';
import { Forbidden } from './errors.js';
import { checkConsents } from './merge/consent.js';
import { mergeRecords, type MergedLabels } from './merge/merge-records.js';
import { MergeReport } from './merge/report.js';
import { canMerge, type MergeRequest } from './merge/request.js';
import { tryUndo } from './undo.js';

export interface MergePreview {
  /** A refused merge has a report too, with the questions that it got as far as. */
  report: MergeReport;
  /** Whether the report is of a whole merge. */
  isComplete: boolean;
  refusal?: Refusal;
  /** What refused the undo of the merge when that was tried. */
  undoObstacle?: string;
}

export interface MergeResult extends MergedLabels {
  /** How many links and records of each kind now point at the survivor. */
  moved: { noun: string; count: number }[];
}

export async function previewMerge(context: OperationContext, request: MergeRequest): Promise<MergePreview> {
  if (!canMerge(context.rights, request.model)) throw new Forbidden();
  const preview: MergePreview = { report: new MergeReport(), isComplete: false };
  try {
    await context.dryRun(
      // A transaction may be tried more than once, and each try starts a new report.
      (writer) => mergeRecords(writer, request, (preview.report = new MergeReport())),
      tryUndo(context, (message) => (preview.undoObstacle = message)),
    );
    return { ...preview, isComplete: true };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { ...preview, refusal: error };
  }
}

/** `previewed` is the fingerprint of the preview's report. */
export function applyMerge(context: OperationContext, request: MergeRequest, previewed?: string): Promise<MergeResult> {
  if (!canMerge(context.rights, request.model)) throw new Forbidden();
  return context.once((write) =>
    write(async (writer) => {
      const report = new MergeReport();
      const merged = await mergeRecords(writer, request, report);
      if (report.fingerprint !== previewed)
        throw blockedRefusal('Something has changed since this page was shown. Check it, and confirm again.');
      checkConsents(writer.db, request, report);
      return { ...merged, moved: countMoved(context.rights, report) };
    }),
  );
}

function countMoved(rights: Rights, { countsByReference }: MergeReport): MergeResult['moved'] {
  const byNoun = groupBy(
    [...countsByReference.values()].filter(({ moved }) => moved > 0),
    ({ reference }) =>
      isParty(reference) ? 'link' : rights.canRead(reference.model) ? reference.model.title : 'other record',
  );
  return [...byNoun].map(([noun, some]) => ({ noun, count: some.reduce((sum, { moved }) => sum + moved, 0) }));
}
