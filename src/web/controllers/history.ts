import type { Key } from '../../model/fields/keys.js';
import type { Model } from '../../model/schema/description.js';
import { undo } from '../../operations/undo.js';
import { UndoBlocked } from '../../store/history/undo-checks.js';
import { Refusal } from '../../store/write/edit.js';
import { bindActivityQuery } from '../binding/activity-query.js';
import { parsePageNumber } from '../binding/posted-form.js';
import { loadActivity, loadChange, loadRecordHistory } from '../view-models/history/pages.js';
import { notFound } from '../visit/page-error.js';
import type { Visit } from '../visit/visit.js';

/** GET /_history */
export async function activity(visit: Visit): Promise<void> {
  const query = bindActivityQuery(visit.query, visit.schema);
  const history = await loadActivity(visit, pageOf(visit), query);
  visit.render('history/list', { history }, { title: history.title, status: query.errors.length > 0 ? 400 : 200 });
}

/** GET /{Model}/History/{key} */
export async function recordHistory(visit: Visit, model: Model, key: Key): Promise<void> {
  const history = await loadRecordHistory(visit, model, key, pageOf(visit));
  visit.render('history/list', { history }, { title: history.title, model });
}

/** GET /_history/{id} */
export async function changePage(visit: Visit, refusal?: Refusal): Promise<void> {
  const blockingEntries = refusal instanceof UndoBlocked ? refusal.records : [];
  const change = await loadChange(visit, idOf(visit), pageOf(visit), blockingEntries);
  if (!change) throw notFound();
  const reasons = refusal?.problems.map(({ message }) => message) ?? [];
  visit.render('history/change', { change, reasons }, { title: change.title, status: refusal ? 409 : 200 });
}

/** POST /_history/{id}/undo */
export async function undoFromPage(visit: Visit): Promise<void> {
  const id = idOf(visit);
  try {
    if ((await undo(visit.context, id)) === 'notFound') throw notFound();
    const message = visit.lastChange === undefined ? 'Nothing changed: it was all as before already.' : 'Undone.';
    visit.redirect(visit.urls.change(id), message);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    await changePage(visit, error);
  }
}

function pageOf({ query, schema }: Visit): number {
  if (!schema.ownModels) throw notFound();
  return parsePageNumber(query.all('page').at(-1));
}

function idOf({ request, schema }: Visit): number {
  const id = String(request.params.id);
  if (!schema.ownModels || !/^\d{1,9}$/.test(id)) throw notFound();
  return Number(id);
}
