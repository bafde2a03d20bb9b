// An app's own rules are written for a form. Undo, the matrix, bulk actions and imports have none, so the rules are
// shown each record that was touched as a form would now post it: the changed fields, and all links of a changed kind.

import { keyOf, optionalKeyOf, rowOfKey, type Row } from '../../model/fields/keys.js';
import { textOf, textsOf } from '../../model/fields/texts.js';
import type { Input, Link, Model } from '../../model/schema/description.js';
import { editorsOf } from '../../model/schema/relations.js';
import { emptyDraft, emptyLinkDraft, type Draft } from '../../operations/drafts/draft.js';
import { runAppRules } from '../../operations/validation/app-rules.js';
import { labelOf } from '../../store/read/names.js';
import { inLightGroups, linksOfEach } from '../../store/read/stored-links.js';
import { readerOf } from '../../store/read/walk.js';
import { findRows } from '../../store/rows.js';
import { Session } from '../../store/session.js';
import { isSoftDeleted } from '../../store/soft-deletes.js';
import { pointedAt } from '../../store/sql/links.js';
import { refuseIfAny, type Problem } from '../../store/write/edit.js';
import type { Step } from '../../store/write/journal.js';
import { Writer } from '../../store/write/writer.js';
import { inChunks, zip } from '../../util/collections.js';
import { IntList, TextSet } from '../../util/packed-collections.js';
import type { Site } from './site.js';

const MAX_PROBLEMS = 20;
const RECORDS_PER_READ = 500;

/** Which inputs and relations of a model the rules are to see. */
export type Unchecked = (model: Model, part: Input | Link) => boolean;

/** Does the work, and then refuses it if any record breaks a rule. */
export async function keepingRules<T>(
  site: Site,
  writer: Writer,
  work: () => Promise<T>,
  isUnchecked: Unchecked = () => true,
): Promise<T> {
  const { db, journal } = writer;
  const touched = site.schema.models
    .filter((model) => site.rulesFor(model).length > 0)
    .map((model) => new Touched(model, isUnchecked));
  const note = async (steps: Step[]): Promise<void> => {
    for (const records of touched) await records.note(db, steps);
  };
  if (touched.length > 0) journal.listeners.push((steps, isLast) => (isLast ? undefined : note(steps)));
  const result = await work();
  await note(journal.steps);

  const problems: Problem[] = [];
  for (const records of touched) {
    const { model } = records;
    for await (const [record, draft] of records.drafts(db)) {
      for (const { message } of await runAppRules(site.rulesFor(model), model, draft))
        problems.push({ at: {}, message: `${await labelOf(db, model, record)}: ${message}` });
      if (problems.length >= MAX_PROBLEMS) break;
    }
  }
  refuseIfAny(problems);
  return result;
}

/** The records of one model that were touched, and in which parts. */
class Touched {
  /** For each input and link, a 1 at the number of each record in which it changed. */
  private readonly byPart = new Map<Input | Link, IntList>();
  private readonly keys = new TextSet();

  constructor(
    readonly model: Model,
    private readonly isUnchecked: Unchecked,
  ) {}

  async note(db: Session, steps: Step[]): Promise<void> {
    const { model } = this;
    for (const { before, after } of steps.filter((step) => step.model === model)) {
      if (!after || isSoftDeleted(model, after)) continue;
      this.mark(
        after,
        model.inputs.filter((input) => !before || textOf(input, before) !== textOf(input, after)),
      );
    }
    for (const link of formRelationsOf(model).filter(({ hidden }) => !hidden)) {
      const { near } = link;
      const rows = steps
        .filter((step) => step.model === link.join.model)
        .map(({ before, after }) => after ?? before ?? {});
      const owners = rows.filter((row) => optionalKeyOf(near.fields, row)).map((row) => pointedAt(near, row));
      for (const record of await findRows(db, model, near.targetFields, owners, [])) this.mark(record, [link]);
    }
  }

  private mark(record: Row, parts: (Input | Link)[]): void {
    const number = this.keys.add(keyOf(this.model.key, record));
    for (const part of parts.filter((one) => this.isUnchecked(this.model, one))) {
      const marks = this.byPart.get(part) ?? new IntList();
      marks.set(number, 1);
      this.byPart.set(part, marks);
    }
  }

  async *drafts(db: Session): AsyncGenerator<[Row, Draft]> {
    const { model } = this;
    for (const keys of inChunks(this.keys, RECORDS_PER_READ)) {
      const records = await findRows(
        db.unscoped,
        model,
        model.key,
        keys.map((key) => rowOfKey(model.key, key)),
      );
      const links = formRelationsOf(model).filter((link) => this.byPart.has(link));
      for await (const group of inLightGroups(
        readerOf(db),
        links,
        records.filter((row) => !isSoftDeleted(model, row)),
      ))
        yield* await this.draftsOf(db, group);
    }
  }

  private async draftsOf(db: Session, records: Row[]): Promise<Map<Row, Draft>> {
    const { model } = this;
    const isTouched = (record: Row, part: Input | Link): boolean =>
      this.byPart.get(part)?.at(this.keys.add(keyOf(model.key, record))) === 1;
    const drafts = new Map(
      records.map((record): [Row, Draft] => [
        record,
        {
          ...emptyDraft(),
          texts: textsOf(
            model.inputs.filter((input) => isTouched(record, input)),
            record,
          ),
        },
      ]),
    );
    for (const link of formRelationsOf(model)) {
      const owners = records.filter((record) => isTouched(record, link));
      for (const [record, stored] of zip(owners, await linksOfEach(readerOf(db), link, owners))) {
        const rows = stored.map(({ id, row }) => ({
          id,
          was: undefined,
          texts: textsOf(link.payload, row),
          linked: true,
          confirmed: false,
        }));
        drafts.get(record)?.links.set(link, { ...emptyLinkDraft(), rows });
      }
    }
    return drafts;
  }
}

function formRelationsOf(model: Model): Link[] {
  return editorsOf(model).filter(({ children }) => !children || children.areInline);
}
