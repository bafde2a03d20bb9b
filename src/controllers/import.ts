import { bindImport, previewId, type ImportForm } from '../binding/import-form.js';
import { COMMAND } from '../binding/names.js';
import { nounOf, readImport, runImport, type ImportRequest } from '../import/import.js';
import { ImportRefused, type Report } from '../import/report.js';
import type { Model } from '../schema/description.js';
import type { Target } from '../sheets/columns.js';
import { UnreadableFile } from '../sheets/limits.js';
import type { Sheet } from '../sheets/sheet.js';
import { Refusal } from '../store/write/edit.js';
import { importViewModel } from '../view-models/import.js';
import { linkInPath } from '../visits/links-in-path.js';
import { forbidden } from '../visits/page-error.js';
import type { Outcome } from '../visits/recent-submissions.js';
import { keepingRules } from '../visits/stored-rules.js';
import { writeOnce } from '../visits/submissions.js';
import type { Visit } from '../visits/visit.js';

const PROGRESS_TYPE = 'application/x-ndjson';

/** The import would now do something other than what its preview showed. */
class PreviewOutdated extends Error {
  constructor(readonly report: Report) {
    super(
      'The options or the records have changed since the preview, so nothing was imported. This is what the file would do now.',
    );
  }
}

/** GET /{Model}/Import and GET /{Model}/Import/{Link} */
export function importPage(visit: Visit, model: Model): void {
  show(visit, targetOf(visit, model), bindImport(visit.form), 200);
}

/** POST to the same: a preview, or with `_do=import` the import that was previewed. */
export async function importFile(visit: Visit, model: Model): Promise<void> {
  const target = targetOf(visit, model);
  const form = bindImport(visit.form);
  const request: ImportRequest = {
    ...target,
    ...form,
    rights: visit.rights,
    computed: (await visit.columnsOf(model)).map(({ heading }) => heading),
    editable: (key) => visit.editable(model, key),
    rules: visit.site.rulesFor(model),
    verify: target.link && ((writer) => keepingRules(visit.site, writer, () => Promise.resolve())),
  };
  try {
    if (!form.file) throw new UnreadableFile('Choose a file first.');
    const sheet = await readImport(form.file.bytes, request);
    if (visit.form.one(COMMAND) !== 'import')
      show(visit, target, form, 200, await visit.rehearse((writer) => runImport(writer, sheet, request)));
    else if (visit.request.get('Accept') === PROGRESS_TYPE) await importWithProgress(visit, form, sheet, request);
    else visit.redirect(visit.listHref(model), (await confirmedImport(visit, form, sheet, request)).message);
  } catch (error) {
    if (error instanceof ImportRefused) show(visit, target, form, 422, error.report);
    else if (error instanceof PreviewOutdated) show(visit, target, form, 409, error.report, error.message);
    else if (error instanceof Refusal) show(visit, target, form, 422, undefined, error.message);
    else if (!(error instanceof UnreadableFile)) throw error;
    else if (error.isTooLarge) show(visit, target, { ...form, file: undefined }, 413, undefined, error.message);
    else show(visit, target, form, 422, undefined, error.message);
  }
}

function confirmedImport(visit: Visit, form: ImportForm, sheet: Sheet, request: ImportRequest): Promise<Outcome> {
  return writeOnce(visit, 'import', async (writer) => {
    const report = await runImport(writer, sheet, request);
    if (visit.form.one('_preview') !== previewId(form, report.fingerprint)) throw new PreviewOutdated(report);
    return { key: '', message: `Imported “${form.file?.name ?? ''}”: ${report.inWords(nounOf(request))}.` };
  });
}

/** For the page's script: a line of JSON for each step. After a failure it posts again in the usual way, to see why. */
async function importWithProgress(visit: Visit, form: ImportForm, sheet: Sheet, request: ImportRequest): Promise<void> {
  const response = visit.response.type(PROGRESS_TYPE).set('X-Accel-Buffering', 'no');
  const send = (event: object): void => void response.write(`${JSON.stringify(event)}\n`);
  try {
    const { message } = await confirmedImport(visit, form, sheet, {
      ...request,
      progress: (done, total) => send({ done, total }),
    });
    send({ message, href: visit.lastChange === undefined ? undefined : visit.urls.change(visit.lastChange) });
  } catch {
    send({ failed: true });
  }
  response.end();
}

function targetOf(visit: Visit, model: Model): Target {
  const link = linkInPath(visit, model, true);
  if (!link && !visit.rights.canAny(model, ['create', 'edit'])) throw forbidden();
  return { model, link };
}

function show(visit: Visit, target: Target, form: ImportForm, status: number, report?: Report, refusal?: string): void {
  const page = importViewModel(visit, target, form, report, refusal);
  visit.render('bulk/import', { page }, { title: page.title, model: target.model, status });
}
