// Problems as a person needs them: with the line and column, the cell in quotes, and the way out.

import { isPlaceholder } from '../../sheets/marks.js';
import { inQuotes, isFilled, shown, type Cell } from '../../sheets/sheet.js';
import { conflictSummary, Refusal, type Problem } from '../../store/write/edit.js';
import { folded } from '../spreadsheets/directory.js';
import type { CellProblem, ReadLine } from './file.js';
import { nameOf, type UsedColumn } from './file-columns.js';
import type { ImportRun } from './import-run.js';
import { formForNew } from './new-record.js';
import { ImportRefused } from './report.js';

/** `line` is the one that they are about, where that is known. */
export function reportProblems(
  job: ImportRun,
  problems: CellProblem[],
  line?: Pick<ReadLine, 'source' | 'columns'>,
): void {
  for (const problem of problems) {
    const { at, unknown } = problem;
    const column = problem.column ?? line?.columns.find((one) => one.column.input === at.input);
    const cell = line && column && !column.holdsMarks ? line.source.cells[column.index] : undefined;
    const message = unknown
      ? problem.message + adviceOnUnknown(job, unknown, at.item)
      : withCell(job, problem, column, cell);
    job.report.fail({ line: at.item, column: column && nameOf(column), message });
  }
}

/** The writer knows only the number of a line. */
export async function reportingRefusal<T>(job: ImportRun, lines: ReadLine[], write: () => Promise<T>): Promise<T> {
  try {
    return await write();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const byNumber = new Map(lines.map((line) => [line.number, line]));
    const conflicts = error.conflicts.map((conflict) => ({ at: conflict.at, message: conflictSummary(conflict) }));
    for (const problem of [...error.problems, ...conflicts])
      reportProblems(job, [problem], byNumber.get(problem.at.item ?? 0));
    throw new ImportRefused(job.report);
  }
}

function withCell(
  { file, request }: ImportRun,
  { at, message }: Problem,
  column: UsedColumn | undefined,
  cell: Cell | undefined,
): string {
  if (!isFilled(cell)) {
    const isFillable = file.fillable.some((one) => one === column && (!request.link || one === file.columns[0]));
    const mayFillDown = isFillable && !request.choices.fillDown && at.item !== file.sheet.sample[0]?.number;
    return mayFillDown ? `${message} If it is the same as above, choose to fill down (--fill-down).` : message;
  }
  const quoted = inQuotes(shown(cell));
  if (message.includes(quoted) || (typeof cell === 'object' && cell.kind === 'fault')) return message;
  const advice = isPlaceholder(shown(cell)) && !at.input?.required ? ' For no value, leave the cell empty.' : '';
  return `${message} The cell holds ${quoted}.${advice}`;
}

function adviceOnUnknown(
  { request, report }: ImportRun,
  unknown: NonNullable<CellProblem['unknown']>,
  line: number | undefined,
): string {
  const { text, lookup, mayBeCreated } = unknown;
  const { model } = lookup.directory;
  const { suggestion, canBeCreated } = report.unknownName(model, text, line, () => ({
    suggestion: lookup.suggestionFor(text),
    canBeCreated:
      mayBeCreated && !request.choices.createMissing && typeof formForNew(request, model, text) !== 'string',
  }));
  const obstacle = request.choices.createMissing ? lookup.obstacles.get(folded(text)) : undefined;
  return [
    suggestion === undefined ? '' : ` Did you mean ${inQuotes(suggestion)}?`,
    canBeCreated ? ' It can be created (--create-missing).' : '',
    obstacle ? ` It cannot be created: ${obstacle}` : '',
  ].join('');
}
