import { joinAnd } from '../model/schema/words.js';
import { mapSeries } from '../util/collections.js';
import { readDelimited } from './delimited.js';
import { findHeader, type HeaderMatch, type HeaderScorer } from './header.js';
import { MAX_FILE_BYTES, fileTooLarge, UnreadableFile } from './limits.js';
import { maxBy, estimateSize, type Line, type ReadingOptions, type Sheet, type Table } from './sheet.js';

const SAMPLE_LINES = 200;
const LINES_PER_BATCH = 5000;
const MAX_BATCH_SIZE = 600_000;

/** One way to read the file, with its best header and any error met in its first lines. */
interface Candidate extends Partial<HeaderMatch> {
  table: Table;
  score: number;
  failure: UnreadableFile | undefined;
}

/** Opens CSV, TSV or a workbook for an import, and picks the sheet or delimiter whose header scores best. */
export async function readSheet(bytes: Buffer, scorer: HeaderScorer, options: ReadingOptions): Promise<Sheet> {
  if (bytes.length > MAX_FILE_BYTES) throw fileTooLarge('is larger than 50 MB');
  // The format is detected from the first bytes: those of a zip archive (xlsx, ods) or of an old xls file.
  const isWorkbook = ['504b0304', 'd0cf11e0'].includes(bytes.toString('hex', 0, 4));
  const { tables, notes } = isWorkbook
    ? { tables: await (await import('./xlsx/workbook.js')).readWorkbook(bytes), notes: [] }
    : readDelimited(bytes, options.encoding);

  const candidates = await mapSeries(tables, (table) => sampleTable(table, scorer));
  const chosen = isWorkbook ? chooseSheet(candidates, options.sheet) : maxBy(candidates, ({ score }) => score);
  if (chosen?.failure) throw chosen.failure;
  if (!chosen?.header) throw new UnreadableFile('The file is empty.');
  const { table, header, sample = [], hasRowsAbove } = chosen;
  if (isWorkbook && tables.length > 1) notes.push(`The sheet “${table.name ?? ''}” was read.`);
  if (hasRowsAbove) notes.push(`The header is on line ${header.number}. What is above it is not read.`);
  const missingCell = isWorkbook ? '' : undefined;
  const { hasSemicolons = false } = table;
  return { header, sample, batches: () => readBatches(table, header), missingCell, hasSemicolons, notes };
}

async function sampleTable(table: Table, scorer: HeaderScorer): Promise<Candidate> {
  const firstLines: Line[] = [];
  let [size, failure] = [0, undefined as UnreadableFile | undefined];
  try {
    for await (const lines of table.read()) {
      for (const line of lines.slice(0, SAMPLE_LINES - firstLines.length)) {
        firstLines.push(line);
        size += estimateSize(line);
      }
      if (firstLines.length === SAMPLE_LINES || (size > MAX_BATCH_SIZE && firstLines.length > 3)) break;
    }
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
    // `readSheet` throws this later, but only if it chooses this candidate.
    failure = error;
  }
  return { table, failure, score: -1, ...findHeader(firstLines, scorer) };
}

/** The sheet with the given name, or else the visible sheet whose header fits best. A tie is an error. */
function chooseSheet(candidates: Candidate[], name: string | undefined): Candidate | undefined {
  const listNames = (sheets: Candidate[]): string => joinAnd(sheets.map(({ table }) => `“${table.name ?? ''}”`));
  if (name) {
    const requested = candidates.find(({ table }) => table.name?.trim().toLowerCase() === name.toLowerCase());
    if (!requested) throw new UnreadableFile(`The workbook has no such sheet. It has ${listNames(candidates)}.`);
    return requested;
  }
  const visible = candidates.filter(({ table }) => !table.isHidden);
  const chosen = maxBy(visible, ({ score }) => score);
  const hidden = candidates.filter(({ table, score }) => table.isHidden && score >= 1);
  if (hidden.length > 0 && (chosen?.score ?? 0) < 1)
    throw new UnreadableFile(`Only a hidden sheet would fit: ${listNames(hidden)}. Name the one to read (--sheet).`);
  const tied = visible.filter(({ score }) => score >= 1 && score === chosen?.score);
  if (tied.length > 1)
    throw new UnreadableFile(`The sheets ${listNames(tied)} would all fit. Name the one to read (--sheet).`);
  return chosen;
}

async function* readBatches(table: Table, header: Line): AsyncGenerator<Line[]> {
  let [batch, size] = [[] as Line[], 0];
  for await (const lines of table.read()) {
    for (const line of lines) {
      if (line.number <= header.number) continue;
      size += estimateSize(line);
      if (batch.push(line) < LINES_PER_BATCH && size < MAX_BATCH_SIZE) continue;
      yield batch;
      [batch, size] = [[], 0];
    }
  }
  if (batch.length > 0) yield batch;
}
