// The import's "create missing" choice: creates the records that the file refers to by name and the database lacks.

import { InvalidValue } from '../../../model/fields/field-type.js';
import { lowerFirst } from '../../../model/schema/words.js';
import { quoteCell, isFilled, type Cell, type Line } from '../../../sheets/sheet.js';
import { saveRecords, type RecordChange } from '../../../store/write/save-many.js';
import { groupBy, lazyChunksOf } from '../../../util/collections.js';
import { isLinkEnd } from '../../spreadsheets/columns.js';
import { foldName } from '../../spreadsheets/name-directory.js';
import { splitNames } from '../../spreadsheets/name-lists.js';
import { validateForm } from '../../validation/validate.js';
import type { ScannedColumn } from '../columns/file-columns.js';
import type { ImportRun } from '../import-run.js';
import { draftFromName } from '../parsing/draft-from-name.js';
import { toNameText } from '../parsing/import-file.js';
import type { Lookup } from '../parsing/lookups.js';
import { withRefusalReported } from '../report/problems.js';

const RECORDS_PER_WRITE = 5000;

/** A cell that names records. In a grid, the cell is a heading. */
interface NameCell {
  column: ScannedColumn;
  line: Line;
  cell: Cell | undefined;
}

interface MissingName {
  name: string;
  line: number;
}

export function findNameCells({ file }: ImportRun, lines: Line[], columns: ScannedColumn[]): NameCell[] {
  const withNames = columns.filter(({ lookup, holdsMarks }) => lookup && !holdsMarks);
  return lines.flatMap((line) => withNames.map((column) => ({ column, line, cell: file.cellAt(line, column) })));
}

/** Creates each name once, whatever its letter case. A name that cannot be created fails when its line is parsed. */
export async function createMissing(run: ImportRun, nameCells: NameCell[]): Promise<void> {
  for (const [lookup, cells] of groupBy(nameCells, ({ column }) => column.lookup)) {
    if (!lookup) continue;
    const missing = new Map<string, MissingName>();
    for (const cell of cells) {
      for (const name of findUnknownNames(run, cell, lookup))
        if (!missing.has(foldName(name))) missing.set(foldName(name), { name, line: cell.line.number });
    }
    lookup.creationErrors.clear();
    for (const chunk of lazyChunksOf(missing.values(), RECORDS_PER_WRITE)) await createRecords(run, lookup, chunk);
  }
}

function findUnknownNames({ request }: ImportRun, { column, cell }: NameCell, lookup: Lookup): string[] {
  if (!isFilled(cell) || column.keysOnly) return [];
  try {
    const text = toNameText(cell, column);
    const names = isLinkEnd(column.mapsTo, request) && !column.holdsMarks ? splitNames(text, lookup) : [text];
    return names.filter((name) => !lookup.has(name));
  } catch (error) {
    // The invalid cell is reported later, when its line is parsed.
    if (error instanceof InvalidValue) return [];
    throw error;
  }
}

async function createRecords(run: ImportRun, lookup: Lookup, missing: MissingName[]): Promise<void> {
  const { request, writer, lookups, report } = run;
  const { model } = lookup.directory;
  const editable = request.context.editable(model, undefined);
  const changes: (RecordChange & MissingName)[] = [];
  for (const { name, line } of missing) {
    const { draft, reason } = draftFromName(request, model, name);
    const checked = draft && (await validateForm(request.context, draft, editable));
    const error = reason ?? checked?.problems[0]?.message;
    if (error) lookup.creationErrors.set(foldName(name), error);
    else changes.push({ name, line, stored: undefined, cells: checked?.edit.cells ?? [], at: { item: line } });
  }
  await writer.journal.endPartIfFull();
  await lookups.addRecords(model, await withRefusalReported(run, [], () => saveRecords(writer, model, changes)));
  const noun = lowerFirst(model.title);
  for (const { name, line } of changes) {
    if (line === run.file.sheet.header.number)
      report.warn({ text: `The heading ${quoteCell(name)} becomes a new ${noun}. If it is none, ignore that column.` });
    report.addCreated(model, name, line);
    const similar = report.hasRoomForWarnings ? lookup.suggest(name) : undefined;
    if (similar === undefined || foldName(similar) === foldName(name)) continue;
    const text = `Line ${line} creates the ${noun} ${quoteCell(name)}, although there is ${quoteCell(similar)}.`;
    report.warn({ text });
  }
}
