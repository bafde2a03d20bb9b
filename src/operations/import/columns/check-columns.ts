// The checks that an import makes after it has mapped the file's columns, and before it reads any line.

import { joinAnd } from '../../../model/schema/words.js';
import { columnLetter, quoteCell } from '../../../sheets/sheet.js';
import { groupBy } from '../../../util/collections.js';
import type { ImportReport } from '../report/report.js';
import { headingsOf, type ImportRequest } from '../request.js';
import { formatColumn, isMapped, type FileColumn } from './file-columns.js';

/** Reports the columns of an imported file that are repeated, not understood or missing. `line` is the header's. */
export function checkColumns(columns: FileColumn[], line: number, request: ImportRequest, report: ImportReport): void {
  const known = headingsOf(request).columns;
  const mapped = groupBy(columns.filter(isMapped), (column) => column.mapsTo.heading);
  const ends = request.link ? known.slice(0, 2).map(({ heading }) => heading) : [];
  // If an end has numbered columns ("Job 1", "Job 2"), any other column may come as often ("Place 1", "Place 2").
  const nameColumnCounts = ends.map((end) => mapped.get(end)?.filter(({ holdsMarks }) => !holdsMarks).length ?? 0);
  const maxRepeats = Math.max(1, ...nameColumnCounts);
  const fail = ({ index }: FileColumn, message: string): void =>
    report.addError({ line, column: columnLetter(index), message });

  for (const [first, ...repeats] of mapped.values()) {
    if (!first || first.mapsTo.link || ends.includes(first.mapsTo.heading)) continue;
    const advice = `is the same column as ${formatColumn(first)}. Keep one, and ignore the other.`;
    for (const repeat of repeats.slice(maxRepeats - 1)) fail(repeat, `${quoteCell(repeat.heading)} ${advice}`);
  }
  // While a known column is missing, an unknown heading may be a misspelling of that column, and cannot be ignored.
  const isComplete = known.every(
    ({ heading, input, link }) => link ?? (mapped.has(heading) || input.editable === 'never'),
  );
  const ifReplacing = 'may list links that replacing would remove. Say what it holds, or ignore it (--map).';
  for (const column of columns.filter(({ how, heading }) => how === 'unknown' && heading)) {
    const remark = `${quoteCell(column.heading)} is not a column here`;
    if (!isComplete) fail(column, `${remark}. There are ${joinAnd(known.map(({ heading }) => heading))}.`);
    else if (request.choices.replace) fail(column, `${remark}, and ${ifReplacing}`);
    else report.notes.add(`${remark}, and is ignored.`);
  }
  const missing = ends.filter((end) => !mapped.has(end));
  if (missing.length > 0) report.addError({ line, message: `The header lacks ${joinAnd(missing)}.` });
  else if (mapped.size === 0 && report.errorCount === 0)
    report.addError({ line, message: 'No column of the file is read.' });
}

/** Reports choices that contradict each other or the file's columns. */
export function checkChoices({ link, choices }: ImportRequest, columns: FileColumn[], report: ImportReport): void {
  const { replace, only, createMissing } = choices;
  const fail = (message: string): void => report.addError({ message });
  if (replace && !link && !columns.some((column) => isMapped(column) && column.mapsTo.link))
    fail('Replacing removes links, and this file has no column of links. An import never deletes records.');
  if (link && only && replace) fail(`Replacing removes links, so it does not go with “only ${only}”.`);
  if (link && only === 'update' && createMissing)
    fail('Records that are created would get no links with “only update”.');
}
