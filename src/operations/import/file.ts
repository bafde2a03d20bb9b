import { InvalidValue } from '../../model/fields/field-type.js';
import { withPlainDigits } from '../../model/fields/numbers.js';
import { typeOf } from '../../model/fields/registry.js';
import { controlOf, isCheckbox, type Texts } from '../../model/fields/texts.js';
import type { Input } from '../../model/schema/description.js';
import { dateSpelling } from '../../sheets/dates.js';
import { yesAmong } from '../../sheets/marks.js';
import { numberSpelling } from '../../sheets/numbers.js';
import { isFilled, type Cell, type Line, type Sheet } from '../../sheets/sheet.js';
import { CUT_SHORT } from '../../sheets/write.js';
import type { Problem } from '../../store/write/edit.js';
import { mapInTurn } from '../../util/collections.js';
import { NoSuchRecord } from '../spreadsheets/directory.js';
import { HIDDEN_LINES } from './choices.js';
import {
  isUsed,
  type Evidence,
  type FileColumn,
  type ReadColumn,
  type Reading,
  type UsedColumn,
} from './file-columns.js';
import { fillableAmong, fillingDown } from './fill-down.js';
import { Lookup, Lookups } from './lookups.js';
import { ImportReport } from './report.js';
import type { ImportRequest, ImportProgress } from './request.js';
import { survey } from './survey.js';

export interface CellProblem extends Problem {
  /** Where an input has several columns. */
  column?: UsedColumn;
  unknown?: { text: string; lookup: Lookup; mayBeCreated: boolean };
}

/** A line as a form would have posted it. An input whose column or cell is missing has no text. */
export interface ReadLine {
  number: number;
  source: Line;
  columns: ReadColumn[];
  texts: Texts;
  /** The same cells before numbers and dates were respelled. */
  verbatim: Texts;
  problems: CellProblem[];
}

/** A sheet with its columns understood. It turns cells into the texts of inputs. */
export class ImportFile implements Reading {
  columns: ReadColumn[] = [];
  lineCount = 0;
  marks = new Map<string, boolean>();
  fillable: ReadColumn[] = [];
  private readonly skipped: Set<string>;

  constructor(
    readonly sheet: Sheet,
    readonly layout: FileColumn[],
    private readonly request: ImportRequest,
    private readonly report: ImportReport,
  ) {
    this.skipped = new Set(request.choices.skipped);
  }

  async survey(lookups: Lookups): Promise<void> {
    const { lines, evidence, marks } = await survey(this, this.request, lookups, this.report);
    const yes = yesAmong(marks);
    this.lineCount = lines;
    this.marks = new Map([...marks].map((mark) => [mark, yes.has(mark)]));
    this.columns = await mapInTurn(evidence, async ([column, seen]) => ({
      ...column,
      evidence: seen,
      lookup: column.column.input.reference && (await lookups.of(column.column)),
      spell: this.spellingOf(column.column.input, seen),
    }));
    this.fillable = fillableAmong(this.columns, this.request);
  }

  /** With a stage, it reports its progress. In comparing, the lines that are left out come too: their links are to stay. */
  async *batches(stage?: ImportProgress['stage']): AsyncGenerator<Line[]> {
    const { skipped, layout, fillable, columns, request } = this;
    const fill = request.choices.fillDown ? fillingDown(fillable, columns, request) : undefined;
    const isIgnored = layout.map((column) => !isUsed(column) && (column.how !== 'unknown' || column.heading !== ''));
    let done = 0;
    for await (const batch of this.sheet.batches()) {
      const lines = batch.filter(({ cells }) => cells.some((cell, index) => !isIgnored[index] && isFilled(cell)));
      // A line that is left out still says whose the lines beneath it are.
      if (fill) lines.forEach(fill);
      const wanted = skipped.size > 0 ? lines.filter((line) => !this.leavesOut(line)) : lines;
      yield stage === 'comparing' ? lines : wanted;
      done += wanted.length;
      // The last lines may yet wait to be written.
      if (stage && done < this.lineCount) request.progress?.({ stage, done, total: this.lineCount });
    }
  }

  leavesOut({ number, isHidden }: Line): boolean {
    return this.skipped.has(String(number)) || (isHidden === true && this.skipped.has(HIDDEN_LINES));
  }

  /** Nothing where the line says nothing of this column. */
  cellAt({ cells, number }: Line, { index, holdsMarks }: UsedColumn): Cell | undefined {
    const cell = cells[index] ?? this.sheet.beyondTheEnd;
    if (typeof cell === 'object') return cell.kind === 'spanned' && !holdsMarks ? '' : cell;
    if (!cell?.endsWith(CUT_SHORT)) return cell;
    this.report.notes.add('Cells that an export had to cut short are not read.');
    this.report.suspect(number, { text: `Line ${number} is imported without a cell that an export had to cut short.` });
    return undefined;
  }

  read(source: Line, columns: ReadColumn[]): ReadLine {
    const line: ReadLine = { number: source.number, source, columns, texts: {}, verbatim: {}, problems: [] };
    for (const column of columns) {
      const [{ input }, cell] = [column.column, this.cellAt(source, column)];
      if (cell === undefined) continue;
      if (typeof cell === 'string' && !input.reference) line.verbatim[input.name] = cell;
      try {
        line.texts[input.name] = textIn(cell, column);
      } catch (error) {
        line.problems.push(problemAt(source, column, error));
      }
    }
    return line;
  }

  private spellingOf({ reference, fields: [field] }: Input, { orders, decimals }: Evidence): ReadColumn['spell'] {
    if (reference || typeOf(field).filter !== 'range') return (text) => text;
    const { dates, decimal } = this.request.options;
    const spell =
      field.type === 'DateTime'
        ? dateSpelling(orders, dates, (note) => this.report.notes.add(note))
        : numberSpelling(decimals, decimal, this.sheet.hasSemicolons);
    return (text) => spell(withPlainDigits(text));
  }
}

function textIn(cell: Cell, column: ReadColumn): string {
  const {
    column: { input },
    lookup,
    keysOnly,
    spell,
  } = column;
  const [field] = input.fields;
  if (cell === '') return isCheckbox(input) ? 'false' : '';
  if (lookup) return lookup.find(nameIn(cell, column), keysOnly);
  if (typeof cell === 'string') return spell(cell);
  if (cell.kind === 'fault') throw new InvalidValue(`holds ${cell.shown}`);
  if (field.type === 'String' || controlOf(input, '').partial === 'textarea') return cell.shown;
  return field.type === 'DateTime' ? spell(cell.value) : cell.value;
}

/** The text by which a cell names records. */
export function nameIn(cell: Cell, { keysOnly }: UsedColumn): string {
  if (typeof cell === 'string') return cell;
  if (cell.kind === 'fault') throw new InvalidValue(`holds ${cell.shown}`);
  // 1234 may be shown as "1,234", which is not two names.
  return keysOnly || /^\d{1,3}([,. ]\d{3})+$/.test(cell.shown) ? cell.value : cell.shown;
}

/** For what reading a cell has thrown. */
export function problemAt({ number }: Line, column: ReadColumn, error: unknown): CellProblem {
  if (!(error instanceof InvalidValue)) throw error;
  const {
    column: { input },
    lookup,
    keysOnly,
  } = column;
  const unknown =
    error instanceof NoSuchRecord && lookup ? { text: error.text, lookup, mayBeCreated: !keysOnly } : undefined;
  return { at: { input, item: number }, column, unknown, message: `${input.title} ${error.message}.` };
}

/**
 * Cells are trimmed and respelled, so a stored text with spaces around it, or a value that does not fit, would
 * otherwise count as changed by its own export.
 */
export function overStored(stored: Texts, { texts: given, verbatim }: ReadLine): Texts {
  const texts = { ...stored };
  for (const [name, text] of Object.entries(given)) {
    const was = stored[name]?.trim();
    if (was === undefined || (was !== text && was !== verbatim[name])) texts[name] = text;
  }
  return texts;
}
