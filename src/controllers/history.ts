import { pageNumber } from '../binding/commands.js';
import { summaryStartOf } from '../bulk/app-actions.js';
import type { Key } from '../fields/keys.js';
import type { Model } from '../schema/description.js';
import { entriesOf, findChange, subjectOf } from '../store/history/read.js';
import type { Change } from '../store/history/tables.js';
import { UndoBlocked, undoChange, UndoForbidden } from '../store/history/undo.js';
import { Session } from '../store/session.js';
import { Refusal } from '../store/write/edit.js';
import { loadActivity, loadChange, loadRecordHistory } from '../view-models/history/pages.js';
import { forbidden, notFound } from '../visits/page-error.js';
import { checkStoredRecords } from '../visits/stored-rules.js';
import type { Visit } from '../visits/visit.js';

/** GET /_history */
export async function activity(visit: Visit): Promise<void> {
  const history = await loadActivity(visit, pageOf(visit));
  visit.render('history/list', { history }, { title: history.title });
}

/** GET /{Model}/History/{key} */
export async function recordHistory(visit: Visit, model: Model, key: Key): Promise<void> {
  const history = await loadRecordHistory(visit, model, key, pageOf(visit));
  visit.render('history/list', { history }, { title: history.title, model });
}

/** GET /_history/{id} */
export async function changePage(visit: Visit, refusal?: Refusal): Promise<void> {
  const change = await loadChange(
    visit,
    idOf(visit),
    pageOf(visit),
    refusal instanceof UndoBlocked ? refusal.records : [],
  );
  if (!change) throw notFound();
  const reasons = refusal?.problems.map(({ message }) => message) ?? [];
  visit.render('history/change', { change, reasons }, { title: change.title, status: refusal ? 409 : 200 });
}

/** POST /_history/{id}/undo */
export async function undo(visit: Visit): Promise<void> {
  const id = idOf(visit);
  try {
    const changedAnything = await visit.write(async (writer) => {
      const change = await findChange(writer.db, { id });
      if (!change || (await entriesOf(writer.db, id, { offset: 0, limit: 1 })).length === 0) throw notFound();
      await undoChange(
        writer,
        { editable: (model) => visit.editable(model, ''), mayRunIt: await mayRun(visit, writer.db, change) },
        change,
      );
      await checkStoredRecords(visit.site, writer);
      return writer.journal.steps.length > 0;
    });
    visit.redirect(
      visit.urls.change(id),
      changedAnything ? 'Undone.' : 'Nothing changed: it was all as before already.',
    );
  } catch (error) {
    if (error instanceof UndoForbidden)
      throw forbidden('You do not have the right to change everything that this would.');
    if (!(error instanceof Refusal)) throw error;
    await changePage(visit, error);
  }
}

/** Whether a change, or the one that a chain of undos started from, was made by an action that the visitor is offered. */
async function mayRun(visit: Visit, db: Session, change: Change): Promise<boolean> {
  const earlier = change.undoes === null ? undefined : await findChange(db, { id: change.undoes });
  if (earlier) return mayRun(visit, db, earlier);
  const subject = change.summary === null ? undefined : await subjectOf(db, change);
  const actions = subject ? await visit.actionsOf(subject) : [];
  return actions.some((action) => change.summary?.startsWith(summaryStartOf(action)));
}

function pageOf({ query, schema }: Visit): number {
  if (!schema.ownModels) throw notFound();
  return pageNumber(query.all('page').at(-1));
}

function idOf({ request, schema }: Visit): number {
  const id = String(request.params.id);
  if (!schema.ownModels || !/^\d{1,9}$/.test(id)) throw notFound();
  return Number(id);
}
