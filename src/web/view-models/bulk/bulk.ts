// The page for an action on many records: it asks for the action's inputs, shows a preview and takes the confirmation.

import { formatCount, lowerFirst } from '../../../model/schema/words.js';
import { selectRecords, deleteCondition, type BulkAction, type BulkResult } from '../../../operations/bulk/run-task.js';
import { DELETE_LINKS } from '../../../operations/drafts/field-names.js';
import { planDelete } from '../../../store/read/delete-plan.js';
import { readLabel, nameRows, namingFields } from '../../../store/read/names.js';
import { disambiguate } from '../../../store/read/disambiguate.js';
import { findByKey, readRecords } from '../../../store/rows.js';
import { Session } from '../../../store/session.js';
import { toLiveStates } from '../../../store/soft-deletes.js';
import { sortTermsFor } from '../../../store/sql/order.js';
import { countRows } from '../../../store/sql/select.js';
import { describeConflict, type Refusal } from '../../../store/write/edit.js';
import type { Step } from '../../../store/write/journal.js';
import { mapSeries } from '../../../util/collections.js';
import { ONE_RECORD } from '../../binding/bulk-form.js';
import type { PostedForm } from '../../binding/posted-form.js';
import { andMore, nameCell, toHiddenFields, type Cell, type HiddenField } from '../cells.js';
import type { ViewContext } from '../context.js';
import { DeletePreview, type Consequences } from '../delete.js';
import type { FieldView } from '../form/field-view.js';
import { finishLine, HistoryLineBuilder, type HistoryLine } from '../history/events.js';
import { loadTargetPicker, loadTaskFields, type TargetPicker } from './fields.js';
import { describePreview, formatTaskTitle, type BulkPreview } from './messages.js';

export interface BulkViewModel {
  title: string;
  action: string;
  /** Where Cancel leads. */
  listHref: string;
  /** The action and the selection from the list's form, which every post of this page repeats. */
  carried: HiddenField[];
  /** "12 job posts" */
  count: string;
  examples: Cell[];
  more: string;
  /** A sentence about the selected records that the person's policy excludes from the action, or ''. */
  leftOut: string;
  /** The inputs of an app's action, or the field whose value is being set. */
  fields: FieldView[];
  /** What the action would change, for the first few records. */
  changes: { record: string; lines: HistoryLine[] }[];
  /** Whether the confirming button destroys something. */
  isDestructive: boolean;
  chooser: TargetPicker | undefined;
  consequences: Consequences | undefined;
  /** Whether only the records' own links block a delete, so that the page offers to remove the links too. */
  offersLinks: boolean;
  problems: string[];
  preview: BulkPreview | undefined;
}

export interface BulkState {
  form: PostedForm;
  /** The query string of the list that the action was started from. */
  query: PostedForm;
  result?: BulkResult;
  refusal?: Refusal;
}

const MAX_EXAMPLES = 10;
const MAX_PROBLEMS = 10;

export async function loadBulk(context: ViewContext, action: BulkAction, state: BulkState): Promise<BulkViewModel> {
  const { model, task } = action;
  const { form, query, result, refusal } = state;
  const listHref = await loadReturnUrl(context, action, state);
  return context.read(async (db) => {
    const selection = selectRecords(db, action);
    // `selected` is all that the person picked; `permitted` is what their policy allows the action on.
    const { session, selected, chosen: permitted } = selection;
    const total = await countRows(session, model, permitted);
    const excluded = db.viewer.policy.rows.has(model) ? (await countRows(session, model, selected)) - total : 0;
    const firstFew = { where: permitted, order: sortTermsFor(model), slice: { offset: 0, limit: MAX_EXAMPLES } };
    const examples = await readRecords(session, model, namingFields(model), firstFew);
    const names = await disambiguate(session, model, await nameRows(db, model, examples));
    const where = deleteCondition(selection, model);
    const effects = task.verb === 'delete' ? await planDelete(db, model, where, task.along) : [];
    const deletion = new DeletePreview(context, db);
    const records = formatCount(total, model.title);
    const { problems = [], conflicts = [] } = refusal ?? {};
    const messages = [...problems.map(({ message }) => message), ...conflicts.map(describeConflict)];

    const chooser = await loadTargetPicker(db, task, state);
    const targetLabels = chooser?.options.filter((option) => option.selected).map(({ label }) => label) ?? [];
    const repeated = form.entries().filter(([name]) => ['Action', 'Scope', 'Keys', DELETE_LINKS].includes(name));
    const others = formatCount(excluded, `other ${lowerFirst(model.title)}`);
    return {
      title: formatTaskTitle(task, records),
      action: context.urls.tool('Bulk', model, undefined, query.entries()),
      listHref,
      carried: toHiddenFields([...repeated, ['_payload', 'shown'], ['_preview', result?.fingerprint]]),
      count: records,
      examples: names.map((name) => (task.verb === 'restore' ? { text: name.label } : nameCell(context, model, name))),
      more: andMore(total - examples.length),
      leftOut: excluded > 0 ? `You may not do this to ${others} in your selection, which will be left alone.` : '',
      fields: await loadTaskFields(db, task, state),
      changes: await describeChanges(db, result?.steps ?? []),
      isDestructive: task.verb === 'delete',
      chooser,
      consequences: task.verb === 'delete' ? await deletion.loadConsequences(effects) : undefined,
      offersLinks: (await deletion.planWithLinks(model, where, effects)) !== undefined,
      problems: [...new Set(messages)].slice(0, MAX_PROBLEMS),
      preview: result && describePreview(action, result, targetLabels),
    };
  });
}

/** Where to go afterwards: the details page that the action was started from, if its record exists, or the list. */
export async function loadReturnUrl(context: ViewContext, action: BulkAction, state: BulkState): Promise<string> {
  const { model, records } = action;
  const keys = Array.isArray(records) && state.form.one('Scope') === ONE_RECORD ? records : [];
  const [key] = keys.length > 0 ? (await context.read((db) => findByKey(db, model, model.key, keys, []))).keys() : [];
  return key === undefined ? context.urls.list(model, state.query.entries()) : context.urls.details(model, key);
}

async function describeChanges(db: Session, steps: Step[]): Promise<BulkViewModel['changes']> {
  const lineBuilder = new HistoryLineBuilder(db.viewer);
  const shown = steps.filter(({ model }) => db.viewer.canRead(model) && model.key.length > 0).slice(0, MAX_EXAMPLES);
  const pending = await mapSeries(shown, async ({ model, ...step }) => {
    const [before, after] = toLiveStates(model, step.before, step.after);
    const label = await readLabel(db, model, before ?? after ?? {});
    const record = `${after ? (before ? 'Changes' : 'Adds') : 'Deletes'} the ${lowerFirst(model.title)} “${label}”`;
    return { record, lines: after ? lineBuilder.valueLines(model, db.viewer.inputsOf(model), before, after) : [] };
  });
  await lineBuilder.names.load(db);
  return pending.map(({ record, lines }) => ({ record, lines: lines.map(finishLine) }));
}
