import { bindLinking, bindTicked } from '../binding/bulk-form.js';
import { COMMAND } from '../binding/names.js';
import { MalformedForm } from '../binding/posted-form.js';
import { runBulkAction, type BulkAction, type BulkResult } from '../bulk/actions.js';
import type { Model } from '../schema/description.js';
import { findLink } from '../schema/lookup.js';
import { Refusal, refusalOf } from '../store/write/edit.js';
import type { Writer } from '../store/write/writer.js';
import { bulkMessage, loadBulk, type BulkState } from '../view-models/bulk.js';
import { linksToTakeAlong } from '../visits/links-along.js';
import { listCriteria } from '../visits/list-criteria.js';
import { forbidden, statusOf } from '../visits/page-error.js';
import { checkStoredRecords } from '../visits/stored-rules.js';
import { writeOnce } from '../visits/submissions.js';
import type { Visit } from '../visits/visit.js';

class PreviewOutdated extends Refusal {
  constructor(readonly result: BulkResult) {
    super(
      [{ at: {}, message: 'This is no longer what the preview showed. Check the numbers, and confirm again.' }],
      [],
      true,
    );
  }
}

/** POST /{Model}/Bulk, with the query of the list. Only `_do=confirm` changes anything, and only what was previewed. */
export async function bulk(visit: Visit, model: Model): Promise<void> {
  const { form, query } = visit;
  const action = bindAction(visit, model);
  const command = form.one(COMMAND);
  const run = async (writer: Writer): Promise<BulkResult> => {
    const result = await runBulkAction(writer, action);
    await checkStoredRecords(visit.site, writer);
    return result;
  };
  const state: BulkState = { form, query };
  try {
    if (Array.isArray(action.records) && action.records.length === 0)
      throw refusalOf('No record is ticked. Go back, and tick some.');
    const lacksTargets = action.linking?.targets.length === 0;
    if (lacksTargets && (command === 'preview' || command === 'confirm')) throw refusalOf('Choose at least one.');
    if (command === 'confirm') {
      const { message } = await writeOnce(visit, 'bulk', async (writer) => {
        const result = await run(writer);
        if (result.fingerprint !== form.one('_preview')) throw new PreviewOutdated(result);
        return { key: '', message: bulkMessage(action, result) };
      });
      visit.redirect(visit.urls.list(model, query.entries()), message);
      return;
    }
    if (!lacksTargets && command !== 'refresh') state.result = await visit.rehearse(run);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    Object.assign(state, { refusal: error, result: error instanceof PreviewOutdated ? error.result : undefined });
  }
  const page = await loadBulk(visit, action, state);
  visit.render('bulk/action', { page }, { title: page.title, model, status: statusOf(state.refusal) });
}

function bindAction(visit: Visit, model: Model): BulkAction {
  const { form, rights } = visit;
  const criteria = listCriteria(visit, model);
  const records = bindTicked(form, model) ?? criteria;

  const [verb, name = ''] = (form.one('Action') ?? '').split(':');
  if (verb !== 'delete' && verb !== 'link' && verb !== 'unlink')
    throw new MalformedForm('Choose what to do with the records.');
  const link = findLink(visit.changeableLinks(model), name);
  if (verb === 'delete' && rights.can(model, 'delete'))
    return { model, records, linking: undefined, along: linksToTakeAlong(visit, model) };
  if (verb === 'delete' || !link) throw forbidden();
  return { model, records, linking: bindLinking(form, verb, link, rights), along: [] };
}
