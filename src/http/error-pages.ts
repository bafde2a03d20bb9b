import { MalformedForm } from '../binding/posted-form.js';
import { DatabaseUnavailable, isBadValue } from '../dialects/failure.js';
import { lowered } from '../schema/words.js';
import { RecordNotFound, RowsWithheld } from '../store/not-found.js';
import { keptInput } from '../view-models/kept-input.js';
import { PageError } from '../visits/page-error.js';
import type { Visit } from '../visits/visit.js';
import { loggable, type Logger } from './log.js';

/** Whatever was thrown, the person gets a readable page with what they had typed, and never a stack trace. */
export function sendErrorPage(visit: Visit, error: unknown, logger: Logger): void {
  const { request, response, form } = visit;
  // The account pages' forms hold passwords, and a file cannot be sent again from a hidden field.
  const canKeep = form.has('_csrf') && !request.path.toLowerCase().startsWith('/_account') && !request.is('multipart');
  const { status, title, message } = isBadAddress(visit, error)
    ? new PageError(400, 'Not a valid address', 'A value in this address is not one that the database can look for.')
    : pageErrorFor(error, request.method === 'POST', canKeep);
  if (status >= 500) logger.error({ error: loggable(error) }, 'request failed');
  if (response.headersSent) {
    response.destroy();
    return;
  }
  if (status === 503) response.set('Retry-After', '5');
  response.removeHeader('Content-Disposition');
  const kept = canKeep ? keptInput(visit.keptForm, request.originalUrl, status >= 500) : undefined;
  visit.render('error', { title, message, kept }, { title, status });
}

/** For some types of key only the database knows what a valid one looks like. */
function isBadAddress({ request, site }: Visit, error: unknown): boolean {
  const hasValues = /^\/[^/]+\/(Details|Edit|Delete|History)\/|\?/i.test(request.url);
  return request.method === 'GET' && hasValues && isBadValue(site.database.dialect, error);
}

function pageErrorFor(error: unknown, isPost: boolean, isKept: boolean): PageError {
  if (error instanceof PageError) return error;
  if (error instanceof MalformedForm)
    return new PageError(400, 'This form could not be read', `${error.message} Nothing was saved.`);
  if (error instanceof URIError)
    return new PageError(400, 'Not a valid address', 'This address is not correctly encoded.');
  if (error instanceof RecordNotFound) {
    const message = `It does not exist, or someone has deleted it.${isPost ? ' Nothing was saved.' : ''}`;
    return new PageError(404, `No such ${lowered(error.model.title)}`, message);
  }
  if (error instanceof RowsWithheld) {
    const message = `Some ${lowered(error.model.pluralTitle)} are kept back by this app, so the file would lack them. This has been logged.`;
    return new PageError(500, 'This export would be incomplete', message);
  }
  if (error instanceof DatabaseUnavailable) {
    const advice = isKept
      ? 'What you entered is kept on this page.'
      : isPost
        ? 'Nothing was saved. Go back to send it again.'
        : 'Nothing is lost.';
    return new PageError(503, 'The database is not answering', `${advice} Please try again in a moment.`);
  }
  return new PageError(500, 'Something went wrong', 'The fault is on our side, and has been logged.');
}
