import { InvalidValue } from '../fields/field-type.js';
import type { Key } from '../fields/keys.js';
import { typeOf } from '../fields/registry.js';
import { controlOf, isCheckbox, type Texts } from '../fields/texts.js';
import type { Input } from '../schema/description.js';
import { allOf, lowered, shortened } from '../schema/words.js';
import type { Column, Match } from '../sheets/columns.js';
import { dateSpelling } from '../sheets/dates.js';
import { Directory, NoSuchRecord } from '../sheets/directory.js';
import { numberSpelling } from '../sheets/numbers.js';
import { columnLetter, shown, type Cell, type Line, type ReadingOptions, type Sheet } from '../sheets/sheet.js';
import type { Reader } from '../store/read/walk.js';
import type { CellChange, Problem } from '../store/write/edit.js';
import type { Report } from './report.js';

interface FileColumn extends Match {
  index: number;
  /** Turns a cell's spelling of a number or a date into the form's. */
  spell: (text: string) => string;
}

/** A line as a form would have posted it. An input whose column or cell is missing has no text. */
export interface ReadLine {
  number: number;
  texts: Texts;
  /** The same cells before numbers and dates were respelled. */
  verbatim: Texts;
  problems: (Problem & { isUnknownRecord?: boolean })[];
}

/** Matches a sheet's headings to inputs, and turns its cells into their texts. */
export class LineReader {
  private readonly columns = new Map<Input, FileColumn>();
  private readonly directories = new Map<Input, Directory>();

  constructor(
    readonly sheet: Sheet,
    known: Column[],
    match: (heading: string) => Match | undefined,
    options: ReadingOptions,
    private readonly report: Report,
    ignored: string[] = [],
  ) {
    const { header, lines } = sheet;
    const fail = (index: number, message: string): void =>
      report.fail({ line: header.number, column: columnLetter(index), message });
    const unknown = new Map<number, string>();
    header.cells.map(shown).forEach((heading, index) => {
      const found = match(heading);
      if (found && this.has(found.column.input))
        fail(index, `“${heading}” is the same column as ${this.nameOf(found.column.input) ?? ''}. Keep one.`);
      else if (found)
        this.columns.set(found.column.input, {
          ...found,
          index,
          spell: this.spellingOf(found.column.input, index, options),
        });
      else if (heading && !ignored.includes(heading))
        unknown.set(index, `“${shortened(heading, 60)}” is not a column here`);
    });
    // While a column is missing, an unknown heading may be a misspelling of it.
    const isComplete = known.every(({ input }) => this.has(input) || input.editable === 'never');
    for (const [index, remark] of unknown) {
      if (isComplete) report.notes.add(`${remark}, and is ignored.`);
      else fail(index, `${remark}. There are ${allOf(known.map((column) => column.heading))}.`);
    }
    for (const { number, cells } of report.errorCount === 0 ? lines : []) {
      const stray = cells.findIndex((cell, index) => shown(cell) !== '' && !header.cells[index]);
      const message = 'This cell has no heading above it. If a value holds the separator, put it in quotes.';
      if (stray >= 0) report.fail({ line: number, column: columnLetter(stray), message });
    }
  }

  has(input: Input): boolean {
    return this.columns.has(input);
  }

  async loadDirectories(read: Reader): Promise<void> {
    for (const input of this.columns.keys())
      if (input.reference) this.directories.set(input, await Directory.load(read, input.reference));
  }

  read({ number, cells }: Line): ReadLine {
    const line: ReadLine = { number, texts: {}, verbatim: {}, problems: [] };
    for (const [input, column] of this.columns) {
      const cell = cells[column.index];
      if (typeof cell === 'string' && !input.reference) line.verbatim[input.name] = cell;
      try {
        if (cell !== undefined) line.texts[input.name] = this.textOf(cell, column);
      } catch (error) {
        if (!(error instanceof InvalidValue)) throw error;
        line.problems.push({
          at: { input, item: number },
          message: `${input.title} ${error.message}.`,
          isUnknownRecord: error instanceof NoSuchRecord,
        });
      }
    }
    return line;
  }

  fail(problems: Problem[]): void {
    for (const { at, message } of problems)
      this.report.fail({ line: at.item, column: at.input && this.nameOf(at.input), message });
  }

  labelOf(input: Input, key: Key): string {
    return this.directories.get(input)?.labelOf(key) ?? key;
  }

  /** "job: Fitter → Lead, phone extension: 0042" */
  cellsInWords(cells: CellChange[], isNew: boolean): string {
    const inWords = (input: Input, text = ''): string =>
      text === '' ? '(empty)' : shortened(this.labelOf(input, text), 60);
    return cells
      .filter(({ text }) => !isNew || text !== '')
      .map(
        ({ input, was, text }) =>
          `${lowered(input.title)}: ${isNew ? '' : `${inWords(input, was)} → `}${inWords(input, text)}`,
      )
      .join(', ');
  }

  private nameOf(input: Input): string | undefined {
    const index = this.columns.get(input)?.index;
    return index === undefined ? undefined : `${columnLetter(index)} (${shown(this.sheet.header.cells[index] ?? '')})`;
  }

  private textOf(cell: Cell, { column: { input }, keysOnly, spell }: FileColumn): string {
    const [field] = input.fields;
    if (cell === '') return isCheckbox(input) ? 'false' : '';
    const directory = this.directories.get(input);
    if (directory) return directory.find(typeof cell === 'string' || !keysOnly ? shown(cell) : cell.value, keysOnly);
    if (typeof cell === 'string') return spell(cell);
    if (field.type === 'String' || controlOf(input, '').partial === 'textarea') return cell.shown;
    return field.type === 'DateTime' ? spell(cell.value) : cell.value;
  }

  private spellingOf(
    { reference, fields: [field] }: Input,
    index: number,
    { dates, decimal }: ReadingOptions,
  ): FileColumn['spell'] {
    if (reference || typeOf(field).filter !== 'range') return (text) => text;
    const column = this.sheet.lines.map(({ cells }) => cells[index]).filter((cell) => typeof cell === 'string');
    if (field.type === 'DateTime') return dateSpelling(column, dates, (note) => this.report.notes.add(note));
    return numberSpelling(column, decimal, this.sheet.hasSemicolons);
  }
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
