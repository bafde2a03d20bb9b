// Runs an app's rules on the records that a transaction has changed, just before it commits. The rules are written for
// a form, so each record is shown to them as its form would post it: the changed fields, and all the links of each
// changed relation. What a form has already shown them (see validate.ts) is not shown again.

import { keyOf, optionalKeyOf, parseValidKey, type Row } from '../../model/fields/keys.js';
import { toFormText, toFormTexts } from '../../model/fields/form-texts.js';
import type { Input, Link, Model } from '../../model/schema/description.js';
import { linksAndChildLists } from '../../model/schema/relations.js';
import { readLabel } from '../../store/read/names.js';
import { chunkByLinkCount, readLinksOfEach } from '../../store/read/stored-links.js';
import { readRunnerFor } from '../../store/read/batches.js';
import { findRows } from '../../store/rows.js';
import type { Session } from '../../store/session.js';
import { isSoftDeleted } from '../../store/soft-deletes.js';
import { toReferencedKey } from '../../store/sql/links.js';
import type { WriteWork } from '../../store/write/commit.js';
import { Refusal, type Problem } from '../../store/write/edit.js';
import type { Step } from '../../store/write/journal.js';
import { lazyChunksOf, zip } from '../../util/collections.js';
import { IntList, TextSet } from '../../util/packed-collections.js';
import { emptyDraft, emptyLinkDraft, newRowDraft, type Draft } from '../drafts/draft.js';
import { runAppRules, type RuleSource } from './app-rules.js';

const MAX_PROBLEMS = 20;
const RECORDS_PER_READ = 500;

/** A field or a relation of a model. */
export type Member = Input | Link;

export class RulesBroken extends Refusal {}

/** Wraps the work of a transaction, so that it ends with `RulesBroken` if a changed record breaks a rule. */
export function withRuleCheck<T>(
  app: RuleSource,
  work: WriteWork<T>,
  validated: ReadonlySet<Member> = new Set(),
): WriteWork<T> {
  return async (writer) => {
    const { db, journal } = writer;
    const changed = db.schema.models
      .filter((model) => app.rulesFor(model).length > 0)
      .map((model) => new ChangedRecords(model, validated));
    const note = async (steps: Step[]): Promise<void> => {
      for (const records of changed) await records.note(db, steps);
    };
    // The last part is noted below, so that a broken rule stops the transaction before hooks and history see it.
    if (changed.length > 0) journal.listeners.push((steps, isLast) => (isLast ? undefined : note(steps)));
    const result = await work(writer);
    if (changed.length > 0) await note(journal.steps);

    const problems: Problem[] = [];
    for (const records of changed) {
      const { model } = records;
      for await (const [record, draft] of records.drafts(db)) {
        for (const { message } of await runAppRules(app.rulesFor(model), model, draft))
          problems.push({ at: {}, message: `${await readLabel(db, model, record)}: ${message}` });
        if (problems.length >= MAX_PROBLEMS) break;
      }
    }
    if (problems.length > 0) throw new RulesBroken(problems);
    return result;
  };
}

/** The records of one model that a transaction changed, and in which members. There may be a million. */
class ChangedRecords {
  private readonly keys = new TextSet();
  /** For each member, a 1 at the index (in `keys`) of each record in which it changed. */
  private readonly marks = new Map<Member, IntList>();
  private readonly inputs: Input[];
  private readonly links: Link[];

  constructor(
    readonly model: Model,
    validated: ReadonlySet<Member>,
  ) {
    this.inputs = model.inputs.filter((input) => !validated.has(input));
    const onForm = linksAndChildLists(model).filter(({ children }) => !children || children.areInline);
    this.links = onForm.filter((link) => !link.hidden && !validated.has(link));
  }

  async note(db: Session, steps: Step[]): Promise<void> {
    const { model } = this;
    for (const { before, after } of steps.filter((step) => step.model === model)) {
      if (!after || isSoftDeleted(model, after)) continue;
      for (const input of this.inputs)
        if (!before || toFormText(input, before) !== toFormText(input, after)) this.mark(after, input);
    }
    for (const link of this.links) {
      const { near } = link;
      const rows = steps
        .filter((step) => step.model === link.join.model)
        .map(({ before, after }) => after ?? before ?? {});
      const owners = rows.filter((row) => optionalKeyOf(near.fields, row)).map((row) => toReferencedKey(near, row));
      for (const record of await findRows(db, model, near.targetFields, owners, [])) this.mark(record, link);
    }
  }

  private mark(record: Row, member: Member): void {
    const marks = this.marks.get(member) ?? new IntList();
    marks.set(this.keys.add(keyOf(this.model.key, record)), 1);
    this.marks.set(member, marks);
  }

  async *drafts(db: Session): AsyncGenerator<[Row, Draft]> {
    const { model } = this;
    const links = this.links.filter((link) => this.marks.has(link));
    const isLive = (row: Row): boolean => !isSoftDeleted(model, row);
    for (const keys of lazyChunksOf(this.keys, RECORDS_PER_READ)) {
      const keyValues = keys.map((key) => parseValidKey(model.key, key));
      const records = (await findRows(db.unscoped, model, model.key, keyValues)).filter(isLive);
      for await (const group of chunkByLinkCount(readRunnerFor(db), links, records))
        yield* await this.draftsOf(db, group);
    }
  }

  private async draftsOf(db: Session, records: Row[]): Promise<Map<Row, Draft>> {
    const { model } = this;
    const hasChanged = (record: Row, member: Member): boolean =>
      this.marks.get(member)?.at(this.keys.add(keyOf(model.key, record))) === 1;
    const drafts = new Map<Row, Draft>();
    for (const record of records) {
      const changedInputs = model.inputs.filter((input) => hasChanged(record, input));
      drafts.set(record, { ...emptyDraft(), texts: toFormTexts(changedInputs, record) });
    }
    for (const link of this.links) {
      const owners = records.filter((record) => hasChanged(record, link));
      for (const [record, stored] of zip(owners, await readLinksOfEach(readRunnerFor(db), link, owners))) {
        const rows = stored.map(({ id, row }) => newRowDraft(id, toFormTexts(link.payload, row)));
        drafts.get(record)?.links.set(link, { ...emptyLinkDraft(), rows });
      }
    }
    return drafts;
  }
}
