// Creates the linked records that a file names and the database lacks.

import { InvalidValue } from '../../model/fields/field-type.js';
import { lowered } from '../../model/schema/words.js';
import { inQuotes, isFilled, type Cell, type Line } from '../../sheets/sheet.js';
import { saveRecords, type RecordChange } from '../../store/write/save-many.js';
import { groupBy, inChunks } from '../../util/collections.js';
import { emptyDraft } from '../drafts/draft.js';
import { isEnd } from '../spreadsheets/columns.js';
import { folded } from '../spreadsheets/directory.js';
import { namesIn } from '../spreadsheets/several.js';
import { validateForm } from '../validation/validate.js';
import { nameIn } from './file.js';
import type { ReadColumn } from './file-columns.js';
import type { ImportRun } from './import-run.js';
import { Lookup } from './lookups.js';
import { formForNew } from './new-record.js';
import { reportingRefusal } from './problems.js';

export interface Naming {
  column: ReadColumn;
  line: Line;
  /** What the cell holds, or in a grid the heading. */
  cell: Cell | undefined;
}

export function namingsIn({ file }: ImportRun, lines: Line[], columns: ReadColumn[]): Naming[] {
  const naming = columns.filter(({ lookup, holdsMarks }) => lookup && !holdsMarks);
  return lines.flatMap((line) => naming.map((column) => ({ column, line, cell: file.cellAt(line, column) })));
}

/** Each is created once, in whatever letter case it comes again. One that cannot be stays unknown. */
export async function createMissing(job: ImportRun, namings: Naming[]): Promise<void> {
  for (const [lookup, own] of groupBy(namings, ({ column }) => column.lookup)) {
    if (!lookup) continue;
    const missing = new Map<string, { name: string; line: number }>();
    for (const naming of own) {
      for (const name of unknownNames(job, naming, lookup))
        if (!missing.has(folded(name))) missing.set(folded(name), { name, line: naming.line.number });
    }
    lookup.obstacles.clear();
    for (const some of inChunks(missing.values(), RECORDS_PER_WRITE)) await create(job, lookup, some);
  }
}

const RECORDS_PER_WRITE = 5000;

function unknownNames({ request }: ImportRun, { column, cell }: Naming, lookup: Lookup): string[] {
  if (!isFilled(cell) || column.keysOnly) return [];
  try {
    const text = nameIn(cell, column);
    const names = isEnd(column.column, request) && !column.holdsMarks ? namesIn(text, lookup) : [text];
    return names.filter((name) => !lookup.has(name));
  } catch (error) {
    // It is reported when its line is read.
    if (error instanceof InvalidValue) return [];
    throw error;
  }
}

async function create(job: ImportRun, lookup: Lookup, missing: { name: string; line: number }[]): Promise<void> {
  const { request, writer, lookups, report } = job;
  const { model } = lookup.directory;
  const planned: (RecordChange & { name: string })[] = [];
  for (const { name, line } of missing) {
    const texts = formForNew(request, model, name);
    const checked =
      typeof texts === 'string'
        ? undefined
        : await validateForm(request.context, { ...emptyDraft(), texts }, request.context.editable(model, undefined));
    const obstacle = typeof texts === 'string' ? texts : checked?.problems[0]?.message;
    if (obstacle) lookup.obstacles.set(folded(name), obstacle);
    else planned.push({ name, stored: undefined, cells: checked?.edit.cells ?? [], at: { item: line } });
  }
  await writer.journal.endPartIfFull();
  await lookups.noteWritten(model, await reportingRefusal(job, [], () => saveRecords(writer, model, planned)));
  for (const { name, at } of planned) {
    if (at.item === job.file.sheet.header.number)
      report.warn({
        text: `The heading ${inQuotes(name)} becomes a new ${lowered(model.title)}. If it is none, ignore that column.`,
      });
    report.noteCreated(model, name, at.item);
    const other = report.hasRoomForWarnings ? lookup.suggestionFor(name) : undefined;
    if (other !== undefined && folded(other) !== folded(name))
      report.warn({
        text: `Line ${at.item ?? ''} creates the ${lowered(model.title)} ${inQuotes(name)}, although there is ${inQuotes(other)}.`,
      });
  }
}
