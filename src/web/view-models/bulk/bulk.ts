import { counted, lowered, numeral } from '../../../model/schema/words.js';
import { chosenBy, toBeDeleted, type BulkAction, type BulkResult } from '../../../operations/bulk/actions.js';
import { LINKS } from '../../../operations/drafts/field-names.js';
import { planDelete } from '../../../store/read/delete-plan.js';
import { labelOf, nameRows, namingFields } from '../../../store/read/names.js';
import { toldApart } from '../../../store/read/namesakes.js';
import { findByKey, readRecords } from '../../../store/rows.js';
import { Session } from '../../../store/session.js';
import { asPerceived } from '../../../store/soft-deletes.js';
import { orderOf } from '../../../store/sql/order.js';
import { count } from '../../../store/sql/select.js';
import { conflictSummary, Refusal } from '../../../store/write/edit.js';
import type { Step } from '../../../store/write/journal.js';
import { mapInTurn } from '../../../util/collections.js';
import { ONE_RECORD } from '../../binding/bulk-form.js';
import { PostedForm } from '../../binding/posted-form.js';
import { nameCell, type Cell } from '../cells.js';
import type { ViewContext } from '../context.js';
import { consequencesOf, planWithLinks, type Consequences } from '../delete.js';
import type { FieldView, HiddenField } from '../form/field-view.js';
import { LineWriter, Mentions, type Line } from '../history/lines.js';
import { chooserFor, questionsFor, type Chooser } from './questions.js';
import { previewOf, titleOfTask } from './words.js';

export interface BulkViewModel {
  title: string;
  action: string;
  /** Where Cancel leads. */
  listHref: string;
  /** What the list's form said, to be said again. */
  carried: HiddenField[];
  /** "12 job posts" */
  count: string;
  examples: Cell[];
  more: string;
  /** Says how many of the selected records the person may not do this to. */
  leftOut: string;
  /** What an app's action asks for, or the value to set. */
  fields: FieldView[];
  /** What it would change, for the first few records. */
  changes: { record: string; lines: Line[] }[];
  /** Whether the confirming button destroys something. */
  isDestructive: boolean;
  chooser: Chooser | undefined;
  consequences: Consequences | undefined;
  /** Whether only their own links block the delete, and could go with them. */
  offersLinks: boolean;
  problems: string[];
  preview: { text: string; button: string | undefined } | undefined;
}

export interface BulkState {
  form: PostedForm;
  /** The query of the list. */
  query: PostedForm;
  result?: BulkResult;
  refusal?: Refusal;
}

const EXAMPLES = 10;
const MAX_PROBLEMS = 10;

export async function loadBulk(context: ViewContext, action: BulkAction, state: BulkState): Promise<BulkViewModel> {
  const { model, task } = action;
  const { form, query, result, refusal } = state;
  const listHref = await wayBack(context, action, state);
  return context.read(async (db) => {
    const choice = chosenBy(db, action);
    const { sight, selected, chosen } = choice;
    const total = await count(sight, model, chosen);
    const refused = db.viewer.policy.rows.has(model) ? (await count(sight, model, selected)) - total : 0;
    const slice = { offset: 0, limit: EXAMPLES };
    const first = await readRecords(sight, model, namingFields(model), { where: chosen, order: orderOf(model), slice });
    const names = await toldApart(sight, model, await nameRows(db, model, first));
    const where = toBeDeleted(choice, model);
    const effects = task.verb === 'delete' ? await planDelete(db, model, where, task.along) : [];
    const records = counted(total, model.title);
    const messages = [
      ...(refusal?.problems.map(({ message }) => message) ?? []),
      ...(refusal?.conflicts.map(conflictSummary) ?? []),
    ];

    const chooser = await chooserFor(db, task, state);
    const targets = chooser?.options.filter((option) => option.selected).map(({ label }) => label) ?? [];
    return {
      title: titleOfTask(task, records),
      action: context.urls.tool('Bulk', model, undefined, query.entries()),
      listHref,
      carried: [
        ...form
          .entries()
          .filter(([name]) => ['Action', 'Scope', 'Keys', LINKS].includes(name))
          .map(([name, value]) => ({ name, value })),
        { name: '_payload', value: 'shown' },
        ...(result ? [{ name: '_preview', value: result.fingerprint }] : []),
      ],
      count: records,
      examples: names.map((name) => (task.verb === 'restore' ? { text: name.label } : nameCell(context, model, name))),
      more: total > first.length ? `and ${numeral(total - first.length)} more` : '',
      leftOut:
        refused > 0
          ? `You may not do this to ${counted(refused, `other ${lowered(model.title)}`)} in your selection, which will be left alone.`
          : '',
      fields: await questionsFor(db, task, state),
      changes: await changesIn(db, result?.steps ?? []),
      isDestructive: task.verb === 'delete',
      chooser,
      consequences: task.verb === 'delete' ? await consequencesOf(context, db, effects) : undefined,
      offersLinks: (await planWithLinks(context, db, model, where, effects)) !== undefined,
      problems: [...new Set(messages)].slice(0, MAX_PROBLEMS),
      preview: result && previewOf(action, result, targets),
    };
  });
}

/** The record that the action was started on, while it is there, or else the list. */
export async function wayBack(
  context: ViewContext,
  { model, records }: BulkAction,
  { form, query }: BulkState,
): Promise<string> {
  const keys = Array.isArray(records) && form.one('Scope') === ONE_RECORD ? records : [];
  const [key] = keys.length > 0 ? (await context.read((db) => findByKey(db, model, model.key, keys, []))).keys() : [];
  return key === undefined ? context.urls.list(model, query.entries()) : context.urls.details(model, key);
}

async function changesIn(db: Session, steps: Step[]): Promise<BulkViewModel['changes']> {
  const mentions = new Mentions();
  const writer = new LineWriter(db.viewer, mentions);
  const shown = steps.filter(({ model }) => db.viewer.canRead(model) && model.key.length > 0).slice(0, EXAMPLES);
  const pending = await mapInTurn(shown, async ({ model, ...step }) => {
    const [before, after] = asPerceived(model, step.before, step.after);
    const label = await labelOf(db, model, before ?? after ?? {});
    const record = `${after ? (before ? 'Changes' : 'Adds') : 'Deletes'} the ${lowered(model.title)} “${label}”`;
    return { record, lines: after ? writer.valueLines(model, db.viewer.inputsOf(model), before, after) : [] };
  });
  await mentions.load(db);
  return pending.map(({ record, lines }) => ({
    record,
    lines: lines.map(({ title, text }) => ({ title, text: text() })),
  }));
}
