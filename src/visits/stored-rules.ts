// An app's own rules are written for a form. Undo, the matrix, bulk actions and imports have none, so the rules are
// shown each record that was touched as a form would now post it: the changed fields, and all links of a changed kind.

import { runAppRules } from '../binding/app-rules.js';
import { emptyDraft, emptyLinkDraft } from '../binding/draft.js';
import { keyOf, optionalKeyOf, type Key, type Row } from '../fields/keys.js';
import { textOf, textsOf } from '../fields/texts.js';
import type { Input, Link, Model } from '../schema/description.js';
import { readLinks } from '../store/read/links.js';
import { labelOf } from '../store/read/names.js';
import { findRows } from '../store/rows.js';
import { isSoftDeleted } from '../store/soft-deletes.js';
import { pointedAt } from '../store/sql/links.js';
import { refuseIfAny, type Problem } from '../store/write/edit.js';
import type { Writer } from '../store/write/writer.js';
import type { Site } from './site.js';

interface Touched {
  record: Row;
  inputs: Input[];
  links: Link[];
}

const MAX_PROBLEMS = 20;

export async function checkStoredRecords(site: Site, writer: Writer): Promise<void> {
  const { db } = writer;
  const problems: Problem[] = [];
  for (const model of site.schema.models.filter((other) => site.rulesFor(other).length > 0)) {
    for (const { record, inputs, links } of await touchedRecords(writer, model)) {
      const draft = { ...emptyDraft(), texts: textsOf(inputs, record) };
      for (const link of links) {
        const linked = await readLinks(db, link, record, undefined, Infinity);
        const rows = linked.map(({ id, row }) => ({
          id,
          was: undefined,
          texts: textsOf(link.payload, row),
          linked: true,
          confirmed: false,
        }));
        draft.links.set(link, { ...emptyLinkDraft(), rows });
      }
      for (const { message } of await runAppRules(site.rulesFor(model), model, draft)) {
        problems.push({ at: {}, message: `${await labelOf(db, model, record)}: ${message}` });
      }
      if (problems.length >= MAX_PROBLEMS) break;
    }
  }
  refuseIfAny(problems);
}

async function touchedRecords({ db, journal: { steps } }: Writer, model: Model): Promise<Iterable<Touched>> {
  const touched = new Map<Key, Touched>();
  for (const { key, before, after } of steps.filter((step) => step.model === model)) {
    if (!after || isSoftDeleted(model, after)) continue;
    const inputs = model.inputs.filter((input) => !before || textOf(input, before) !== textOf(input, after));
    touched.set(key, { record: after, inputs, links: [] });
  }
  for (const link of model.links.filter(({ hidden }) => !hidden)) {
    const { near } = link;
    const rows = steps
      .filter((step) => step.model === link.join.model)
      .map(({ before, after }) => after ?? before ?? {});
    const owners = rows.filter((row) => optionalKeyOf(near.fields, row)).map((row) => pointedAt(near, row));
    for (const record of await findRows(db, model, near.targetFields, owners)) {
      const { inputs = [], links = [] } = touched.get(keyOf(model.key, record)) ?? {};
      touched.set(keyOf(model.key, record), { record, inputs, links: [...links, link] });
    }
  }
  return touched.values();
}
