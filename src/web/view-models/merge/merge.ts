// The merge page: compares the records, previews what a merge would move, and asks about any collisions.

import type { Model } from '../../../model/schema/description.js';
import { joinAnd, formatCount, lowerFirst } from '../../../model/schema/words.js';
import type { MergePreview } from '../../../operations/merge.js';
import type { MergeRequest } from '../../../operations/merge/request.js';
import { readRecordsToMerge } from '../../../operations/merge/values.js';
import { distinct, zip } from '../../../util/collections.js';
import { MAX_MERGED, mergeNames } from '../../binding/merge-form.js';
import { backToListCell, type Cell, type HiddenField } from '../cells.js';
import type { ViewContext } from '../context.js';
import type { Summary } from '../form/frame.js';
import { loadComparison, type Comparison } from './comparison.js';
import { loadMoves, type MovesView } from './moves.js';
import { loadQuestions, type Questions } from './questions.js';

export interface MergeViewModel {
  title: string;
  action: string;
  back: Cell;
  cancelHref: string;
  addHref: string | undefined;
  /** The names of the form's fields. */
  names: typeof mergeNames;
  /** Hidden fields that identify this preview, so that the merge can check that the preview still holds. */
  state: HiddenField[];
  summary: Summary | undefined;
  notice: string | undefined;
  comparison: Comparison;
  /** The preview, unless the merge was refused. `fate` says which record stays, and `undo` whether undo will work. */
  outcome: { moves: MovesView[]; fate: string; undo: string; cannotBeUndone: boolean; button: string } | undefined;
  questions: Questions;
}

export interface MergeState extends MergePreview {
  notice?: string;
}

const MAX_PROBLEMS = 10;

export function loadMerge(context: ViewContext, request: MergeRequest, state: MergeState): Promise<MergeViewModel> {
  const { model, keys, survivor } = request;
  const { report, isComplete, refusal, notice } = state;
  const { urls } = context;
  return context.read(async (db) => {
    const records = await readRecordsToMerge(db, request);
    const merge = { context, db, request, report, records };
    const comparison = await loadComparison(merge);
    const quotedNames = (isSurvivor: boolean): string[] =>
      comparison.records.filter((record) => record.isSurvivor === isSurvivor).map(({ name }) => `“${name.text}”`);
    const irreversibleReason = whyIrreversible(context, model, state);
    const problems = distinct(refusal?.problems.map(({ message }) => message) ?? []);
    const items = problems.slice(0, MAX_PROBLEMS).map((text) => ({ text, anchor: undefined }));
    const labelled = zip(records, comparison.records).map(([record, { name }]) => ({ record, label: name.text }));
    return {
      title: `Merge ${formatCount(keys.length, model.title)}`,
      action: urls.merge(model, keys),
      back: backToListCell(context, model),
      cancelHref: urls.details(model, survivor),
      addHref: keys.length < MAX_MERGED ? urls.merge(model, keys, [mergeNames.adding, '1']) : undefined,
      names: mergeNames,
      state: [
        { name: mergeNames.previewedSurvivor, value: survivor },
        ...(isComplete ? [{ name: mergeNames.preview, value: report.fingerprint }] : []),
      ],
      summary: refusal && { heading: 'Nothing is merged yet.', isConflict: false, items, more: '' },
      notice,
      comparison,
      outcome: isComplete
        ? {
            moves: await loadMoves(merge),
            fate: `${joinAnd(quotedNames(true))} stays, and ${joinAnd(quotedNames(false))} will be deleted.`,
            undo: irreversibleReason
              ? `This cannot be undone: ${irreversibleReason}.`
              : 'One undo takes all of it back.',
            cannotBeUndone: irreversibleReason !== undefined,
            button: irreversibleReason ? 'Merge for good' : 'Merge',
          }
        : undefined,
      questions: await loadQuestions(merge, labelled),
    };
  });
}

function whyIrreversible({ schema, rights }: ViewContext, model: Model, state: MergeState): string | undefined {
  const { report, undoObstacle } = state;
  if (!schema.ownModels) return 'this app keeps no history';
  if (report.losesValues)
    return 'it deletes or moves secret or hidden values, or others that the history could not put back';
  if (!model.softDelete && !rights.canRestore(model))
    return `that would add ${lowerFirst(model.pluralTitle)}, which you may not do`;
  return undoObstacle && `trying it gave “${undoObstacle.replace(/\.$/, '')}”`;
}
