import { randomUUID } from 'node:crypto';
import { DatabaseUnavailable } from '../../database/dialects/failure.js';
import type { Model } from '../../model/schema/description.js';
import { COMMAND } from '../../operations/drafts/field-names.js';
import { failingRows } from '../../operations/import/report/failing-rows.js';
import { applyImport, prepareImport, previewImport } from '../../operations/import.js';
import { ImportRefused, type ImportReport } from '../../operations/import/report/report.js';
import type { ImportRequest } from '../../operations/import/request.js';
import { UnreadableFile } from '../../sheets/limits.js';
import { writeCsv } from '../../sheets/write-csv.js';
import { CommitUnconfirmed } from '../../store/commit-unconfirmed.js';
import { Refusal } from '../../store/write/edit.js';
import { CARRIED, carriedPieces } from '../binding/carried-file.js';
import { bindImport, previewId, type ImportForm } from '../binding/import-form.js';
import type { PostedFile } from '../binding/posted-form.js';
import { buildImportViewModel, type ImportState } from '../view-models/import/import.js';
import { download, sendRest } from '../visit/download.js';
import { linkInPath } from '../visit/url-parameters.js';
import type { Visit } from '../visit/visit.js';

const PROGRESS_TYPE = 'application/x-ndjson';

/** The import would now do something other than what its preview showed. */
class PreviewOutdated extends Error {
  constructor(readonly report: ImportReport) {
    super(
      'The options or the records have changed since the preview, so nothing was imported. This is what the file would do now.',
    );
  }
}

/** The state of the import page, and the status to send it with. */
interface Answer extends ImportState {
  status: number;
}

/** GET /{Model}/Import and GET /{Model}/Import/{Link} */
export async function importPage(visit: Visit, model: Model): Promise<void> {
  const form = bindImport(visit.form);
  await show(visit, await requestOf(visit, model, form), { form, status: 200 });
}

/** POST to the same: a preview, with `_do=import` the import that was previewed, or with `_do=errors` the failing rows. */
export async function importFile(visit: Visit, model: Model): Promise<void> {
  const form = bindImport(visit.form);
  const request = await requestOf(visit, model, form);
  if (visit.request.get('Accept') === PROGRESS_TYPE) return withProgress(visit, form, request);
  const answer = await previewOrImport(visit, form, request);
  if ('message' in answer) {
    visit.redirect(visit.listHref(model), answer.message);
    return;
  }
  const { report } = answer;
  if (visit.form.one(COMMAND) !== 'errors' || !report?.failingLines.count) return show(visit, request, answer);
  const name = `${form.file?.name.replace(/\.\w+$/, '') ?? ''} (failing rows).csv`;
  await download(visit.response, name, writeCsv(failingRows(report)));
}

/** Answers the page's script with a line of JSON for each step. After a failure the script posts again, to show why. */
async function withProgress(visit: Visit, form: ImportForm, request: ImportRequest): Promise<void> {
  const response = visit.response.type(PROGRESS_TYPE).set('X-Accel-Buffering', 'no');
  const send = (event: object): void => void response.write(`${JSON.stringify(event)}\n`);
  try {
    const answer = await previewOrImport(visit, form, { ...request, progress: send });
    const href = visit.lastChange === undefined ? undefined : visit.urls.change(visit.lastChange);
    // The page need not carry the file, since the script still has it.
    send(
      'message' in answer
        ? { message: visit.confirmation(answer.message), href }
        : { page: htmlOf(visit, request, answer), hasFile: !!answer.form.file },
    );
  } catch {
    send({ failed: true });
  }
  response.end();
}

async function previewOrImport(
  visit: Visit,
  form: ImportForm,
  request: ImportRequest,
): Promise<Answer | { message: string }> {
  try {
    if (!form.file) throw new UnreadableFile('Choose a file first.');
    const { name, bytes } = form.file;
    if (visit.form.one(COMMAND) !== 'import') return { form, status: 200, report: await previewImport(request, bytes) };
    const counts = await applyImport(request, bytes, (report) => {
      if (visit.form.one('_preview') !== previewId(form, report.fingerprint)) throw new PreviewOutdated(report);
    });
    return { message: `Imported “${name}”: ${counts}.` };
  } catch (error) {
    if (error instanceof ImportRefused) return { form, status: 422, report: error.report };
    if (error instanceof PreviewOutdated) return { form, status: 409, report: error.report, refusal: error.message };
    if (error instanceof UnreadableFile && error.isTooLarge)
      return { form: { ...form, file: undefined }, status: 413, refusal: error.message };
    if (error instanceof UnreadableFile || error instanceof Refusal)
      return { form, status: 422, refusal: error.message };
    if (error instanceof CommitUnconfirmed) {
      visit.site.report('An import', error, 'and may have been saved all the same');
      const where = visit.schema.ownModels ? 'Recent activity' : 'the list';
      const refusal = `The database stopped answering just as the import ended, so either all of it is saved or none. Look at ${where} before you import it again. Your file is kept on this page.`;
      return { form, status: 503, refusal };
    }
    if (!(error instanceof DatabaseUnavailable)) throw error;
    visit.site.report('An import', error, 'and nothing of it was saved');
    const refusal =
      'Nothing was imported: the database is not answering, or has no room left. Your file is kept on this page, so you can preview it again in a moment.';
    return { form, status: 503, refusal };
  }
}

function requestOf(visit: Visit, model: Model, { options, choices }: ImportForm): Promise<ImportRequest> {
  return prepareImport(visit.context, { model, link: linkInPath(visit, model, true), options, choices });
}

/** The page carries the file back in hidden fields. They may be 70 MB, so they are streamed in at a placeholder. */
async function show(visit: Visit, request: ImportRequest, answer: Answer): Promise<void> {
  const placeholder = randomUUID();
  const [before = '', after = ''] = htmlOf(visit, request, answer, placeholder).split(placeholder);
  function* pieces(file: PostedFile | undefined): Generator<string> {
    let count = 0;
    yield before;
    for (const piece of file ? carriedPieces(file) : [])
      yield count++ === 0 ? piece : `"><input type="hidden" name="${CARRIED}${count - 1}" value="${piece}`;
    yield after;
  }
  await sendRest(visit.response.status(answer.status).type('html'), pieces(answer.form.file));
}

function htmlOf(visit: Visit, request: ImportRequest, state: ImportState, placeholder?: string): string {
  const page = buildImportViewModel(visit, request, state, placeholder);
  return visit.htmlOf('bulk/import', { page }, { title: page.title, model: request.model });
}
