// A child is held to its own rules on its parent's form too. They see each row as the child's own form would post it.

import { textOf, type Texts } from '../../model/fields/texts.js';
import { inputOf } from '../../model/schema/inputs.js';
import { emptyDraft, isTouched, type Draft, type Editable } from '../../operations/drafts/draft.js';
import { runAppRules } from '../../operations/validation/app-rules.js';
import { readRecord } from '../../store/read/records.js';
import { pointingAt } from '../../store/sql/links.js';
import type { Problem } from '../../store/write/edit.js';
import { Visit } from './visit.js';

/** Stands for a parent that has no key yet. The rules about that are checked once it has. */
const NEW_PARENT = 'new';

/** What their sanitizers change is what gets saved. */
export async function runChildRules(visit: Visit, { model, key }: Editable, draft: Draft): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const [link, { rows }] of draft.links) {
    const rules = link.children ? visit.site.rulesFor(link.target) : [];
    const touched =
      rules.length > 0 ? rows.filter((row) => isTouched(link, row) && (row.linked || link.children?.areKept)) : [];
    const parent =
      key !== undefined && touched.length > 0 ? await visit.read((db) => readRecord(db, model, key)) : undefined;
    const near = inputOf(link, link.near);
    for (const row of touched) {
      const pointer = parent ? textOf(near, pointingAt(link.near, parent)) : NEW_PARENT;
      const texts: Texts = { ...row.texts, [near.name]: row.linked ? pointer : '' };
      const broken = await runAppRules(rules, link.target, { ...emptyDraft(), texts });
      for (const { at, message } of broken.filter((problem) => !!parent || problem.at.input !== near))
        problems.push({ at: { link, row: row.id, input: link.payload.find((input) => input === at.input) }, message });
      for (const name of Object.keys(row.texts)) row.texts[name] = texts[name] ?? '';
    }
  }
  return problems;
}
