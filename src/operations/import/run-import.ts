import type { HeaderScorer } from '../../sheets/header.js';
import { readSheet } from '../../sheets/read.js';
import type { Line, Sheet } from '../../sheets/sheet.js';
import type { Session } from '../../store/session.js';
import { Writer } from '../../store/write/writer.js';
import { groupBy } from '../../util/collections.js';
import { foldName } from '../spreadsheets/name-directory.js';
import { checkChoices, checkColumns } from './columns/check-columns.js';
import { mapColumns } from './columns/map-columns.js';
import type { ImportRun } from './import-run.js';
import { FileLinks } from './links/file-links.js';
import { importLinks } from './links/import-links.js';
import { ImportFile } from './parsing/import-file.js';
import { Lookups } from './parsing/lookups.js';
import { RecordImporter } from './records/record-importer.js';
import { withRefusalReported } from './report/problems.js';
import { ImportRefused, ImportReport } from './report/report.js';
import { headingsOf, type ImportRequest } from './request.js';

/** Opens a file and finds its header line. Throws an `UnreadableFile`. */
export function readImport(bytes: Buffer, request: ImportRequest): Promise<Sheet> {
  const headings = headingsOf(request);
  const mapped = new Set(request.choices.mappings.map((mapping) => foldName(mapping.replace(/=[^=]*$/, ''))));
  const score: HeaderScorer = (cells) =>
    headings.score(cells) + 4 * cells.filter((cell) => mapped.has(foldName(cell))).length;
  return readSheet(bytes, score, request.options);
}

/** Imports all or nothing. Any error in the file throws an `ImportRefused`, which ends the transaction. */
export async function runImport(writer: Writer, sheet: Sheet, request: ImportRequest): Promise<ImportReport> {
  const { model, link, choices } = request;
  const [report, lookups] = [new ImportReport(), new Lookups(writer.db, choices.corrections)];
  for (const note of sheet.notes) report.notes.add(note);
  const columns = await mapColumns(sheet, request, lookups, report);
  const file = (report.file = new ImportFile(withPacing(writer.db, sheet), columns, request, report));
  checkColumns(columns, sheet.header.number, request, report);
  checkChoices(request, columns, report);
  stopAtErrors(report);
  await file.scan(lookups);
  stopAtErrors(report);

  const run: ImportRun = { request, writer, file, lookups, report };
  writer.journal.subject = { model: model.name };
  // The app's rules see each line of a file of records, and must not see what their sanitizers made of it.
  for (const { mapsTo } of link ? [] : file.columns) if (!mapsTo.link) writer.journal.validated.add(mapsTo.input);
  await withRefusalReported(run, [], () =>
    link ? importLinks(run, [new FileLinks(run, link, file.columns)]) : importRecords(run),
  );
  stopAtErrors(report);
  request.progress?.({ stage: 'writing', done: file.lineCount, total: file.lineCount });
  writer.journal.summary = `imported a file into ${link ? `${model.pluralTitle}: ${link.title}` : model.pluralTitle} (${report.summary})`;
  return report;
}

/** Makes reading a sheet yield to other requests, which otherwise only sending a statement does. */
function withPacing(db: Session, sheet: Sheet): Sheet {
  async function* batches(): AsyncGenerator<Line[]> {
    const source = sheet.batches();
    try {
      for (let next; !(next = await db.waitFor(source.next())).done;) {
        yield next.value;
        await db.yieldToEventLoop();
      }
    } finally {
      await source.return(undefined);
    }
  }
  return { ...sheet, batches };
}

/** The links come after all the records, since a link may lead to a record that a later line adds. */
async function importRecords(run: ImportRun): Promise<void> {
  const records = await new RecordImporter(run).run();
  if (!records) return;
  const relations = [...groupBy(run.file.columns, ({ mapsTo }) => mapsTo.link)].flatMap(([link, columns]) =>
    link ? [new FileLinks(run, link, columns, (lines) => records.findOwners(run, link, lines))] : [],
  );
  await importLinks(run, relations);
}

function stopAtErrors(report: ImportReport): void {
  if (report.errorCount > 0) throw new ImportRefused(report);
}
