import { allOf } from '../schema/words.js';
import { columnsOf, matcherFor, type Target } from '../sheets/columns.js';
import { readSheet } from '../sheets/read.js';
import type { ReadingOptions, Sheet } from '../sheets/sheet.js';
import { readerOf } from '../store/read/walk.js';
import { conflictSummary, Refusal } from '../store/write/edit.js';
import { saveLinks, saveRecords } from '../store/write/save-many.js';
import type { Writer } from '../store/write/writer.js';
import { LineReader } from './line-reader.js';
import { planLinks } from './links.js';
import { planRecords, type RecordImport } from './records.js';
import { ImportRefused, Report } from './report.js';

export interface ImportRequest extends Target, RecordImport {
  options: ReadingOptions;
  /** Also removes the links that the file lacks, of the records that it names. */
  replace: boolean;
  /** The headings of columns that an export has, and that hold nothing to import. */
  computed?: string[];
  progress?: (done: number, total: number) => void;
  /** A last check of what has been written. It throws a `Refusal` to take it all back. */
  verify?: (writer: Writer) => Promise<void>;
}

/** Before any transaction, since reading a large file takes a while. Throws an `UnreadableFile`. */
export function readImport(bytes: Buffer, request: ImportRequest): Promise<Sheet> {
  const match = matcherFor(columnsOf(request, request.rights), request);
  return readSheet(bytes, (heading) => match(heading) !== undefined, request.options);
}

/** All or nothing: with any error it throws an `ImportRefused`, which ends the transaction. */
export async function runImport(writer: Writer, sheet: Sheet, request: ImportRequest): Promise<Report> {
  const { model, link, rights } = request;
  const report = new Report();
  for (const note of sheet.notes) report.notes.add(note);
  const columns = columnsOf(request, rights);
  const reader = new LineReader(
    sheet,
    columns,
    matcherFor(columns, request),
    request.options,
    report,
    request.computed,
  );
  const missing = link ? columns.slice(0, 2).filter(({ input }) => !reader.has(input)) : [];
  if (missing.length > 0) {
    report.fail({
      line: sheet.header.number,
      column: undefined,
      message: `The header lacks ${allOf(missing.map(({ heading }) => heading))}.`,
    });
  }
  stopAtErrors(report);

  try {
    await reader.loadDirectories(readerOf(writer.db));
    if (link) {
      const changes = await planLinks(
        writer.db,
        { link, columns, payload: rights.payloadOf(link), replace: request.replace },
        reader,
        report,
      );
      stopAtErrors(report);
      await saveLinks(writer, link, changes);
    } else {
      await importRecords(writer, request, reader, report);
    }
    await request.verify?.(writer);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    reader.fail([
      ...error.problems,
      ...error.conflicts.map((conflict) => ({ at: conflict.at, message: conflictSummary(conflict) })),
    ]);
  }
  stopAtErrors(report);
  writer.journal.summary = `imported a file into ${link ? `${model.pluralTitle}: ${link.title}` : model.pluralTitle} (${report.inWords(nounOf(request))})`;
  return report;
}

export function nounOf({ model, link }: Target): string {
  return link ? 'link' : model.title;
}

/** A tree takes several rounds, since a child can be written only after its parent. */
async function importRecords(
  writer: Writer,
  request: ImportRequest,
  reader: LineReader,
  report: Report,
): Promise<void> {
  for (let lines = reader.sheet.lines; lines.length > 0;) {
    const { changes, waiting } = await planRecords(writer.db, request, reader, lines, report);
    if (changes.length === 0 && report.errorCount === 0) reader.fail(waiting.flatMap(({ problems }) => problems));
    stopAtErrors(report);
    await saveRecords(writer, request.model, changes);
    lines = waiting.map(({ source }) => source);
    if (lines.length > 0) await reader.loadDirectories(readerOf(writer.db));
  }
}

function stopAtErrors(report: Report): void {
  if (report.errorCount > 0) throw new ImportRefused(report);
}
