// Does one thing to many records of a list at once, within the transaction that ../bulk.ts has opened.

import { createHash } from 'node:crypto';
import { and, Sql, TRUE } from '../../database/dialects/sql.js';
import { keyOf, type Row } from '../../model/fields/keys.js';
import type { Action } from '../../model/policies/resolved-policy.js';
import type { Model, Reference } from '../../model/schema/description.js';
import { counted, lowered } from '../../model/schema/words.js';
import { encodeRow } from '../../store/history/values.js';
import { flatMapPaced } from '../../store/paced.js';
import { planDelete, cascadeCounts } from '../../store/read/delete-plan.js';
import { meetsCriteria, sightFor, type Criteria } from '../../store/read/records.js';
import { readerOf, walk } from '../../store/read/walk.js';
import { Session } from '../../store/session.js';
import { isDeleted, revival } from '../../store/soft-deletes.js';
import { satisfies } from '../../store/sql/conditions.js';
import { among, inQuery } from '../../store/sql/fragments.js';
import { keyOrder } from '../../store/sql/order.js';
import { inSight, subquery } from '../../store/sql/scope.js';
import { countUpTo } from '../../store/sql/select.js';
import { changedFields, changesAnything, type Step } from '../../store/write/journal.js';
import { withMirroredRows, withMirroredWrites } from '../../store/write/mirrors.js';
import { saveLinks } from '../../store/write/save-many.js';
import { Writer } from '../../store/write/writer.js';
import { linkChanges, type Linking } from './linking.js';
import { runAppAction, type Running } from './running.js';
import { setValue, tooManyChanges, type ValueSetting } from './setting.js';

export interface BulkAction {
  model: Model;
  /** The ticked records, or all that meet the list's criteria. */
  records: Row[] | Criteria;
  task: Task;
}

export type Task =
  | Linking
  | Running
  | ValueSetting
  | { verb: 'restore' }
  /** `along` has the foreign keys of the links that are to go too, although they would block it. */
  | { verb: 'delete'; along: Reference[] };

export interface BulkResult {
  /** How many links were added, changed or removed, or else how many records it was done to. */
  count: number;
  /** Pairs or records that were as asked already. */
  leftAlone: number;
  /** What an app's action wrote, or the setting of a value. */
  steps: Step[];
  /** Differs between two runs unless they are about the same records. */
  fingerprint: string;
}

/** It is one transaction and one entry in the history, and both are held in memory. */
const MAX_CHANGES = 100_000;

export interface Choice {
  /** The session in which the two conditions find their records. */
  sight: Session;
  selected: Sql;
  /** Those of them that the person's policy lets them do this to. */
  chosen: Sql;
}

export function rightFor(task: Task): Action {
  if (task.verb === 'run') return task.action.needs;
  return task.verb === 'delete' || task.verb === 'restore' ? 'delete' : 'edit';
}

export function chosenBy(db: Session, { model, records, task }: BulkAction): Choice {
  const deleted = task.verb === 'restore';
  const picked = Array.isArray(records) ? among(model.key, records) : meetsCriteria(db, model, records);
  const selected = and([picked, deleted ? isDeleted(model) : TRUE]);
  return {
    sight: sightFor(db, model, { deleted }),
    selected,
    chosen: and([selected, satisfies(db, db.viewer.narrowingFor(model, rightFor(task)))]),
  };
}

/** The chosen records, as a condition that finds no others in a session that sees every row. */
export function toBeDeleted({ sight, chosen }: Choice, model: Model): Sql {
  return inSight(sight, model) !== TRUE ? inQuery(model.key, subquery(sight, model, model.key, chosen)) : chosen;
}

export async function runBulkAction(writer: Writer, action: BulkAction, isPreview: boolean): Promise<BulkResult> {
  const { db, journal } = writer;
  const { model, task } = action;
  const choice = chosenBy(db, action);
  const { sight, chosen: where } = choice;
  const limit = Math.floor(MAX_CHANGES / Math.max('link' in task ? task.targets.length : 1, 1));
  if ((await countUpTo(sight, model, where, limit + 1)) > limit) throw tooManyChanges(MAX_CHANGES);
  const fields = 'link' in task ? task.link.near.targetFields : model.fields;
  const order = task.verb === 'run' ? keyOrder(model) : undefined;
  const records: Row[] = [];
  for await (const some of walk(readerOf(sight), model, fields, () => where, order)) records.push(...some);
  const keys = (await flatMapPaced(db, records, (record) => [keyOf(model.key, record)])).sort();
  journal.subject = { model: model.name };
  const many = counted(records.length, model.title);
  const done = (summary: string, asked: unknown[], result?: Partial<BulkResult>): BulkResult => {
    journal.summary = summary;
    const fingerprint = createHash('sha256')
      .update(JSON.stringify([keys, ...asked]))
      .digest('base64url');
    return { count: records.length, leftAlone: 0, steps: [], ...result, fingerprint };
  };

  switch (task.verb) {
    case 'delete': {
      const toll = cascadeCounts(await planDelete(db, model, toBeDeleted(choice, model), task.along));
      await writer.delete(model, await withMirroredRows(db, model, records), {}, task.along);
      return done(`deleted ${many}`, [toll]);
    }
    case 'restore': {
      const writes = records.map((before) => ({ before, values: revival(model), at: {} }));
      await writer.write(model, await withMirroredWrites(db, model, writes));
      return done(`restored ${many}`, []);
    }
    case 'run': {
      const stepsSoFar = watchingSteps(writer);
      if (records.length > 0) await runAppAction(writer, model, task, records, isPreview);
      journal.action = `${model.name}.${task.action.name}`;
      const steps = await stepsSoFar();
      return done(`ran “${task.action.title}” on ${many}`, [journal.action, task.texts, await startsOf(db, steps)], {
        steps,
      });
    }
    case 'set': {
      const stepsSoFar = watchingSteps(writer);
      const { changed: count, leftAlone } = await setValue(writer, model, task, records, MAX_CHANGES);
      const steps = await stepsSoFar();
      const summary = `set the ${lowered(task.input.title)} of ${counted(count, task.of ? 'link' : model.title)}`;
      return done(summary, [task.name, task.text, await startsOf(db, steps)], { count, leftAlone, steps });
    }
    default: {
      const { link, targets, texts, verb } = task;
      const { changes, asAsked } = await linkChanges(db, task, records);
      const { added, removed } = await saveLinks(writer, link, changes);
      const count = added + removed;
      const summary = `${verb === 'link' ? 'added' : 'removed'} ${counted(count, 'link')} between ${lowered(model.pluralTitle)} and ${lowered(link.title)}`;
      return done(summary, [targets, texts], {
        count,
        leftAlone: asAsked,
      });
    }
  }
}

/** The journal forgets each part that ends, but a preview tells of them all. */
function watchingSteps({ db, journal }: Writer): () => Promise<Step[]> {
  const parts: Step[][] = [];
  journal.listeners.push((steps) => void parts.push(steps));
  return () => flatMapPaced(db, [...parts, journal.steps].flat(), (step) => (changesAnything(step) ? [step] : []));
}

/** What some steps start from. What they set may be the time, and differ in each run. */
async function startsOf(db: Session, steps: Step[]): Promise<string[]> {
  const starts = await flatMapPaced(db, steps, (step) => [
    JSON.stringify([step.model.name, step.before && [step.key, encodeRow(changedFields(step), step.before)]]),
  ]);
  return starts.sort();
}
