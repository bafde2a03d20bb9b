import type { Model } from '../../model/schema/description.js';
import { rebaseRow } from '../../operations/drafts/rebase.js';
import { saveMatrix } from '../../operations/save-matrix.js';
import { describeLinkCounts } from '../../operations/summaries.js';
import { Refusal } from '../../store/write/edit.js';
import { commandOf } from '../binding/commands.js';
import { bindMatrix } from '../binding/matrix-form.js';
import { Feedback } from '../view-models/form/feedback.js';
import { loadMatrix, matrixUrl } from '../view-models/matrix/matrix.js';
import { linkInPath, listCriteria } from '../visit/url-parameters.js';
import { notFound, statusOf } from '../visit/page-error.js';
import type { Visit } from '../visit/visit.js';

/** GET and POST /{Model}/Matrix/{Link} */
export async function matrix(visit: Visit, model: Model): Promise<void> {
  const isPost = visit.request.method === 'POST';
  const link = linkInPath(visit, model, isPost);
  if (!link) throw notFound();
  const draft = bindMatrix(isPost ? visit.form : visit.query, link, visit.rights.payloadOf(link));
  // An address must not be able to tick boxes for whoever follows it.
  if (!isPost) draft.cells = [];

  // The matrix can be opened from a filtered list, and then has only that list's records as its rows.
  const isListParameter = ([name, value]: [string, string]): boolean =>
    value !== '' && !/^((rows|columns)(\.page)?$|_|Cells\[)/.test(name);
  const criteria = { ...listCriteria(visit, model), deleted: false };
  const request = { link, draft, criteria, query: visit.query.entries().filter(isListParameter) };

  let refusal: Refusal | undefined;
  try {
    if (isPost && commandOf(visit.form) === undefined) {
      const counts = describeLinkCounts(await saveMatrix(visit.context, link, draft.cells));
      visit.redirect(matrixUrl(visit, request), counts ? `Saved. ${counts}.` : 'Nothing changed.');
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
  const page = await loadMatrix(visit, request, new Feedback(refusal?.problems, refusal?.conflicts));
  visit.render('matrix/page', { matrix: page }, { title: page.title, model, status: statusOf(refusal) });
}
