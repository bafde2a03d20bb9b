import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { DatabaseUnavailable } from '../../database/dialects/failure.js';
import { formatCount, formatNumber } from '../../model/schema/words.js';
import { Forbidden } from '../../operations/errors.js';
import { applyImport, prepareImport, previewImport } from '../../operations/import.js';
import { HIDDEN_LINES, type ImportChoices } from '../../operations/import/choices.js';
import {
  hasPlainShape,
  listAssumptions,
  toSections,
  describeShape,
} from '../../operations/import/report/explanation.js';
import { failingRows } from '../../operations/import/report/failing-rows.js';
import { formatImportError, ImportRefused, type ImportReport } from '../../operations/import/report/report.js';
import type { ImportRequest, ImportProgress } from '../../operations/import/request.js';
import { MAX_FILE_BYTES, UnreadableFile } from '../../sheets/limits.js';
import type { ReadingOptions } from '../../sheets/sheet.js';
import { writeCsv } from '../../sheets/write-csv.js';
import { CommitUnconfirmed } from '../../store/commit-unconfirmed.js';
import { Refusal } from '../../store/write/edit.js';
import { keepHeapSmall } from '../../util/heap.js';
import { messageOf, SetupError } from '../../util/setup-error.js';
import { FileCollector } from '../../web/binding/carried-file.js';
import { withContext } from '../context.js';
import type { ProjectFlags } from '../project.js';
import { visibleTarget } from './export.js';

export interface ImportFlags extends ProjectFlags, ReadingOptions {
  dryRun?: boolean;
  replace?: boolean;
  createMissing?: boolean;
  fillDown?: boolean;
  only?: 'add' | 'update';
  map?: string[];
  skip?: string[];
  errors?: string;
}

/** Progress is printed only for files with more lines than this. */
const PROGRESS_ABOVE = 5000;
const PROGRESS_EVERY_MS = 1000;
const STAGES = { comparing: 'Compared', writing: 'Written', linking: 'Linked' };

export async function importFile(name: string, file: string, flags: ImportFlags): Promise<void> {
  keepHeapSmall();
  const [bytes, choices] = [await readAtMost(file), choicesOf(flags)];
  await withContext(flags, false, async (context) => {
    const target = visibleTarget(context.app.schema, name);
    try {
      const progress = progressPrinter(flags);
      const request = await prepareImport(context, { ...target, options: flags, choices, progress });
      let report = flags.dryRun ? await previewImport(request, bytes) : undefined;
      if (!report) await applyImport(request, bytes, (applied) => (report = applied));
      if (report) console.log(formatOutcome(report, request, flags.dryRun ?? false).join('\n'));
    } catch (error) {
      if (error instanceof Forbidden) throw new SetupError(`${name} is read-only.`);
      if (error instanceof ImportRefused) throw new SetupError(await reportRefusal(error.report, flags.errors));
      if (error instanceof CommitUnconfirmed)
        throw new SetupError(
          'The database stopped answering just as the import ended, so either all of it is saved or none. Look before you import it again.',
        );
      if (error instanceof DatabaseUnavailable)
        throw new SetupError('Nothing was imported: the database is not answering, or has no room left.');
      const isExpected = error instanceof UnreadableFile || error instanceof Refusal;
      throw isExpected ? new SetupError(`${error.message} Nothing was imported.`) : error;
    }
  });
}

function choicesOf(flags: ImportFlags): ImportChoices {
  const { replace = false, createMissing = false, fillDown = false, only, map = [], skip = [] } = flags;
  const skipped = skip.flatMap((list) => list.split(',')).map((line) => line.trim());
  if (!skipped.every((line) => line === HIDDEN_LINES || /^[1-9]\d*$/.test(line)))
    throw new SetupError(`--skip takes the numbers of lines, or "${HIDDEN_LINES}".`);
  return { replace, createMissing, fillDown, only, mappings: map, skipped, corrections: [] };
}

function progressPrinter({ dryRun }: ImportFlags): (progress: ImportProgress) => void {
  let printedAt = -Infinity;
  return ({ stage, done, total }) => {
    if (total <= PROGRESS_ABOVE || (done < total && performance.now() < printedAt + PROGRESS_EVERY_MS)) return;
    printedAt = performance.now();
    const verb = dryRun && stage === 'writing' ? 'Checked' : STAGES[stage];
    console.error(`${verb} ${formatNumber(done)} of ${formatNumber(total)}`);
  };
}

async function readAtMost(file: string): Promise<Buffer> {
  const collector = new FileCollector();
  try {
    for await (const bytes of createReadStream(file, { end: MAX_FILE_BYTES })) collector.add(bytes as Buffer);
  } catch (error) {
    throw new SetupError(`Cannot read ${file}: ${messageOf(error)}`);
  }
  return collector.bytes;
}

/** A dry run lists all that would change, and a real import only what needs a second look. */
function formatOutcome(report: ImportReport, request: ImportRequest, isDryRun: boolean): string[] {
  const sections = toSections(report).filter(({ isNotable }) => isDryRun || isNotable);
  return [
    ...(isDryRun || !hasPlainShape(report, request) ? describeShape(report, request) : []),
    ...sections.flatMap(({ title, count, examples, caution }) => [
      `${title}:`,
      ...examples.map(({ line, text }) => `  ${line === undefined ? '' : `line ${line}: `}${text}`),
      ...(count > examples.length ? [`  and ${formatNumber(count - examples.length)} more`] : []),
      ...(caution ? [`  ${caution}`] : []),
    ]),
    ...listAssumptions(report, request),
    ...formatWarnings(report),
    // The counts come last, for scripts.
    `${report.summary}.`,
    ...(isDryRun ? ['This was a dry run: nothing was changed.'] : []),
  ];
}

function formatWarnings({ warnings }: ImportReport): string[] {
  return warnings.map(
    ({ text, skip }) =>
      `Warning: ${text}${skip ? ` --skip ${skip} leaves ${skip === HIDDEN_LINES ? 'hidden lines' : 'it'} out.` : ''}`,
  );
}

async function reportRefusal(report: ImportReport, errorsFile: string | undefined): Promise<string> {
  const { errors, errorCount, failingLines } = report;
  const lines = [
    ...errors.map(formatImportError),
    ...formatWarnings(report),
    `Nothing was imported: the file has ${formatCount(errorCount, 'error')}.`,
  ];
  if (errorsFile !== undefined && failingLines.count > 0) {
    await pipeline(writeCsv(failingRows(report)), createWriteStream(errorsFile)).then(
      () => lines.push(`The failing rows are in ${errorsFile}.`),
      (error: unknown) => lines.push(`Cannot write ${errorsFile}: ${messageOf(error)}`),
    );
  }
  return lines.join('\n');
}
