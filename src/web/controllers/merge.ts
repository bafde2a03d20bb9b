import type { Key } from '../../model/fields/keys.js';
import type { Model } from '../../model/schema/description.js';
import { COMMAND } from '../../operations/drafts/field-names.js';
import { checkConsents } from '../../operations/merge/consent.js';
import { mergeRecords, type Merged } from '../../operations/merge/merge.js';
import { MergeReport } from '../../operations/merge/report.js';
import { canMerge, type MergeRequest } from '../../operations/merge/request.js';
import { blocked, Refusal } from '../../store/write/edit.js';
import { Writer } from '../../store/write/writer.js';
import { pageNumber } from '../binding/commands.js';
import { bindMerge, bindMergedKeys, mergeNames } from '../binding/merge-form.js';
import { searchText } from '../binding/search-text.js';
import { loadDuplicates } from '../view-models/merge/duplicates.js';
import { loadMerge, type MergeState } from '../view-models/merge/merge.js';
import { mergedMessage } from '../view-models/merge/moves.js';
import { loadPartner } from '../view-models/merge/partner.js';
import { listCriteria } from '../visit/list-criteria.js';
import { forbidden, notFound, statusOf } from '../visit/page-error.js';
import { keepingRules } from '../visit/stored-rules.js';
import { writeOnce } from '../visit/submissions.js';
import { tryingUndo } from '../visit/undoing.js';
import { Visit } from '../visit/visit.js';

/** GET and POST /{Model}/Merge?Keys=1&Keys=2. Only `_do=merge` changes anything, and only what was previewed. */
export async function merge(visit: Visit, model: Model): Promise<void> {
  const { form, query } = visit;
  if (!canMerge(visit.rights, model)) throw forbidden();
  const keys = bindMergedKeys(query, model);
  if (keys.length === 0) {
    visit.redirect(visit.urls.tool('Duplicates', model));
    return;
  }
  if (keys.length === 1 || query.has(mergeNames.adding)) return askForPartner(visit, model, keys);

  const request: MergeRequest = { ...bindMerge(form, keys), model, editable: (other) => visit.editable(other, '') };
  const state: MergeState = { report: new MergeReport(), isComplete: false };
  // A transaction may be tried more than once, and a refused one still has its questions.
  const run = async (writer: Writer): Promise<Merged> => {
    Object.assign(state, { report: new MergeReport(), isComplete: false });
    const merged = await keepingRules(visit.site, writer, () => mergeRecords(writer, request, state.report));
    state.isComplete = true;
    return merged;
  };
  const noteRefusal = (error: unknown): undefined => {
    if (!(error instanceof Refusal)) throw error;
    state.refusal ??= error;
  };

  const isAsked = form.one(COMMAND) === 'merge';
  if (isAsked && form.one(mergeNames.previewedSurvivor) === request.survivor) {
    const outcome = await writeOnce(visit, 'merge', async (writer) => {
      const merged = await run(writer);
      if (state.report.fingerprint !== form.one(mergeNames.preview))
        throw blocked('Something has changed since this page was shown. Check it, and confirm again.');
      checkConsents(writer.db, request, state.report);
      return { key: request.survivor, message: mergedMessage(visit.rights, merged, state.report) };
    }).catch(noteRefusal);
    if (outcome) {
      visit.redirect(visit.urls.details(model, request.survivor), outcome.message);
      return;
    }
  } else if (isAsked) state.notice = 'You chose another record to keep. Check what moves now, and confirm again.';

  await visit
    .rehearse(
      run,
      tryingUndo(visit, (obstacle) => (state.undoObstacle = obstacle)),
    )
    .catch((error: unknown) => {
      state.isComplete = false;
      noteRefusal(error);
    });
  const page = await loadMerge(visit, request, state);
  visit.render(
    'merge/form',
    { page },
    { title: page.title, model, status: visit.request.method === 'GET' ? 200 : statusOf(state.refusal) },
  );
}

async function askForPartner(visit: Visit, model: Model, keys: Key[]): Promise<void> {
  const page = await loadPartner(visit, model, keys, searchText(visit.query.one('q')));
  visit.render('merge/partner', { page }, { title: page.title, model });
}

/** GET /{Model}/Duplicates, with the query of a list. */
export async function duplicatesPage(visit: Visit, model: Model): Promise<void> {
  if (model.key.length === 0) throw notFound();
  const query = { ...listCriteria(visit, model), page: pageNumber(visit.query.all('page').at(-1)) };
  const page = await loadDuplicates(visit, model, query, visit.query);
  visit.render('merge/duplicates', { page }, { title: page.title, model });
}
