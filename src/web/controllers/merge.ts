import type { Model } from '../../model/schema/description.js';
import { COMMAND } from '../../operations/drafts/field-names.js';
import { Forbidden } from '../../operations/errors.js';
import { applyMerge, previewMerge } from '../../operations/merge.js';
import { canMerge, type MergeRequest } from '../../operations/merge/request.js';
import { Refusal } from '../../store/write/edit.js';
import { bindMerge, bindMergedKeys, mergeNames } from '../binding/merge-form.js';
import { parsePageNumber, searchText } from '../binding/posted-form.js';
import { loadDuplicates } from '../view-models/merge/duplicates.js';
import { loadMerge } from '../view-models/merge/merge.js';
import { mergedMessage } from '../view-models/merge/moves.js';
import { loadPartnerPage } from '../view-models/merge/partner.js';
import { listCriteria } from '../visit/url-parameters.js';
import { notFound, statusOf } from '../visit/page-error.js';
import type { Visit } from '../visit/visit.js';

const OTHER_SURVIVOR = 'You chose another record to keep. Check what moves now, and confirm again.';

/** GET and POST /{Model}/Merge?Keys=1&Keys=2. Only `_do=merge` changes anything, and only what was previewed. */
export async function merge(visit: Visit, model: Model): Promise<void> {
  const { form, query } = visit;
  if (!canMerge(visit.rights, model)) throw new Forbidden();
  const keys = bindMergedKeys(query, model);
  if (keys.length === 0) {
    visit.redirect(visit.urls.tool('Duplicates', model));
    return;
  }
  if (keys.length === 1 || query.has(mergeNames.adding)) {
    const page = await loadPartnerPage(visit, model, keys, searchText(query.one('q')));
    visit.render('merge/partner', { page }, { title: page.title, model });
    return;
  }

  const request: MergeRequest = { ...bindMerge(form, keys), model, editable: (other) => visit.editable(other, '') };
  const isConfirmed = form.one(COMMAND) === 'merge';
  const hasOtherSurvivor = form.one(mergeNames.previewedSurvivor) !== request.survivor;
  let refusal: Refusal | undefined;
  try {
    if (isConfirmed && !hasOtherSurvivor) {
      const merged = await applyMerge(visit.context, request, form.one(mergeNames.preview));
      visit.redirect(visit.urls.details(model, request.survivor), mergedMessage(merged));
      return;
    }
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    refusal = error;
  }
  const preview = await previewMerge(visit.context, request);
  refusal ??= preview.refusal;
  const notice = isConfirmed && hasOtherSurvivor ? OTHER_SURVIVOR : undefined;
  const page = await loadMerge(visit, request, { ...preview, refusal, notice });
  const status = visit.request.method === 'GET' ? 200 : statusOf(refusal);
  visit.render('merge/form', { page }, { title: page.title, model, status });
}

/** GET /{Model}/Duplicates, with the query of a list. */
export async function duplicatesPage(visit: Visit, model: Model): Promise<void> {
  if (model.key.length === 0) throw notFound();
  const query = { ...listCriteria(visit, model), page: parsePageNumber(visit.query.all('page').at(-1)) };
  const page = await loadDuplicates(visit, model, query, visit.query);
  visit.render('merge/duplicates', { page }, { title: page.title, model });
}
