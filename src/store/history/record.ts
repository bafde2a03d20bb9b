import { keyOf, optionalKeyOf, type Key, type Row } from '../../model/fields/keys.js';
import type { Model, Reference } from '../../model/schema/description.js';
import { isSubset } from '../../model/schema/joins.js';
import { isParty } from '../../model/schema/relations.js';
import { groupBy } from '../../util/collections.js';
import { flatMapPaced, forEachPaced } from '../paced.js';
import { plainLabel } from '../read/names.js';
import { findRows } from '../rows.js';
import type { Session } from '../session.js';
import { pointedAt } from '../sql/links.js';
import type { Journal, Step } from '../write/journal.js';
import { changes, entries, ORDERS_PER_PART, toSavedKey, type Change, type Entry, type KeptStep } from './tables.js';
import { encodeRow, isKept, isSame, isUnchanged, newSecretMarks } from './values.js';

type Draft = Pick<Entry, 'model' | 'key' | 'label'> & { steps: KeptStep[] };

/** Writes what a transaction does into the history, a part at a time. Nothing is written for no change. */
export class Recording {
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
    const drafts = await draftEntries(
      db,
      steps.filter(({ model }) => isRecorded(model)),
      part,
    );
    this.isComplete &&= !steps.some(losesValues);

    const table = changes(db);
    if (this.changeId === undefined) {
      if (drafts.length === 0) return;
      this.changeId = await table.add({ at: new Date(), who: this.who, ...this.facts });
    } else if (isLast) {
      await table.update(table.is({ id: this.changeId }), this.facts);
    }
    const { changeId } = this;
    const { subject } = journal;
    const rank = ({ model, key }: Draft): number => (model !== subject?.model ? 2 : key === subject.key ? 0 : 1);
    drafts.sort((a, b) => rank(a) - rank(b));
    await entries(db).addAll(
      await flatMapPaced(db, drafts, ({ model, key, label, steps: kept }) => [
        { changeId, position: this.position++, model, key, label, steps: JSON.stringify(kept) },
      ]),
    );
  }

  private get facts(): Omit<Change, 'id' | 'at' | 'who'> {
    const { action, result, summary = null, undoes = null, submission = null } = this.journal;
    const savedKey = toSavedKey(action, result);
    return { summary, complete: this.isComplete, undoes, submission, savedKey };
  }
}

/** The links of a hidden join are shown, and so they are recorded. */
function isRecorded(model: Model): boolean {
  return model.key.length > 0 && (!model.hidden || model.join !== undefined);
}

export function losesValues({ model, before, after }: Step): boolean {
  if (!before) return false;
  if (!isRecorded(model) || optionalKeyOf(model.key, before) === undefined) return true;
  return model.fields.some((field) => {
    const isLost = after
      ? !isSame(field, before, after) && field.generatedBy !== 'updatedAt'
      : field.generatedBy !== undefined ||
        !!field.actual?.isWithheld ||
        before[field.name] !== (field.defaultValue ?? null);
    return !isKept(model, field) && isLost;
  });
}

/** An entry for each record that changed, and for each end of a link that did. */
async function draftEntries(db: Session, steps: Step[], part: number): Promise<Draft[]> {
  const drafts = new Map<string, Draft>();
  const entryOf = ({ name }: Model, key: Key): Draft => {
    const id = `${name} ${key}`;
    let draft = drafts.get(id);
    if (!draft) drafts.set(id, (draft = { model: name, key, label: null, steps: [] }));
    return draft;
  };
  const ends = await keysOfEnds(db, steps);
  await forEachPaced(db, steps, (step, index) => {
    const order = part * ORDERS_PER_PART + index;
    const { model, before, after } = step;
    const kept = keptStep(step, order);
    if (!kept) return;
    const [, name, key, was, is] = kept;
    let isLinked = false;
    for (const party of model.join?.parties ?? []) {
      const from = before && ends(party, before);
      const to = after && ends(party, after);
      for (const end of from === to || !before ? [to] : [from, to]) {
        if (end !== undefined) entryOf(party.target, end).steps.push([order, name, key, was, is, party.name]);
        isLinked ||= end !== undefined;
      }
    }
    // A link can be an end of other links, and then has an entry of its own as well.
    if (isLinked && model.links.length === 0) return;
    const entry = entryOf(model, key);
    entry.steps.push(kept);
    if (before && !after) entry.label = plainLabel(model, before);
  });
  return [...drafts.values()];
}

function keptStep({ model, key, before, after, isMention }: Step, order: number): KeptStep | undefined {
  let fields = model.fields.filter((field) => isKept(model, field));
  const marks = before && after ? newSecretMarks(model, before, after) : {};
  if (before && after) {
    const changed = fields.filter((field) => !isUnchanged(field, before, after));
    if (changed.length + Object.keys(marks).length === 0 && !isMention) return undefined;
    const references = model.references.filter(
      (reference) => isParty(reference) || reference.fields.some((field) => changed.includes(field)),
    );
    const wanted = [...model.key, ...changed, ...references.flatMap((reference) => reference.fields)];
    fields = fields.filter((field) => wanted.includes(field));
  }
  return [
    order,
    model.name,
    key,
    before ? encodeRow(fields, before) : null,
    after ? Object.assign(encodeRow(fields, after), marks) : null,
  ];
}

/** A join may point at a column that is not its end's key. Only then does finding the key take a query. */
async function keysOfEnds(db: Session, steps: Step[]): Promise<(party: Reference, row: Row) => Key | undefined> {
  const byModel = groupBy(steps, ({ model }) => model);
  const rowsOf = (model: Model): Row[] =>
    (byModel.get(model) ?? []).flatMap(({ before, after }) => [before, after].filter((row) => row !== undefined));
  const lookedUp = new Map<Reference, Map<Key | undefined, Row>>();
  for (const party of [...byModel.keys()].flatMap(({ join }) => join?.parties ?? [])) {
    const { model, fields, target, targetFields } = party;
    if (isSubset(target.key, targetFields)) continue;
    const pointers = rowsOf(model)
      .filter((row) => optionalKeyOf(fields, row))
      .map((row) => pointedAt(party, row));
    const records = [...rowsOf(target), ...(await findRows(db, target, targetFields, pointers, target.key))];
    lookedUp.set(party, new Map(records.map((record) => [optionalKeyOf(targetFields, record), record])));
  }
  return (party, row) => {
    const pointer = optionalKeyOf(party.fields, row);
    const record = lookedUp.has(party) ? lookedUp.get(party)?.get(pointer) : pointedAt(party, row);
    return pointer !== undefined && record && isRecorded(party.target) ? keyOf(party.target.key, record) : undefined;
  };
}
