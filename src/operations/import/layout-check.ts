import { allOf } from '../../model/schema/words.js';
import { columnLetter, inQuotes } from '../../sheets/sheet.js';
import { groupBy } from '../../util/collections.js';
import { isUsed, nameOf, type FileColumn } from './file-columns.js';
import { ImportReport } from './report.js';
import { headingsOf, type ImportRequest } from './request.js';

/** Refuses a header that cannot be imported as it is understood. */
export function checkLayout(columns: FileColumn[], line: number, request: ImportRequest, report: ImportReport): void {
  const known = headingsOf(request).columns;
  const used = groupBy(columns.filter(isUsed), ({ column }) => column.heading);
  const ends = request.link ? known.slice(0, 2) : [];
  const slots = Math.max(
    1,
    ...ends.map(({ heading }) => used.get(heading)?.filter((one) => !one.holdsMarks).length ?? 0),
  );
  const fail = ({ index }: FileColumn, message: string): void =>
    report.fail({ line, column: columnLetter(index), message });

  for (const [first, ...others] of used.values()) {
    if (!first || first.column.link || ends.some(({ heading }) => heading === first.column.heading)) continue;
    for (const other of others.slice(slots - 1))
      fail(other, `${inQuotes(other.heading)} is the same column as ${nameOf(first)}. Keep one, and ignore the other.`);
  }
  // While a column is missing, an unknown heading may be a misspelling of it.
  const isComplete = known.every(
    ({ heading, input, link }) => link ?? (used.has(heading) || input.editable === 'never'),
  );
  for (const column of columns.filter(({ how, heading }) => how === 'unknown' && heading)) {
    const remark = `${inQuotes(column.heading)} is not a column here`;
    if (!isComplete) fail(column, `${remark}. There are ${allOf(known.map(({ heading }) => heading))}.`);
    else if (!request.choices.replace) report.notes.add(`${remark}, and is ignored.`);
    else
      fail(
        column,
        `${remark}, and may list links that replacing would remove. Say what it holds, or ignore it (--map).`,
      );
  }
  const lacking = ends.filter(({ heading }) => !used.has(heading)).map(({ heading }) => heading);
  if (lacking.length > 0) report.fail({ line, message: `The header lacks ${allOf(lacking)}.` });
  else if (used.size === 0 && report.errorCount === 0) report.fail({ line, message: 'No column of the file is read.' });
}

export function checkChoices(
  { link, choices: { replace, only, createMissing } }: ImportRequest,
  layout: FileColumn[],
  report: ImportReport,
): void {
  const fail = (message: string): void => report.fail({ message });
  if (replace && !link && !layout.some((column) => isUsed(column) && column.column.link))
    fail('Replacing removes links, and this file has no column of links. An import never deletes records.');
  if (link && only && replace) fail(`Replacing removes links, so it does not go with “only ${only}”.`);
  if (link && only === 'update' && createMissing)
    fail('Records that are created would get no links with “only update”.');
}
