import { allOf } from '../model/schema/words.js';
import { mapInTurn } from '../util/collections.js';
import { readDelimited } from './delimited.js';
import { findHeader, type Headed, type Score } from './header.js';
import { MAX_FILE_BYTES, tooLarge, UnreadableFile } from './limits.js';
import { best, sizeOf, type Line, type ReadingOptions, type Sheet, type Table } from './sheet.js';

const SAMPLE_LINES = 200;
const LINES_PER_BATCH = 5000;
const SIZE_OF_BATCH = 600_000;

interface Candidate extends Partial<Headed> {
  table: Table;
  score: number;
  failure: UnreadableFile | undefined;
}

/** Opens CSV, TSV or a workbook. What it is, is told from its bytes and not from its name. */
export async function readSheet(bytes: Buffer, score: Score, options: ReadingOptions): Promise<Sheet> {
  if (bytes.length > MAX_FILE_BYTES) throw tooLarge('is larger than 50 MB');
  const isWorkbook = ['504b0304', 'd0cf11e0'].includes(bytes.toString('hex', 0, 4));
  const { tables, notes } = isWorkbook
    ? { tables: await (await import('./xlsx/workbook.js')).readWorkbook(bytes), notes: [] }
    : readDelimited(bytes, options.encoding);

  const candidates = await mapInTurn(tables, (table) => candidateOf(table, score));
  const chosen = isWorkbook ? chosenSheet(candidates, options.sheet) : best(candidates, (one) => one.score);
  if (chosen?.failure) throw chosen.failure;
  if (!chosen?.header) throw new UnreadableFile('The file is empty.');
  const { table, header, sample = [], hasRowsAbove } = chosen;
  if (isWorkbook && tables.length > 1) notes.push(`The sheet “${table.name ?? ''}” was read.`);
  if (hasRowsAbove) notes.push(`The header is on line ${header.number}. What is above it is not read.`);
  return {
    header,
    sample,
    batches: () => batchesOf(table, header),
    beyondTheEnd: isWorkbook ? '' : undefined,
    hasSemicolons: table.hasSemicolons ?? false,
    notes,
  };
}

async function candidateOf(table: Table, score: Score): Promise<Candidate> {
  const top: Line[] = [];
  let [size, failure] = [0, undefined as UnreadableFile | undefined];
  try {
    for await (const lines of table.read()) {
      for (const line of lines.slice(0, SAMPLE_LINES - top.length)) {
        top.push(line);
        size += sizeOf(line);
      }
      if (top.length === SAMPLE_LINES || (size > SIZE_OF_BATCH && top.length > 3)) break;
    }
  } catch (error) {
    // It matters only if this turns out to be the way to read the file.
    if (!(error instanceof UnreadableFile)) throw error;
    failure = error;
  }
  return { table, failure, score: -1, ...findHeader(top, score) };
}

/** The one whose header fits best. One that is hidden is read only if it is asked for. */
function chosenSheet(all: Candidate[], name: string | undefined): Candidate | undefined {
  const named = (some: Candidate[]): string => allOf(some.map(({ table }) => `“${table.name ?? ''}”`));
  if (name) {
    const asked = all.find(({ table }) => table.name?.trim().toLowerCase() === name.toLowerCase());
    if (!asked) throw new UnreadableFile(`The workbook has no such sheet. It has ${named(all)}.`);
    return asked;
  }
  const visible = all.filter(({ table }) => !table.isHidden);
  const chosen = best(visible, ({ score }) => score);
  const hidden = all.filter(({ table, score }) => table.isHidden && score >= 1);
  if (hidden.length > 0 && (chosen?.score ?? 0) < 1)
    throw new UnreadableFile(`Only a hidden sheet would fit: ${named(hidden)}. Name the one to read (--sheet).`);
  const rivals = visible.filter(({ score }) => score >= 1 && score === chosen?.score);
  if (rivals.length > 1)
    throw new UnreadableFile(`The sheets ${named(rivals)} would all fit. Name the one to read (--sheet).`);
  return chosen;
}

async function* batchesOf(table: Table, header: Line): AsyncGenerator<Line[]> {
  let [batch, size] = [[] as Line[], 0];
  for await (const lines of table.read()) {
    for (const line of lines) {
      if (line.number <= header.number) continue;
      size += sizeOf(line);
      if (batch.push(line) < LINES_PER_BATCH && size < SIZE_OF_BATCH) continue;
      yield batch;
      [batch, size] = [[], 0];
    }
  }
  if (batch.length > 0) yield batch;
}
