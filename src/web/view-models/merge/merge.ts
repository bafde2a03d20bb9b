import type { Model } from '../../../model/schema/description.js';
import { allOf, counted, lowered } from '../../../model/schema/words.js';
import type { MergePreview } from '../../../operations/merge.js';
import type { MergeRequest } from '../../../operations/merge/request.js';
import { readMerged } from '../../../operations/merge/values.js';
import { distinct, zip } from '../../../util/collections.js';
import { MAX_MERGED, mergeNames } from '../../binding/merge-form.js';
import { wayToList, type Cell } from '../cells.js';
import type { ViewContext } from '../context.js';
import type { HiddenField } from '../form/field-view.js';
import type { Summary } from '../form/frame.js';
import { compare, type Comparison } from './comparison.js';
import { movesOf, type MovesView } from './moves.js';
import { questionsOf, type Questions } from './questions.js';

export interface MergeViewModel {
  title: string;
  action: string;
  back: Cell;
  cancelHref: string;
  addHref: string | undefined;
  names: typeof mergeNames;
  /** What the preview was of, to be posted back. */
  state: HiddenField[];
  summary: Summary | undefined;
  notice: string | undefined;
  comparison: Comparison;
  /** Missing where the merge was refused. */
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
    const records = await readMerged(db, request);
    const comparison = await compare(context, db, request, records);
    const quoted = (isSurvivor: boolean): string[] =>
      comparison.records.filter((record) => record.isSurvivor === isSurvivor).map(({ name }) => `“${name.text}”`);
    const whyFinal = whyNotUndone(context, model, state);
    const items = distinct(refusal?.problems.map(({ message }) => message) ?? []).map((text) => ({
      text,
      anchor: undefined,
    }));
    return {
      title: `Merge ${counted(keys.length, model.title)}`,
      action: urls.merge(model, keys),
      back: wayToList(context, model),
      cancelHref: urls.details(model, survivor),
      addHref: keys.length < MAX_MERGED ? urls.merge(model, keys, [mergeNames.adding, '1']) : undefined,
      names: mergeNames,
      state: [
        { name: mergeNames.previewedSurvivor, value: survivor },
        ...(isComplete ? [{ name: mergeNames.preview, value: report.fingerprint }] : []),
      ],
      summary: refusal && {
        heading: 'Nothing is merged yet.',
        isConflict: false,
        items: items.slice(0, MAX_PROBLEMS),
        more: '',
      },
      notice,
      comparison,
      outcome: isComplete
        ? {
            moves: await movesOf(context, db, request, report, records),
            fate: `${allOf(quoted(true))} stays, and ${allOf(quoted(false))} will be deleted.`,
            undo: whyFinal ? `This cannot be undone: ${whyFinal}.` : 'One undo takes all of it back.',
            cannotBeUndone: whyFinal !== undefined,
            button: whyFinal ? 'Merge for good' : 'Merge',
          }
        : undefined,
      questions: await questionsOf(
        context,
        db,
        request,
        report,
        zip(records, comparison.records).map(([record, { name }]) => ({ record, label: name.text })),
      ),
    };
  });
}

function whyNotUndone(
  { schema, rights }: ViewContext,
  model: Model,
  { report, undoObstacle }: MergeState,
): string | undefined {
  if (!schema.ownModels) return 'this app keeps no history';
  if (report.losesValues)
    return 'it deletes or moves secret or hidden values, or others that the history could not put back';
  if (!model.softDelete && !rights.canRestore(model))
    return `that would add ${lowered(model.pluralTitle)}, which you may not do`;
  return undoObstacle && `trying it gave “${undoObstacle.replace(/\.$/, '')}”`;
}
