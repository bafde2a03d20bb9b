import * as xlsx from '@e965/xlsx';
import { Unzip, UnzipInflate, unzipSync } from 'fflate';
import { allOf } from '../schema/words.js';
import { MAX_FILE_BYTES, tooLarge, UnreadableFile } from './limits.js';
import {
  best,
  columnLetter,
  LINES_ABOVE_HEADER,
  type Cell,
  type Line,
  type ReadingOptions,
  type Score,
  type Sheet,
} from './sheet.js';
import { unguard } from './write.js';

const formats = xlsx.SSF as { is_date(format: string): boolean };
const DAY_MS = 86_400_000;
/** Day 0 in either of Excel's calendars. */
const EPOCHS = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };

/** Of several sheets, the one with the best header is read. */
export function readWorkbook(bytes: Buffer, score: Score, { sheet }: ReadingOptions): Omit<Sheet, 'header'> {
  const workbook = open(bytes);
  const epoch = EPOCHS[workbook.Workbook?.WBProps?.date1904 ? 1904 : 1900];
  const sheets = workbook.SheetNames.filter((name) => !sheet || name.toLowerCase() === sheet.toLowerCase()).map(
    (name) => {
      const rows = (workbook.Sheets[name]?.['!data'] ?? []) as (xlsx.CellObject | undefined)[][];
      const top = rows.filter(Boolean).slice(0, LINES_ABOVE_HEADER);
      return {
        name,
        rows,
        score: Math.max(0, ...top.map((row) => score(Array.from(row, (cell) => cell?.w?.trim() ?? '')))),
      };
    },
  );
  const chosen = best(sheets, (candidate) => candidate.score);
  const quoted = (names: string[]): string => allOf(names.map((name) => `“${name}”`));
  if (!chosen) throw new UnreadableFile(`The workbook has no such sheet. It has ${quoted(workbook.SheetNames)}.`);
  const rivals = sheets.filter((other) => other.score > 0 && other.score === chosen.score).map(({ name }) => name);
  if (rivals.length > 1)
    throw new UnreadableFile(`The sheets ${quoted(rivals)} would all fit. Name the one to read (--sheet).`);

  const lines: Line[] = [];
  chosen.rows.forEach((row, index) => {
    lines.push({ number: index + 1, cells: Array.from(row, (cell, column) => cellOf(cell, epoch, index + 1, column)) });
  });
  // A workbook leaves empty cells out, but they are still empty cells.
  const width = lines.reduce((widest, { cells }) => Math.max(widest, cells.length), 0);
  for (const { cells } of lines) while (cells.length < Math.min(width, 200)) cells.push('');
  return {
    lines,
    hasSemicolons: false,
    notes: workbook.SheetNames.length > 1 ? [`The sheet “${chosen.name}” was read.`] : [],
  };
}

function open(bytes: Buffer): xlsx.WorkBook {
  try {
    if (bytes[0] === 0x50) checkUnpackedSize(bytes);
    return xlsx.read(bytes, { dense: true, cellNF: true, cellHTML: false, sheetStubs: true });
  } catch (error) {
    if (error instanceof UnreadableFile) throw error;
    throw new UnreadableFile(
      'This workbook is damaged, or protected by a password. Open it and save it anew, as xlsx.',
    );
  }
}

/** The sizes that an archive declares are checked first, as that is quick, and then its real ones, as it can lie. */
function checkUnpackedSize(bytes: Buffer): void {
  const limited = (): ((size: number) => false) => {
    let total = 0;
    return (size) => {
      if ((total += size) > MAX_FILE_BYTES) throw tooLarge('is larger than 50 MB when unpacked');
      return false;
    };
  };
  const [declared, real] = [limited(), limited()];
  unzipSync(bytes, { filter: ({ originalSize }) => declared(originalSize) });

  const archive = new Unzip((file) => {
    file.ondata = (error, chunk) => {
      if (error) throw error;
      real(chunk.length);
    };
    file.start();
  });
  archive.register(UnzipInflate);
  for (let start = 0; start < bytes.length; start += 16_384) archive.push(bytes.subarray(start, start + 16_384));
}

function cellOf(cell: xlsx.CellObject | undefined, epoch: number, line: number, column: number): Cell {
  if (cell?.t === 'e' || (cell?.f && cell.t === 'z')) {
    const fault = cell.t === 'e' ? `the error ${cell.w ?? ''}` : 'a formula that was never worked out';
    throw new UnreadableFile(
      `Line ${line}, column ${columnLetter(column)} holds ${fault}. Correct it, and save the workbook again.`,
    );
  }
  if (cell?.v === undefined || cell.t === 'z') return '';
  if (typeof cell.v !== 'number') return unguard(String(cell.v).replace(/\r\n?/g, '\n')).trim();

  const format = String(cell.z ?? 'General');
  // Excel itself shows 15 digits: beyond them is only the noise of its arithmetic.
  const number = Number.isInteger(cell.v) ? String(cell.v) : String(Number(cell.v.toPrecision(15)));
  // "General" would show a long number as 1.2E+11.
  const shown = format === 'General' ? number : (cell.w?.trim() ?? number);
  if (!formats.is_date(format)) return { shown, value: number };
  const moment = new Date(epoch + Math.round(cell.v * DAY_MS));
  const value = Number.isNaN(moment.getTime()) ? number : moment.toISOString().slice(cell.v < 1 ? 11 : 0, -1);
  return { shown, value };
}
