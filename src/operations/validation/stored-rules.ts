// Runs an app's rules on the records that a transaction has changed, just before it commits. The rules are written for
// a form, so each record is shown to them as its form would post it. A rule counts only if it reads something that
// changed, so an old value that breaks a newer rule does not block changes to the rest of the record.

import type { ContextRunner } from 'express-validator';
import { keyOf, optionalKeyOf, parseValidKey, type Row } from '../../model/fields/keys.js';
import { toFormText, toFormTexts } from '../../model/fields/form-texts.js';
import type { Link, Model } from '../../model/schema/description.js';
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
import type { Journal, Step } from '../../store/write/journal.js';
import { getOrCreate, lazyChunksOf, zip } from '../../util/collections.js';
import { IntList, TextSet } from '../../util/packed-collections.js';
import { emptyDraft, emptyLinkDraft, newRowDraft, type Draft } from '../drafts/draft.js';
import { runAppRules, type Member, type StoredChange } from './app-rules.js';

const MAX_PROBLEMS = 20;
const RECORDS_PER_READ = 500;

export class RulesBroken extends Refusal {}

/** Wraps the work of a transaction, so that it ends with `RulesBroken` if a changed record breaks a rule. */
export function withRuleCheck<T>(app: { rulesFor(model: Model): ContextRunner[] }, work: WriteWork<T>): WriteWork<T> {
  return async (writer) => {
    const { db, journal } = writer;
    const models = db.schema.models.filter((model) => app.rulesFor(model).length > 0);
    if (models.length === 0) return work(writer);
    const changed = models.map((model) => new ChangedRecords(db, journal, model));
    const note = async (steps: Step[]): Promise<void> => {
      for (const records of changed) await records.note(steps);
    };
    // The last part is noted below, so that a broken rule stops the transaction before hooks and history see it.
    journal.listeners.push((steps, isLast) => (isLast ? undefined : note(steps)));
    const result = await work(writer);
    await note(journal.steps);

    const problems: Problem[] = [];
    for (const records of changed)
      for await (const message of records.check(app.rulesFor(records.model)))
        if (problems.push({ at: {}, message }) >= MAX_PROBLEMS) break;
    if (problems.length > 0) throw new RulesBroken(problems);
    return result;
  };
}

/** The records of one model that a transaction changed, and in which members. There may be a million. */
class ChangedRecords {
  private readonly keys = new TextSet();
  /** For each member, a 1 at the index (in `keys`) of each record in which it changed. */
  private readonly marks = new Map<Member, IntList>();
  private readonly linksOnForm: Link[];

  constructor(
    private readonly db: Session,
    private readonly journal: Journal,
    readonly model: Model,
  ) {
    this.linksOnForm = linksAndChildLists(model).filter((link) => !link.hidden && link.children?.areInline !== false);
  }

  async note(steps: Step[]): Promise<void> {
    const { db, model } = this;
    const { validated, subject } = this.journal;
    const inputs = model.inputs.filter((input) => !validated.has(input));
    for (const { before, after } of steps.filter((step) => step.model === model)) {
      if (!after || isSoftDeleted(model, after)) continue;
      for (const input of inputs)
        if (!before || toFormText(input, before) !== toFormText(input, after)) this.mark(after, input);
    }
    for (const link of this.linksOnForm) {
      const { near, join } = link;
      // A row that moves changes both the record that it leaves and the one that it joins.
      const rows = steps.flatMap((step) => (step.model === join.model ? [step.before ?? {}, step.after ?? {}] : []));
      const owners = rows.filter((row) => optionalKeyOf(near.fields, row)).map((row) => toReferencedKey(near, row));
      const validatedKey = validated.has(link) && subject?.model === model.name ? subject.key : undefined;
      for (const record of await findRows(db, model, near.targetFields, owners, []))
        if (keyOf(model.key, record) !== validatedKey) this.mark(record, link);
    }
  }

  /** Gives a message for each rule that a record breaks. */
  async *check(rules: ContextRunner[]): AsyncGenerator<string> {
    const { db, model } = this;
    const changedLinks = this.linksOnForm.filter((link) => this.marks.has(link));
    const omitted = this.linksOnForm.filter((link) => !this.marks.has(link));
    for (const keys of lazyChunksOf(this.keys, RECORDS_PER_READ)) {
      const keyValues = keys.map((key) => parseValidKey(model.key, key));
      const stored = await findRows(db.unscoped, model, model.key, keyValues);
      const live = stored.filter((row) => !isSoftDeleted(model, row));
      for await (const records of chunkByLinkCount(readRunnerFor(db), changedLinks, live)) {
        for (const [record, draft] of await this.toDrafts(records, changedLinks)) {
          const index = this.keys.add(keyOf(model.key, record));
          const changed = [...this.marks].flatMap(([member, marks]) => (marks.at(index) === 1 ? [member] : []));
          const change: StoredChange = { changed, omitted };
          let problems = await runAppRules(rules, model, draft, change);
          if (change.needsOmitted) {
            const whole = (await this.toDrafts([record], this.linksOnForm)).get(record) ?? draft;
            problems = await runAppRules(rules, model, whole, { changed, omitted: [] });
          }
          for (const { message } of problems) yield `${await readLabel(db, model, record)}: ${message}`;
        }
      }
    }
  }

  private mark(record: Row, member: Member): void {
    getOrCreate(this.marks, member, () => new IntList()).set(this.keys.add(keyOf(this.model.key, record)), 1);
  }

  private async toDrafts(records: Row[], links: Link[]): Promise<Map<Row, Draft>> {
    const drafts = new Map<Row, Draft>();
    for (const record of records)
      drafts.set(record, { ...emptyDraft(), texts: toFormTexts(this.model.inputs, record) });
    for (const link of links) {
      for (const [record, stored] of zip(records, await readLinksOfEach(readRunnerFor(this.db), link, records))) {
        const rows = stored.map(({ id, row }) => newRowDraft(id, toFormTexts(link.payload, row)));
        drafts.get(record)?.links.set(link, { ...emptyLinkDraft(), rows });
      }
    }
    return drafts;
  }
}
