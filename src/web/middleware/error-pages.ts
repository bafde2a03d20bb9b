import { DatabaseUnavailable, isBadValue } from '../../database/dialects/failure.js';
import { lowerFirst } from '../../model/schema/words.js';
import { Forbidden, MalformedRequest } from '../../operations/errors.js';
import { RecordNotFound, RowsWithheld } from '../../store/errors.js';
import { CommitUnconfirmed } from '../../store/commit-unconfirmed.js';
import { PostedForm } from '../binding/posted-form.js';
import { RECEIPT, receiptIn } from '../binding/submission.js';
import { toUnsavedInput } from '../view-models/unsaved-input.js';
import { PageError } from '../visit/page-error.js';
import type { Visit } from '../visit/visit.js';
import { serializeError, type Logger } from './log.js';

/** Whatever was thrown, the person gets a readable page with what they had typed, and never a stack trace. */
export function sendErrorPage(visit: Visit, error: unknown, logger: Logger): void {
  const { request, response, form } = visit;
  // The account pages' forms hold passwords, and a file cannot be sent again from a hidden field.
  const canKeep = form.has('_csrf') && !request.path.toLowerCase().startsWith('/_account') && !request.is('multipart');
  const { status, title, message } = isBadAddress(visit, error)
    ? new PageError(400, 'Not a valid address', 'A value in this address is not one that the database can look for.')
    : pageErrorFor(visit, error, canKeep);
  if (status >= 500) logger.error({ error: serializeError(error) }, 'request failed');
  if (response.headersSent) {
    response.destroy();
    return;
  }
  if (status === 503) response.set('Retry-After', '5');
  response.removeHeader('Content-Disposition');
  const kept = canKeep ? toUnsavedInput(formToKeep(visit, error), request.originalUrl, status >= 500) : undefined;
  visit.render('error', { title, message, kept }, { title, status });
}

/** After an unanswered COMMIT the form gets a receipt, by which any process can tell whether it was saved. */
function formToKeep(visit: Visit, error: unknown): PostedForm {
  if (!(error instanceof CommitUnconfirmed)) return visit.keptForm;
  const fields = visit.keptForm.entries().filter(([name]) => name !== RECEIPT);
  return new PostedForm([...fields, [RECEIPT, visit.submission.key]]);
}

/** Whether the database rejected a value from the address. For some types, only it knows what a valid key looks like. */
function isBadAddress({ request, site }: Visit, error: unknown): boolean {
  const hasValues = /^\/[^/]+\/(Details|Edit|Delete|History)\/|\?/i.test(request.url);
  return request.method === 'GET' && hasValues && isBadValue(site.database.dialect, error);
}

function pageErrorFor({ request, form, schema }: Visit, error: unknown, isKept: boolean): PageError {
  const isPost = request.method === 'POST';
  const isInDoubt = error instanceof CommitUnconfirmed || receiptIn(form) !== undefined;
  if (error instanceof PageError) return error;
  if (error instanceof Forbidden) return new PageError(403, 'Not allowed', error.message);
  if (error instanceof MalformedRequest)
    return new PageError(400, 'This form could not be read', `${error.message} Nothing was saved.`);
  if (error instanceof URIError)
    return new PageError(400, 'Not a valid address', 'This address is not correctly encoded.');
  if (error instanceof RecordNotFound) {
    const message =
      isInDoubt && !schema.ownModels
        ? 'It no longer exists. If you were deleting it, that may well have gone through the first time.'
        : `It does not exist, or someone has deleted it.${isPost ? ' Nothing was saved.' : ''}`;
    return new PageError(404, `No such ${lowerFirst(error.model.title)}`, message);
  }
  if (error instanceof RowsWithheld) {
    const message = `Some ${lowerFirst(error.model.pluralTitle)} are kept back by this app, so the file would lack them. This has been logged.`;
    return new PageError(500, 'This export would be incomplete', message);
  }
  if (error instanceof DatabaseUnavailable) {
    if (isInDoubt && isKept) return new PageError(503, 'This may have been saved', adviceInDoubt(!!schema.ownModels));
    // A post that cannot be kept may be partly saved: it may make several writes, or the page's script sent it before.
    const advice = isKept
      ? 'What you entered is kept on this page.'
      : isPost
        ? 'This may not have gone through. Go back to send it again.'
        : 'Nothing is lost.';
    return new PageError(503, 'The database is not answering', `${advice} Please try again in a moment.`);
  }
  return new PageError(500, 'Something went wrong', 'The fault is on our side, and has been logged.');
}

function adviceInDoubt(hasHistory: boolean): string {
  const next = hasHistory
    ? 'Stay here, and press “Save again” in a moment: if it did go through, it will not be done twice. If you go back and enter it anew, it may be.'
    : 'This app keeps no history that could tell. Look in another tab before you save it again, or it may be done twice.';
  return `The database stopped answering just as this was being saved. What you entered is kept on this page. ${next}`;
}
