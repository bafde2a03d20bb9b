// The operation that reads records or links from a spreadsheet. With any error in the file, nothing is imported.

import type { WriteWork } from '../store/write/commit.js';
import type { OperationContext } from './context.js';
import { Forbidden } from './errors.js';
import { readImport, runImport } from './import/run-import.js';
import { ImportRefused, ImportReport } from './import/report/report.js';
import type { ImportRequest } from './import/request.js';
import { RulesBroken } from './validation/stored-rules.js';

/** Completes what the caller chose with what the context allows. */
export async function prepareImport(
  context: OperationContext,
  chosen: Pick<ImportRequest, 'model' | 'link' | 'options' | 'choices' | 'progress'>,
): Promise<ImportRequest> {
  const { rights } = context;
  const { model, link } = chosen;
  if (!(link ? context.changeableLinks(model).includes(link) : rights.canAny(model, ['create', 'edit'])))
    throw new Forbidden();
  const computed = (await context.columnsOf(model)).map(({ heading }) => heading);
  return { ...chosen, context, rights, computed };
}

/** Throws an `UnreadableFile`, or an `ImportRefused` with a report of the errors. */
export function previewImport(request: ImportRequest, file: Buffer): Promise<ImportReport> {
  return importWith(request, file, (work) => request.context.dryRun(work));
}

/**
 * Throws as the preview does, and otherwise gives the counts in words. `onReport` sees the full report just before the
 * commit, and may throw to prevent it.
 */
export function applyImport(
  request: ImportRequest,
  file: Buffer,
  onReport: (report: ImportReport) => void,
): Promise<string> {
  return request.context.once((write) =>
    importWith(request, file, (work) =>
      write(async (writer) => {
        const report = await work(writer);
        onReport(report);
        return report.summary;
      }),
    ),
  );
}

async function importWith<T>(
  request: ImportRequest,
  file: Buffer,
  transact: (work: WriteWork<ImportReport>) => Promise<T>,
): Promise<T> {
  const sheet = await readImport(file, request);
  let report = new ImportReport();
  try {
    return await transact(async (writer) => (report = await runImport(writer, sheet, request)));
  } catch (error) {
    if (!(error instanceof RulesBroken)) throw error;
    for (const { message } of error.problems) report.addError({ line: undefined, column: undefined, message });
    throw new ImportRefused(report);
  }
}
