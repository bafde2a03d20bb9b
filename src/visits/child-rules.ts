// A child is held to its own rules on its parent's form too. They see each row as the child's own form would post it.

import { runAppRules } from '../binding/app-rules.js';
import { emptyDraft, isTouched, type Draft, type Editable } from '../binding/draft.js';
import { textOf } from '../fields/texts.js';
import { inputOf } from '../schema/inputs.js';
import { readRecord } from '../store/read/records.js';
import { pointingAt } from '../store/sql/links.js';
import type { Edit, Problem } from '../store/write/edit.js';
import { Visit } from './visit.js';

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
      const pointer = parent && { [near.name]: row.linked ? textOf(near, pointingAt(link.near, parent)) : '' };
      const texts = { ...row.texts, ...pointer };
      for (const { at, message } of await runAppRules(rules, link.target, { ...emptyDraft(), texts }))
        problems.push({ at: { link, row: row.id, input: link.payload.find((input) => input === at.input) }, message });
      for (const name of Object.keys(row.texts)) row.texts[name] = texts[name] ?? '';
    }
  }
  return problems;
}

/** A new parent has no key for its children's rules to see until it is stored. */
export function hasChildrenToCheck({ site }: Visit, { key, links }: Edit): boolean {
  return key === undefined && links.some(({ link }) => link.children && site.rulesFor(link.target).length > 0);
}
