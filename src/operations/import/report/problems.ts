// Turns an import's validation problems into errors that a person can act on: with line, column, cell and advice.

import { isPlaceholder } from '../../../sheets/yes-no-marks.js';
import { quoteCell, isFilled, cellText, type Cell } from '../../../sheets/sheet.js';
import { describeConflict, Refusal, type Problem } from '../../../store/write/edit.js';
import { foldName } from '../../spreadsheets/name-directory.js';
import { formatColumn, type MappedColumn } from '../columns/file-columns.js';
import type { ImportRun } from '../import-run.js';
import { draftFromName } from '../parsing/draft-from-name.js';
import type { CellProblem, ParsedLine } from '../parsing/import-file.js';
import { ImportRefused } from './report.js';

type SourceLine = Pick<ParsedLine, 'source' | 'columns'>;

/** `line` is the line that has the problems, if it is known. */
export function reportProblems(run: ImportRun, problems: CellProblem[], line?: SourceLine): void {
  for (const problem of problems) {
    const { at, unknownName } = problem;
    const column = problem.column ?? line?.columns.find((candidate) => candidate.mapsTo.input === at.input);
    const cell = line && column && !column.holdsMarks ? line.source.cells[column.index] : undefined;
    const advice = unknownName
      ? adviceOnUnknownName(run, unknownName, at.item)
      : adviceOnCell(run, problem, column, cell);
    run.report.addError({ line: at.item, column: column && formatColumn(column), message: problem.message + advice });
  }
}

/** Turns a `Refusal` from `write` into `ImportRefused`. A refusal has line numbers, and `lines` has the cells. */
export async function withRefusalReported<T>(run: ImportRun, lines: ParsedLine[], write: () => Promise<T>): Promise<T> {
  try {
    return await write();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const byNumber = new Map(lines.map((line) => [line.number, line]));
    const conflicts = error.conflicts.map((conflict) => ({ at: conflict.at, message: describeConflict(conflict) }));
    for (const problem of [...error.problems, ...conflicts])
      reportProblems(run, [problem], byNumber.get(problem.at.item ?? 0));
    throw new ImportRefused(run.report);
  }
}

function adviceOnCell(run: ImportRun, { at, message }: Problem, column?: MappedColumn, cell?: Cell): string {
  const { file, request } = run;
  if (!isFilled(cell)) {
    const isFillable = file.fillable.some((other) => other === column) && (!request.link || column === file.columns[0]);
    const mayFillDown = isFillable && !request.choices.fillDown && at.item !== file.sheet.sample[0]?.number;
    return mayFillDown ? ' If it is the same as above, choose to fill down (--fill-down).' : '';
  }
  const quoted = quoteCell(cellText(cell));
  if (message.includes(quoted) || (typeof cell === 'object' && cell.kind === 'fault')) return '';
  const advice = isPlaceholder(cellText(cell)) && !at.input?.required ? ' For no value, leave the cell empty.' : '';
  return ` The cell holds ${quoted}.${advice}`;
}

function adviceOnUnknownName(run: ImportRun, name: NonNullable<CellProblem['unknownName']>, line?: number): string {
  const { request, report } = run;
  const { text, lookup, mayBeCreated } = name;
  const { model } = lookup.directory;
  const { suggestion, canBeCreated } = report.addUnknownName(model, text, line, () => ({
    suggestion: lookup.suggest(text),
    canBeCreated: mayBeCreated && !request.choices.createMissing && !!draftFromName(request, model, text).draft,
  }));
  const creationError = request.choices.createMissing ? lookup.creationErrors.get(foldName(text)) : undefined;
  return [
    suggestion === undefined ? '' : ` Did you mean ${quoteCell(suggestion)}?`,
    canBeCreated ? ' It can be created (--create-missing).' : '',
    creationError ? ` It cannot be created: ${creationError}` : '',
  ].join('');
}
