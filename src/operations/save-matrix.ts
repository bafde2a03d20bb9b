// The operation behind the matrix page, which changes the links of many records at once.

import { parseValidKey, type Key } from '../model/fields/keys.js';
import type { Link } from '../model/schema/description.js';
import { inputForEnd } from '../model/schema/inputs.js';
import { lowerFirst } from '../model/schema/words.js';
import { findByKey } from '../store/rows.js';
import type { Session } from '../store/session.js';
import { refuseIfAny, type Problem } from '../store/write/edit.js';
import type { OwnerLinkChange } from '../store/write/save-links.js';
import { saveLinks } from '../store/write/save-many.js';
import type { OperationContext } from './context.js';
import type { RowDraft } from './drafts/draft.js';
import { Forbidden } from './errors.js';
import { countsOf, type LinkCounts } from './save.js';
import { describeLinkCounts } from './summaries.js';
import { validateRow } from './validation/validate.js';

/** A cell that the person changed, with the keys of the two records that it would link. */
type Cell = RowDraft & { row: Key; column: Key };

export function saveMatrix(context: OperationContext, link: Link, cells: Cell[]): Promise<LinkCounts> {
  if (!context.changeableLinks(link.owner).includes(link)) throw new Forbidden();
  return context.once((write) =>
    write(async (writer) => {
      const counts = countsOf(await saveLinks(writer, link, await validateCells(writer.db, link, cells)));
      writer.journal.summary = `saved the matrix of ${lowerFirst(link.owner.pluralTitle)} (${lowerFirst(describeLinkCounts(counts))})`;
      return counts;
    }),
  );
}

async function validateCells(db: Session, link: Link, cells: Cell[]): Promise<OwnerLinkChange[]> {
  const { owner: model, near, far } = link;
  const ownerKeys = cells.map(({ row }) => parseValidKey(near.targetFields, row));
  const owners = await findByKey(db, model, near.targetFields, ownerKeys, []);
  const changes: OwnerLinkChange[] = [];
  const problems: Problem[] = [];
  const ownerIsGone = `This ${lowerFirst(model.title)} no longer exists. Someone may have deleted it meanwhile.`;
  for (const [item, cell] of cells.entries()) {
    const at = { link, row: cell.id, item };
    const owner = owners.get(cell.row);
    const texts = cell.was ? cell.texts : { ...cell.texts, [inputForEnd(link, far).name]: cell.column };
    const change = await validateRow(link, db.viewer, { ...cell, texts }, at, problems);
    if (change && owner) changes.push({ owner, change, at });
    else if (change && cell.linked) problems.push({ at, message: ownerIsGone });
  }
  refuseIfAny(problems);
  return changes;
}
