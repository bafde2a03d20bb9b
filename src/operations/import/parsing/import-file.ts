// Turns the lines of an imported file into the texts that a form would have posted, so that both are validated alike.

import { InvalidValue } from '../../../model/fields/field-type.js';
import { toAsciiDigits } from '../../../model/fields/number-parsing.js';
import { fieldTypeOf } from '../../../model/fields/registry.js';
import { controlOf, isCheckbox, type FormTexts } from '../../../model/fields/form-texts.js';
import type { Input } from '../../../model/schema/description.js';
import { dateNormalizer } from '../../../sheets/dates.js';
import { findYesMarks } from '../../../sheets/yes-no-marks.js';
import { numberNormalizer } from '../../../sheets/numbers.js';
import { isFilled, type Cell, type Line, type Sheet } from '../../../sheets/sheet.js';
import { TRUNCATION_SUFFIX } from '../../../sheets/write-csv.js';
import type { Problem } from '../../../store/write/edit.js';
import { mapSeries } from '../../../util/collections.js';
import { NoSuchRecord } from '../../spreadsheets/name-directory.js';
import { HIDDEN_LINES } from '../choices.js';
import {
  isMapped,
  type ColumnStats,
  type FileColumn,
  type MappedColumn,
  type MappedFile,
  type ScannedColumn,
} from '../columns/file-columns.js';
import type { ImportReport } from '../report/report.js';
import type { ImportProgress, ImportRequest } from '../request.js';
import { createFillDown, findFillableColumns } from './fill-down.js';
import type { Lookup, Lookups } from './lookups.js';
import { scanFile } from './scan.js';

export interface CellProblem extends Problem {
  /** Says which column is meant, if the input has several. */
  column?: MappedColumn;
  /** Set if the problem is a name that matches no record. */
  unknownName?: { text: string; lookup: Lookup; mayBeCreated: boolean };
}

export interface ParsedLine {
  number: number;
  source: Line;
  columns: ScannedColumn[];
  /** By input name. An input whose column or cell is missing has no entry. */
  texts: FormTexts;
  /** The same cells before numbers and dates were normalized. */
  rawTexts: FormTexts;
  problems: CellProblem[];
}

export class ImportFile implements MappedFile {
  columns: ScannedColumn[] = [];
  lineCount = 0;
  marks = new Map<string, boolean>();
  fillable: ScannedColumn[] = [];
  private readonly skipped: Set<string>;

  constructor(
    readonly sheet: Sheet,
    readonly allColumns: FileColumn[],
    private readonly request: ImportRequest,
    private readonly report: ImportReport,
  ) {
    this.skipped = new Set(request.choices.skipped);
  }

  /** Reads the whole file once to learn how each column is written. Call this before parsing any line. */
  async scan(lookups: Lookups): Promise<void> {
    const { lineCount, statsByColumn, marks } = await scanFile(this, this.request, lookups, this.report);
    const yesMarks = findYesMarks(marks);
    this.lineCount = lineCount;
    this.marks = new Map([...marks].map((mark) => [mark, yesMarks.has(mark)]));
    this.columns = await mapSeries(statsByColumn, async ([column, stats]) => ({
      ...column,
      stats,
      lookup: column.mapsTo.input.reference && (await lookups.get(column.mapsTo)),
      normalize: this.normalizerFor(column.mapsTo.input, stats),
    }));
    this.fillable = findFillableColumns(this.columns, this.request);
  }

  /** Reports progress if given a stage. The stage "comparing" also gets the skipped lines, whose links must stay. */
  async *batches(stage?: ImportProgress['stage']): AsyncGenerator<Line[]> {
    const { skipped, request } = this;
    const fillDown = request.choices.fillDown ? createFillDown(this, request) : undefined;
    const isIgnored = this.allColumns.map(
      (column) => !isMapped(column) && (column.how !== 'unknown' || column.heading !== ''),
    );
    let done = 0;
    for await (const batch of this.sheet.batches()) {
      const lines = batch.filter(({ cells }) => cells.some((cell, index) => !isIgnored[index] && isFilled(cell)));
      // Fill down before skipping, since a skipped line may hold the name that the lines below it repeat.
      if (fillDown) lines.forEach(fillDown);
      const wanted = skipped.size > 0 ? lines.filter((line) => !this.isSkipped(line)) : lines;
      yield stage === 'comparing' ? lines : wanted;
      done += wanted.length;
      // Completion is not reported here, since the last lines may still be waiting to be written.
      if (stage && done < this.lineCount) request.progress?.({ stage, done, total: this.lineCount });
    }
  }

  isSkipped({ number, isHidden }: Line): boolean {
    return this.skipped.has(String(number)) || (isHidden === true && this.skipped.has(HIDDEN_LINES));
  }

  /** Returns undefined if the line ends before this column, or if an export had to truncate the cell. */
  cellAt({ cells, number }: Line, { index, holdsMarks }: MappedColumn): Cell | undefined {
    const cell = cells[index] ?? this.sheet.missingCell;
    if (typeof cell === 'object') return cell.kind === 'spanned' && !holdsMarks ? '' : cell;
    if (!cell?.endsWith(TRUNCATION_SUFFIX)) return cell;
    this.report.notes.add('Cells that an export had to cut short are not read.');
    const text = `Line ${number} is imported without a cell that an export had to cut short.`;
    this.report.warnIfAddedOrFailed(number, { text });
    return undefined;
  }

  parse(source: Line, columns: ScannedColumn[]): ParsedLine {
    const line: ParsedLine = { number: source.number, source, columns, texts: {}, rawTexts: {}, problems: [] };
    for (const column of columns) {
      const [{ input }, cell] = [column.mapsTo, this.cellAt(source, column)];
      if (cell === undefined) continue;
      if (typeof cell === 'string' && !input.reference) line.rawTexts[input.name] = cell;
      try {
        line.texts[input.name] = parseCell(cell, column);
      } catch (error) {
        line.problems.push(toCellProblem(source, column, error));
      }
    }
    return line;
  }

  private normalizerFor({ reference, fields: [field] }: Input, stats: ColumnStats): (text: string) => string {
    if (reference || fieldTypeOf(field).filter !== 'range') return (text) => text;
    const { dates, decimal } = this.request.options;
    const normalize =
      field.type === 'DateTime'
        ? dateNormalizer(stats.dateOrders, dates, (note) => this.report.notes.add(note))
        : numberNormalizer(stats.decimalMarks, decimal, this.sheet.hasSemicolons);
    return (text) => normalize(toAsciiDigits(text));
  }
}

function parseCell(cell: Cell, column: ScannedColumn): string {
  const { input } = column.mapsTo;
  const [field] = input.fields;
  if (cell === '') return isCheckbox(input) ? 'false' : '';
  if (column.lookup) return column.lookup.findKey(toNameText(cell, column), column.keysOnly);
  if (typeof cell === 'string') return column.normalize(cell);
  if (cell.kind === 'fault') throw new InvalidValue(`holds ${cell.shown}`);
  if (field.type === 'String' || controlOf(input, '').partial === 'textarea') return cell.shown;
  return field.type === 'DateTime' ? column.normalize(cell.value) : cell.value;
}

/** Returns the text with which a cell names one or more records. */
export function toNameText(cell: Cell, { keysOnly }: MappedColumn): string {
  if (typeof cell === 'string') return cell;
  if (cell.kind === 'fault') throw new InvalidValue(`holds ${cell.shown}`);
  // A workbook may show 1234 as "1,234", which must not be read as two names.
  return keysOnly || /^\d{1,3}([,. ]\d{3})+$/.test(cell.shown) ? cell.value : cell.shown;
}

/** Converts an `InvalidValue` that parsing a cell has thrown, and rethrows any other error. */
export function toCellProblem({ number }: Line, column: ScannedColumn, error: unknown): CellProblem {
  if (!(error instanceof InvalidValue)) throw error;
  const [{ input }, { lookup, keysOnly }] = [column.mapsTo, column];
  const unknownName =
    error instanceof NoSuchRecord && lookup ? { text: error.text, lookup, mayBeCreated: !keysOnly } : undefined;
  return { at: { input, item: number }, column, unknownName, message: `${input.title} ${error.message}.` };
}

/**
 * Returns the stored texts with a line's changes applied. A cell that differs only through trimming or normalizing is
 * no change. Otherwise a padded text, or a value that does not fit its field, would be changed by its own export.
 */
export function applyLine(stored: FormTexts, line: ParsedLine): FormTexts {
  const texts = { ...stored };
  for (const [name, text] of Object.entries(line.texts)) {
    const was = stored[name]?.trim();
    if (was === undefined || (was !== text && was !== line.rawTexts[name])) texts[name] = text;
  }
  return texts;
}
