import { createReadStream } from 'node:fs';
import { userInfo } from 'node:os';
import { buffer } from 'node:stream/consumers';
import { editableOf } from '../binding/editable.js';
import { nounOf, readImport, runImport, type ImportRequest } from '../import/import.js';
import { errorInWords, ImportRefused, OUTCOMES, type Report } from '../import/report.js';
import { ALL_RIGHTS } from '../policies/rights.js';
import { counted, numeral, raised } from '../schema/words.js';
import { messageOf, SetupError } from '../setup-error.js';
import { MAX_FILE_BYTES, UnreadableFile } from '../sheets/limits.js';
import type { ReadingOptions } from '../sheets/sheet.js';
import { commit, rehearse, type Writing } from '../store/write/commit.js';
import { Refusal } from '../store/write/edit.js';
import { visibleTarget } from './export.js';
import { withDatabase, type ProjectFlags } from './project.js';

export interface ImportFlags extends ProjectFlags, ReadingOptions {
  dryRun?: boolean;
  replace?: boolean;
}

/** A smaller import is over before anyone wonders. */
const PROGRESS_ABOVE = 5000;

export async function importFile(name: string, file: string, flags: ImportFlags): Promise<void> {
  const bytes = await readAtMost(file);
  await withDatabase(flags, false, async (database) => {
    const { model, link } = visibleTarget(database.schema, name);
    if (model.whyReadOnly ?? (link && !ALL_RIGHTS.canChangeLinks(link))) throw new SetupError(`${name} is read-only.`);
    if (flags.replace && !link)
      throw new SetupError(
        '--replace removes links, so it needs a relation such as Tech.techsLocations. An import never deletes records.',
      );
    const request: ImportRequest = {
      model,
      link,
      rights: ALL_RIGHTS,
      editable: (key) => editableOf(ALL_RIGHTS, model, key),
      rules: [],
      options: flags,
      replace: flags.replace ?? false,
      progress(done, total) {
        if (total > PROGRESS_ABOVE)
          console.error(`${flags.dryRun ? 'Checked' : 'Written'} ${numeral(done)} of ${numeral(total)}`);
      },
    };
    try {
      const sheet = await readImport(bytes, request);
      const work: Writing<Report> = (writer) => runImport(writer, sheet, request);
      const report = flags.dryRun
        ? await rehearse(database, ALL_RIGHTS, work)
        : (await commit(database, ALL_RIGHTS, author(), work)).result;
      console.log(
        [...(flags.dryRun ? examplesOf(report) : []), ...report.notes, `${report.inWords(nounOf(request))}.`].join(
          '\n',
        ),
      );
      if (flags.dryRun) console.log('This was a dry run: nothing was changed.');
    } catch (error) {
      if (error instanceof ImportRefused) throw new SetupError(errorsOf(error.report));
      throw error instanceof UnreadableFile || error instanceof Refusal
        ? new SetupError(`${error.message} Nothing was imported.`)
        : error;
    }
  });
}

/** One byte over the limit is enough to refuse a file, however large it is. */
async function readAtMost(file: string): Promise<Buffer> {
  try {
    return await buffer(createReadStream(file, { end: MAX_FILE_BYTES }));
  } catch (error) {
    throw new SetupError(`Cannot read ${file}: ${messageOf(error)}`);
  }
}

function author(): string {
  try {
    return `${userInfo().username} (command line)`;
  } catch {
    // A container may run under a user id that has no name.
    return 'The command line';
  }
}

function examplesOf({ examples, counts }: Report): string[] {
  return OUTCOMES.filter((outcome) => counts[outcome] > 0).flatMap((outcome) => [
    `${raised(outcome)}:`,
    ...examples[outcome].map(({ line, text }) => `  ${line === undefined ? '' : `line ${line}: `}${text}`),
    ...(counts[outcome] > examples[outcome].length
      ? [`  and ${numeral(counts[outcome] - examples[outcome].length)} more`]
      : []),
  ]);
}

function errorsOf({ errors, errorCount }: Report): string {
  return [...errors.map(errorInWords), `Nothing was imported: the file has ${counted(errorCount, 'error')}.`].join(
    '\n',
  );
}
