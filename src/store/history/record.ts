import { keyOf, optionalKeyOf, type Key, type Row } from '../../model/fields/keys.js';
import type { Model, Reference } from '../../model/schema/description.js';
import { isSubset } from '../../model/schema/joins.js';
import { isParty } from '../../model/schema/relations.js';
import { getOrCreate, groupBy } from '../../util/collections.js';
import { flatMapPaced, forEachPaced } from '../paced.js';
import { formatLabel } from '../read/names.js';
import { findRows } from '../rows.js';
import type { Session } from '../session.js';
import { toReferencedKey } from '../sql/links.js';
import type { Journal, Step } from '../write/journal.js';
import { changes, entries, ORDERS_PER_PART, toSavedKey, type Change, type Entry, type StoredStep } from './tables.js';
import { encodeRow, isRecordedField, isSameValue, isSameStoredValue, markChangedSecrets } from './row-json.js';

/** An entry that is being put together, before its steps are turned into JSON. */
type PendingEntry = Pick<Entry, 'model' | 'key' | 'label'> & { steps: StoredStep[] };

/** Writes a transaction's journal into the history, a part at a time. If no row changed, nothing is written. */
export class HistoryRecorder {
  changeId: number | undefined;
  private parts = 0;
  private position = 0;
  private isComplete = true;

  constructor(
    private readonly db: Session,
    private readonly who: string,
    private readonly journal: Journal,
  ) {}

  async add(steps: Step[], isLast: boolean): Promise<void> {
    const { db, journal } = this;
    const part = isLast && this.parts === 0 ? 0 : ++this.parts;
    const recordedSteps = steps.filter(({ model }) => isRecorded(model));
    const pending = await buildEntries(db, recordedSteps, part);
    this.isComplete &&= !steps.some(losesValues);

    const table = changes(db);
    if (this.changeId === undefined) {
      if (pending.length === 0) return;
      this.changeId = await table.insert({ at: new Date(), who: this.who, ...this.changeColumns });
    } else if (isLast) {
      await table.update(table.where({ id: this.changeId }), this.changeColumns);
    }
    const { changeId } = this;
    const { subject } = journal;
    // The record that the change is about comes first, since lists of changes show the entry at position 0.
    const rank = ({ model, key }: PendingEntry): number => (model !== subject?.model ? 2 : key === subject.key ? 0 : 1);
    pending.sort((a, b) => rank(a) - rank(b));
    const rows = await flatMapPaced(db, pending, ({ model, key, label, steps: stored }) => [
      { changeId, position: this.position++, model, key, label, steps: JSON.stringify(stored) },
    ]);
    await entries(db).insertAll(rows);
  }

  private get changeColumns(): Omit<Change, 'id' | 'at' | 'who'> {
    const { action, result, summary = null, undoes = null, submission = null } = this.journal;
    const savedKey = toSavedKey(action, result);
    return { summary, complete: this.isComplete, undoes, submission, savedKey };
  }
}

/** Hidden models stay out of the history. A hidden join is the exception, since pages still show its links. */
function isRecorded(model: Model): boolean {
  return model.key.length > 0 && (!model.hidden || model.join !== undefined);
}

/** Whether a step overwrites or deletes a value that the history does not keep, so that it cannot be undone. */
export function losesValues({ model, before, after }: Step): boolean {
  if (!before) return false;
  if (!isRecorded(model) || optionalKeyOf(model.key, before) === undefined) return true;
  return model.fields.some((field) => {
    const isLost = after
      ? !isSameValue(field, before, after) && field.generatedBy !== 'updatedAt'
      : field.generatedBy !== undefined ||
        !!field.actual?.isReadDenied ||
        before[field.name] !== (field.defaultValue ?? null);
    return !isRecordedField(model, field) && isLost;
  });
}

/** An entry for each record that changed, and for each end of a link that did. */
async function buildEntries(db: Session, steps: Step[], part: number): Promise<PendingEntry[]> {
  const pending = new Map<string, PendingEntry>();
  const entryOf = ({ name }: Model, key: Key): PendingEntry =>
    getOrCreate(pending, `${name} ${key}`, () => ({ model: name, key, label: null, steps: [] }));
  const endKeyOf = await readEndKeys(db, steps);
  await forEachPaced(db, steps, (step, index) => {
    const order = part * ORDERS_PER_PART + index;
    const { model, before, after } = step;
    const stored = toStoredStep(step, order);
    if (!stored) return;
    const [, name, key, encodedBefore, encodedAfter] = stored;
    let isLinked = false;
    for (const party of model.join?.parties ?? []) {
      const from = before && endKeyOf(party, before);
      const to = after && endKeyOf(party, after);
      for (const end of from === to || !before ? [to] : [from, to]) {
        if (end === undefined) continue;
        entryOf(party.target, end).steps.push([order, name, key, encodedBefore, encodedAfter, party.name]);
        isLinked = true;
      }
    }
    // A link is listed under the records at its ends. It gets an entry of its own only if it has links itself.
    if (isLinked && model.links.length === 0) return;
    const entry = entryOf(model, key);
    entry.steps.push(stored);
    if (before && !after) entry.label = formatLabel(model, before);
  });
  return [...pending.values()];
}

/** A step as the history stores it. For an update, that is the changed fields and those that identify the row. */
function toStoredStep({ model, key, before, after, isUnchangedRow }: Step, order: number): StoredStep | undefined {
  let fields = model.fields.filter((field) => isRecordedField(model, field));
  const marks = before && after ? markChangedSecrets(model, before, after) : {};
  if (before && after) {
    const changed = fields.filter((field) => !isSameStoredValue(field, before, after));
    if (changed.length + Object.keys(marks).length === 0 && !isUnchangedRow) return undefined;
    const references = model.references.filter(
      (reference) => isParty(reference) || reference.fields.some((field) => changed.includes(field)),
    );
    const wanted = [...model.key, ...changed, ...references.flatMap((reference) => reference.fields)];
    fields = fields.filter((field) => wanted.includes(field));
  }
  const encodedAfter = after ? Object.assign(encodeRow(fields, after), marks) : null;
  return [order, model.name, key, before ? encodeRow(fields, before) : null, encodedAfter];
}

/** Returns a lookup of the key of the record at an end of a link. A join that points at other columns takes a query. */
async function readEndKeys(db: Session, steps: Step[]): Promise<(party: Reference, row: Row) => Key | undefined> {
  const byModel = groupBy(steps, ({ model }) => model);
  const rowsOf = (model: Model): Row[] =>
    (byModel.get(model) ?? []).flatMap(({ before, after }) => [before, after].filter((row) => row !== undefined));
  const lookedUp = new Map<Reference, Map<Key | undefined, Row>>();
  for (const party of [...byModel.keys()].flatMap(({ join }) => join?.parties ?? [])) {
    const { model, fields, target, targetFields } = party;
    if (isSubset(target.key, targetFields)) continue;
    const pointers = rowsOf(model)
      .filter((row) => optionalKeyOf(fields, row))
      .map((row) => toReferencedKey(party, row));
    const records = [...rowsOf(target), ...(await findRows(db, target, targetFields, pointers, target.key))];
    lookedUp.set(party, new Map(records.map((record) => [optionalKeyOf(targetFields, record), record])));
  }
  return (party, row) => {
    const pointer = optionalKeyOf(party.fields, row);
    const record = lookedUp.has(party) ? lookedUp.get(party)?.get(pointer) : toReferencedKey(party, row);
    return pointer !== undefined && record && isRecorded(party.target) ? keyOf(party.target.key, record) : undefined;
  };
}
