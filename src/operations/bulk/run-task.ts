// Does one thing to many records of a list at once, within the transaction that ../bulk.ts has opened.

import { and, Sql, TRUE } from '../../database/dialects/sql.js';
import { keyOf, type Row } from '../../model/fields/keys.js';
import type { Action } from '../../model/policies/resolved-policy.js';
import type { Model, Reference } from '../../model/schema/description.js';
import { formatCount, lowerFirst } from '../../model/schema/words.js';
import { encodeRow } from '../../store/history/row-json.js';
import { flatMapPaced } from '../../store/paced.js';
import { planDelete, cascadeCounts } from '../../store/read/delete-plan.js';
import { criteriaToSql, sessionForCriteria, type ListCriteria } from '../../store/read/records.js';
import { readRunnerFor, readInBatches } from '../../store/read/batches.js';
import type { Session } from '../../store/session.js';
import { whereSoftDeleted, undeleteValues } from '../../store/soft-deletes.js';
import { conditionToSql } from '../../store/sql/conditions.js';
import { whereKeyIn, whereInSubquery } from '../../store/sql/fragments.js';
import { keySortTerms } from '../../store/sql/order.js';
import { whereVisible, scopedSubquery } from '../../store/sql/scope.js';
import { countUpTo } from '../../store/sql/select.js';
import { changedFields, changesAnything, type Step } from '../../store/write/journal.js';
import { withMirroredRows, withMirroredWrites } from '../../store/write/symmetric-links.js';
import { saveLinks } from '../../store/write/save-many.js';
import type { Writer } from '../../store/write/writer.js';
import { digestOf } from '../../util/digest.js';
import { linkChanges, type LinkTask } from './link-records.js';
import { runAppAction, type AppActionTask } from './run-app-action.js';
import { MAX_CHANGES, setValue, tooManyChanges, type SetValueTask } from './set-value.js';

export interface BulkAction {
  model: Model;
  /** The ticked records, or all that meet the list's criteria. */
  records: Row[] | ListCriteria;
  task: BulkTask;
}

export type BulkTask =
  | LinkTask
  | AppActionTask
  | SetValueTask
  | { verb: 'restore' }
  /** `along` has the foreign keys of the links that would block the delete, and are to be deleted too. */
  | { verb: 'delete'; along: Reference[] };

export interface BulkResult {
  /** How many links were added, changed or removed, or else how many records the task was done to. */
  count: number;
  /** How many links or records needed no change. */
  leftAlone: number;
  /** The rows that were written, for an app's action and for setting a value. */
  steps: Step[];
  /** A hash of the records and of what is done to them, by which a confirmation is matched to its preview. */
  fingerprint: string;
}

/** The records of a bulk action, as SQL conditions. */
export interface BulkSelection {
  /** The session to run the conditions in. For a restore, it shows soft-deleted records. */
  session: Session;
  selected: Sql;
  /** The selected records that the person's policy allows the task on. */
  chosen: Sql;
}

export function rightFor(task: BulkTask): Action {
  if (task.verb === 'run') return task.action.needs;
  return task.verb === 'delete' || task.verb === 'restore' ? 'delete' : 'edit';
}

export function selectRecords(db: Session, { model, records, task }: BulkAction): BulkSelection {
  const deleted = task.verb === 'restore';
  const picked = Array.isArray(records) ? whereKeyIn(model.key, records) : criteriaToSql(db, model, records);
  const selected = and([picked, deleted ? whereSoftDeleted(model) : TRUE]);
  const chosen = and([selected, conditionToSql(db, db.viewer.extraConditionFor(model, rightFor(task)))]);
  return { session: sessionForCriteria(db, model, { deleted }), selected, chosen };
}

/** The chosen records, as a condition that includes the person's policy. A delete plan runs it unscoped. */
export function deleteCondition({ session, chosen }: BulkSelection, model: Model): Sql {
  return whereVisible(session, model) !== TRUE
    ? whereInSubquery(model.key, scopedSubquery(session, model, model.key, chosen))
    : chosen;
}

export async function runBulkAction(writer: Writer, action: BulkAction, isPreview: boolean): Promise<BulkResult> {
  const { db, journal } = writer;
  const { model, task } = action;
  const selection = selectRecords(db, action);
  const { session, chosen: where } = selection;
  const limit = Math.floor(MAX_CHANGES / Math.max('link' in task ? task.targets.length : 1, 1));
  if ((await countUpTo(session, model, where, limit + 1)) > limit) throw tooManyChanges();
  const fields = 'link' in task ? task.link.near.targetFields : model.fields;
  const order = task.verb === 'run' ? keySortTerms(model) : undefined;
  const records: Row[] = [];
  for await (const batch of readInBatches(readRunnerFor(session), model, fields, () => where, order))
    records.push(...batch);
  const keys = (await flatMapPaced(db, records, (record) => [keyOf(model.key, record)])).sort();
  journal.subject = { model: model.name };
  const recordCount = formatCount(records.length, model.title);
  const finish = (summary: string, fingerprinted: unknown[], result?: Partial<BulkResult>): BulkResult => {
    journal.summary = summary;
    const fingerprint = digestOf([keys, ...fingerprinted]);
    return { count: records.length, leftAlone: 0, steps: [], ...result, fingerprint };
  };

  switch (task.verb) {
    case 'delete': {
      const counts = cascadeCounts(await planDelete(db, model, deleteCondition(selection, model), task.along));
      await writer.delete(model, await withMirroredRows(db, model, records), {}, task.along);
      return finish(`deleted ${recordCount}`, [counts]);
    }
    case 'restore': {
      const writes = records.map((before) => ({ before, values: undeleteValues(model), at: {} }));
      await writer.write(model, await withMirroredWrites(db, model, writes));
      return finish(`restored ${recordCount}`, []);
    }
    case 'run': {
      const stepsSoFar = collectSteps(writer);
      if (records.length > 0) await runAppAction(writer, model, task, records, isPreview);
      journal.action = `${model.name}.${task.action.name}`;
      const steps = await stepsSoFar();
      const fingerprinted = [journal.action, task.texts, await startingValues(db, steps)];
      return finish(`ran “${task.action.title}” on ${recordCount}`, fingerprinted, { steps });
    }
    case 'set': {
      const stepsSoFar = collectSteps(writer);
      const { changed: count, leftAlone } = await setValue(writer, model, task, records);
      const steps = await stepsSoFar();
      const summary = `set the ${lowerFirst(task.input.title)} of ${formatCount(count, task.of ? 'link' : model.title)}`;
      return finish(summary, [task.name, task.text, await startingValues(db, steps)], { count, leftAlone, steps });
    }
    default: {
      const { link, targets, texts, verb } = task;
      const { changes, leftAlone } = await linkChanges(db, task, records);
      const { added, removed } = await saveLinks(writer, link, changes);
      const count = added + removed;
      const summary = `${verb === 'link' ? 'added' : 'removed'} ${formatCount(count, 'link')} between ${lowerFirst(model.pluralTitle)} and ${lowerFirst(link.title)}`;
      return finish(summary, [targets, texts], { count, leftAlone });
    }
  }
}

/** Keeps the steps that the journal would forget at the end of each part, since a preview lists them all. */
function collectSteps({ db, journal }: Writer): () => Promise<Step[]> {
  const parts: Step[][] = [];
  journal.listeners.push((steps) => void parts.push(steps));
  return () => flatMapPaced(db, [...parts, journal.steps].flat(), (step) => (changesAnything(step) ? [step] : []));
}

/** The steps' old values, for the fingerprint. The new values may hold the current time, and so always differ. */
async function startingValues(db: Session, steps: Step[]): Promise<string[]> {
  const starts = await flatMapPaced(db, steps, (step) => [
    JSON.stringify([step.model.name, step.before && [step.key, encodeRow(changedFields(step), step.before)]]),
  ]);
  return starts.sort();
}
