import { keyOf } from '../../model/fields/keys.js';
import type { Model } from '../../model/schema/description.js';
import { findLink } from '../../model/schema/lookup.js';
import { applyBulkAction, BulkPreviewOutdated, previewBulkAction } from '../../operations/bulk.js';
import type { BulkTask } from '../../operations/bulk/run-task.js';
import { removableLinks } from '../../operations/delete.js';
import { COMMAND } from '../../operations/drafts/field-names.js';
import { Forbidden, MalformedRequest } from '../../operations/errors.js';
import { canMerge } from '../../operations/merge/request.js';
import { criteriaToSelection } from '../../store/read/records.js';
import { readRecords } from '../../store/rows.js';
import { Refusal, toRefusal } from '../../store/write/edit.js';
import { distinct } from '../../util/collections.js';
import { bindActionInputs, bindLinking, bindSetting, bindTicked, takesLinksAlong } from '../binding/bulk-form.js';
import { TICKED } from '../binding/list-query.js';
import { MAX_MERGED } from '../binding/merge-form.js';
import { loadBulk, loadReturnUrl, type BulkState } from '../view-models/bulk/bulk.js';
import { bulkMessage } from '../view-models/bulk/messages.js';
import { listCriteria } from '../visit/url-parameters.js';
import { PageError, statusOf, unlessUnavailable } from '../visit/page-error.js';
import type { Visit } from '../visit/visit.js';

const NONE_TICKED = 'No record is ticked. Go back, and tick some.';
const TOO_MANY_TO_MERGE = `At most ${MAX_MERGED} records can be merged at once. Go back, and tick fewer.`;
/** Servers refuse a request whose head is longer than some 8,000 bytes. */
const MAX_ADDRESS_LENGTH = 6000;

/** POST /{Model}/Bulk, with the query of the list. Only `_do=confirm` changes anything, and only what was previewed. */
export async function bulk(visit: Visit, model: Model): Promise<void> {
  const { form, query } = visit;
  if (turnPage(visit, model)) return;
  if (form.one('Action') === 'merge') return goToMerge(visit, model);
  const criteria = listCriteria(visit, model);
  const records = bindTicked(form, model) ?? criteria;
  const task = await bindTask(visit, model);
  const action = { model, records, task };
  const command = form.one(COMMAND);
  const state: BulkState = { form, query };
  try {
    if (Array.isArray(records) && records.length === 0) throw toRefusal(NONE_TICKED);
    const lacksTargets = 'link' in task && task.targets.length === 0;
    const lacksValue = task.verb === 'set' && task.text === undefined;
    const needsInput = lacksValue || (task.verb === 'run' && task.action.inputs.length > 0 && command === undefined);
    if (lacksTargets && (command === 'preview' || command === 'confirm')) throw toRefusal('Choose at least one.');
    if (command === 'confirm' && !lacksValue) {
      const count = await applyBulkAction(visit.context, action, form.one('_preview'));
      const next = await unlessUnavailable(loadReturnUrl(visit, action, state));
      visit.redirect(next ?? visit.listHref(model), bulkMessage(action, count));
      return;
    }
    if (!lacksTargets && !needsInput && command !== 'refresh')
      state.result = await previewBulkAction(visit.context, action);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    Object.assign(state, { refusal: error, result: error instanceof BulkPreviewOutdated ? error.result : undefined });
  }
  const page = await loadBulk(visit, action, state);
  visit.render('bulk/action', { page }, { title: page.title, model, status: statusOf(state.refusal) });
}

/** Without JavaScript, the pager posts this form, so that the ticked records go along in the next page's address. */
function turnPage(visit: Visit, model: Model): boolean {
  const [, page] = /^page:(\d+)$/.exec(visit.form.one(COMMAND) ?? '') ?? [];
  if (page === undefined) return false;
  const ticks = distinct(visit.form.all('Keys')).map((key) => [TICKED, key] as const);
  const others = visit.query.entries().filter(([name]) => name !== 'page');
  const href = visit.urls.list(model, [...others, ['page', page], ...ticks]);
  if (href.length > MAX_ADDRESS_LENGTH)
    throw new PageError(400, 'Too many ticks to take along', 'Go back, and deal with these before you tick more.');
  visit.redirect(href);
  return true;
}

async function goToMerge(visit: Visit, model: Model): Promise<void> {
  if (!canMerge(visit.rights, model)) throw new Forbidden();
  const criteria = listCriteria(visit, model);
  const slice = { offset: 0, limit: MAX_MERGED + 1 };
  const records =
    bindTicked(visit.form, model) ??
    (await visit.read((db) => readRecords(db, model, [], { ...criteriaToSelection(db, model, criteria), slice })));
  const keys = records.map((record) => keyOf(model.key, record));
  const href = visit.urls.merge(model, keys);
  if (records.length === 0) throw new PageError(422, 'Nothing to merge', NONE_TICKED);
  if (records.length > MAX_MERGED || href.length > MAX_ADDRESS_LENGTH)
    throw new PageError(422, 'Too many to merge', TOO_MANY_TO_MERGE);
  visit.redirect(href);
}

async function bindTask(visit: Visit, model: Model): Promise<BulkTask> {
  const { form, rights } = visit;
  const [, verb, name = ''] = /^(\w*):?(.*)$/s.exec(form.one('Action') ?? '') ?? [];
  switch (verb) {
    case 'delete':
    case 'restore':
      if (!rights.can(model, 'delete')) throw new Forbidden();
      return { verb, along: takesLinksAlong(form) ? removableLinks(visit.context, model) : [] };
    case 'link':
    case 'unlink': {
      const link = findLink(visit.changeableLinks(model), name);
      if (!link) throw new Forbidden();
      return bindLinking(form, verb, link, rights);
    }
    case 'set': {
      const setting = bindSetting(form, name, visit.editable(model, ''), visit.changeableLinks(model));
      if (!setting) throw new Forbidden();
      return setting;
    }
    case 'run': {
      const action = (await visit.actionsOf(model)).find((offered) => offered.name === name);
      if (!action) throw new Forbidden();
      return { verb, action, texts: bindActionInputs(form, action.inputs) };
    }
    default:
      throw new MalformedRequest('Choose what to do with the records.');
  }
}
