import { rowOfKey } from '../../model/fields/keys.js';
import type { Link, Model } from '../../model/schema/description.js';
import { inputOf } from '../../model/schema/inputs.js';
import { lowered } from '../../model/schema/words.js';
import { rebaseRow } from '../../operations/drafts/rebase.js';
import { validateRow } from '../../operations/validation/validate.js';
import { findByKey } from '../../store/rows.js';
import { Refusal, refuseIfAny, type Problem } from '../../store/write/edit.js';
import type { OwnedChange } from '../../store/write/save-links.js';
import { saveLinks } from '../../store/write/save-many.js';
import type { Writer } from '../../store/write/writer.js';
import { commandOf } from '../binding/commands.js';
import { bindMatrix, type MatrixDraft } from '../binding/matrix-form.js';
import { Feedback } from '../view-models/form/feedback.js';
import { loadMatrix, matrixAddress } from '../view-models/matrix/matrix.js';
import { tallyInWords } from '../view-models/messages.js';
import { linkInPath } from '../visit/links-in-path.js';
import { listCriteria } from '../visit/list-criteria.js';
import { notFound, statusOf } from '../visit/page-error.js';
import { keepingRules } from '../visit/stored-rules.js';
import { writeOnce } from '../visit/submissions.js';
import type { Visit } from '../visit/visit.js';

/** GET and POST /{Model}/Matrix/{Link} */
export async function matrix(visit: Visit, model: Model): Promise<void> {
  const isPost = visit.request.method === 'POST';
  const link = linkInPath(visit, model, isPost);
  if (!link) throw notFound();
  const draft = bindMatrix(isPost ? visit.form : visit.query, link, visit.rights.payloadOf(link));
  // An address must not be able to tick boxes for whoever follows it.
  if (!isPost) draft.cells = [];

  const isOfList = ([name, value]: [string, string]): boolean =>
    value !== '' && !/^((rows|columns)(\.page)?$|_|Cells\[)/.test(name);
  const narrowed = {
    criteria: { ...listCriteria(visit, model), deleted: false },
    query: visit.query.entries().filter(isOfList),
  };

  let refusal: Refusal | undefined;
  try {
    if (isPost && commandOf(visit.form) === undefined) {
      const { message } = await writeOnce(visit, 'matrix', async (writer) => ({
        key: '',
        message: await save(visit, writer, link, draft),
      }));
      visit.redirect(matrixAddress(visit, link, draft, narrowed), message);
      return;
    }
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    refusal = error;
    for (const conflict of error.conflicts) {
      const cell = draft.cells[conflict.at.item ?? -1];
      if (cell) rebaseRow(cell, conflict);
    }
  }
  const page = await loadMatrix(visit, link, draft, new Feedback(refusal?.problems, refusal?.conflicts), narrowed);
  visit.render('matrix/page', { matrix: page }, { title: page.title, model, status: statusOf(refusal) });
}

async function save({ site, rights }: Visit, writer: Writer, link: Link, { cells }: MatrixDraft): Promise<string> {
  const { owner: model, near, far } = link;
  const owners = await findByKey(
    writer.db,
    model,
    near.targetFields,
    cells.map(({ row }) => rowOfKey(near.targetFields, row)),
    [],
  );
  const [changes, problems]: [OwnedChange[], Problem[]] = [[], []];
  for (const [item, cell] of cells.entries()) {
    const at = { link, row: cell.id, item };
    const owner = owners.get(cell.row);
    const texts = cell.was ? cell.texts : { ...cell.texts, [inputOf(link, far).name]: cell.column };
    const change = await validateRow(link, rights, { ...cell, texts }, at, problems);
    if (change && owner) changes.push({ owner, change, at });
    else if (change && cell.linked)
      problems.push({
        at,
        message: `This ${lowered(model.title)} no longer exists. Someone may have deleted it meanwhile.`,
      });
  }
  refuseIfAny(problems);

  const tally = tallyInWords(await keepingRules(site, writer, () => saveLinks(writer, link, changes)));
  writer.journal.summary = `saved the matrix of ${lowered(model.pluralTitle)} (${lowered(tally)})`;
  return tally ? `Saved. ${tally}.` : 'Nothing changed.';
}
