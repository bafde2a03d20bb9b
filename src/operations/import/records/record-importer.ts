import { keyOf, optionalKeyOf, type Row } from '../../../model/fields/keys.js';
import type { Model } from '../../../model/schema/description.js';
import { lowerFirst, truncate } from '../../../model/schema/words.js';
import { quoteCell, isFilled, cellText, type Line } from '../../../sheets/sheet.js';
import { saveRecords, type RecordChange } from '../../../store/write/save-many.js';
import { zip } from '../../../util/collections.js';
import { TextSet } from '../../../util/packed-collections.js';
import type { Editable } from '../../drafts/draft.js';
import { foldName } from '../../spreadsheets/name-directory.js';
import type { ScannedColumn } from '../columns/file-columns.js';
import type { ImportRun } from '../import-run.js';
import { identifiesRecord } from '../parsing/fill-down.js';
import type { ParsedLine } from '../parsing/import-file.js';
import { RepeatTracker, type Repeat } from '../parsing/repeats.js';
import { OutcomeCounts } from '../report/outcome-counts.js';
import { reportProblems } from '../report/problems.js';
import { createMissing, findNameCells } from '../writing/create-missing.js';
import { WriteBuffer } from '../writing/write-buffer.js';
import { DeferredLines } from './deferred-lines.js';
import { LineRecords } from './line-records.js';
import { RecordMatcher, type MatchedLine } from './record-matcher.js';
import { describeCells, describeRecord, validateLine } from './validate-line.js';

/**
 * Adds and changes the records in an imported file, a batch of lines at a time: each line is parsed, matched to a
 * stored record, validated and buffered for writing. After an error, lines are still checked but not written.
 */
export class RecordImporter {
  private readonly model: Model;
  /** The columns of the record's own values. Columns of links are imported afterwards, by `importLinks`. */
  private readonly columns: ScannedColumn[];
  /** The columns that point at records of the same model, such as a parent. */
  private readonly selfReferences: ScannedColumn[];
  /** The columns of the record's label or key, in a file where a record's links may take several lines. */
  private readonly identifyingColumns: ScannedColumn[];
  private previousLine: { number: number; values: string } | undefined;
  private readonly lineRecords: LineRecords | undefined;
  private readonly buffer: WriteBuffer<RecordChange>;
  private readonly counts: OutcomeCounts;
  private readonly matcher: RecordMatcher;
  private readonly repeats = new RepeatTracker();
  private readonly deferred = new DeferredLines();
  private readonly editable: Record<'new' | 'stored', Editable>;

  constructor(private readonly importRun: ImportRun) {
    const { request, file, writer, report } = importRun;
    const model = (this.model = request.model);
    this.columns = file.columns.filter((column) => !column.mapsTo.link);
    this.selfReferences = this.columns.filter(({ lookup }) => lookup?.directory.model === model);
    this.identifyingColumns = this.columns.filter((column) => identifiesRecord(column, file.columns, request));
    this.lineRecords = this.columns.length < file.columns.length ? new LineRecords() : undefined;
    this.buffer = new WriteBuffer(importRun);
    this.counts = report.records = new OutcomeCounts(model.title);
    const inputs = this.columns.map((column) => column.mapsTo.input);
    this.matcher = new RecordMatcher(writer.db, model, inputs, request.choices.only === 'add');
    this.editable = { new: request.context.editable(model, undefined), stored: request.context.editable(model, '') };
  }

  /** If the file has columns of links too, returns the record that each line became. */
  async run(): Promise<LineRecords | undefined> {
    const { importRun, deferred } = this;
    const { file, request, report } = importRun;
    const otherColumns = this.columns.filter((column) => !this.selfReferences.includes(column));
    for await (const lines of file.batches('writing')) {
      if (request.choices.createMissing)
        await createMissing(importRun, findNameCells(importRun, await this.withoutExcluded(lines), otherColumns));
      await this.importWithDependents(lines);
      deferred.compact();
    }
    await this.flush();
    // Retry the deferred lines while that helps. The record that a line waits for may have been written under another
    // spelling of its name, or may be in the file only as a parent.
    for (let countBefore = Infinity; deferred.count > 0 && deferred.count < countBefore;) {
      countBefore = deferred.count;
      for (const lines of deferred.takeAll()) await this.importWithDependents(lines);
      if (deferred.count === countBefore && request.choices.createMissing) await this.createMissingParents();
    }
    // If other lines have failed, the remaining lines may only be waiting for those, and so are not reported.
    for (const lines of report.errorCount === 0 ? deferred.takeAll() : [])
      for (const line of this.parse(lines)) reportProblems(importRun, line.problems, line);
    return this.lineRecords;
  }

  private parse(lines: Line[]): MatchedLine[] {
    return lines.map((line) => this.importRun.file.parse(line, this.columns));
  }

  /** Creates the records that deferred lines wait for, except those that a deferred line will itself add. */
  private async createMissingParents(): Promise<void> {
    const { importRun, deferred, columns, model } = this;
    const labelInputs = model.formerLabels[0] ?? [];
    const labelColumns = labelInputs.flatMap((input) => columns.filter((column) => column.mapsTo.input === input));
    const labels = new TextSet();
    for (const lines of deferred.peekAll())
      for (const { cells } of lines)
        labels.add(foldName(labelColumns.map(({ index }) => cellText(cells[index])).join(' ')));
    for (const lines of deferred.peekAll()) {
      const parents = findNameCells(importRun, lines, this.selfReferences);
      const missing = parents.filter(({ cell }) => !labels.has(foldName(cellText(cell))));
      await createMissing(importRun, missing);
    }
    for (const lines of deferred.takeAll()) await this.importWithDependents(lines);
  }

  /** Imports lines, then the deferred lines that waited for their records, and so on down the tree. */
  private async importWithDependents(lines: Line[]): Promise<void> {
    const stack: Iterable<Line[]>[] = [[lines]];
    for (let batches = stack.pop(); batches; batches = stack.pop())
      for (const batch of batches) stack.push(this.deferred.takeWaitingFor(await this.importBatch(batch)));
  }

  private async withoutExcluded(sources: Line[]): Promise<Line[]> {
    if (!this.importRun.request.choices.only) return sources;
    const lines = this.parse(sources);
    await this.matcher.match(lines);
    return lines.filter((line) => !this.isExcludedByOnly(line)).map(({ source }) => source);
  }

  private isExcludedByOnly({ stored }: MatchedLine): boolean {
    return this.importRun.request.choices.only === (stored ? 'add' : 'update');
  }

  /** Returns the keys and labels by which deferred lines could refer to the records that were written. */
  private async importBatch(sources: Line[]): Promise<string[]> {
    const { importRun, buffer, selfReferences } = this;
    const lines = this.parse(sources).filter((line) => !this.deferIfParentIsMissing(line));
    await this.matcher.match(lines);
    for (const line of lines) {
      const change = await this.planChange(line);
      if (change && importRun.report.errorCount === 0) buffer.add(change, line);
      reportProblems(importRun, line.problems, line);
    }
    const written = selfReferences.length > 0 || buffer.isFull ? await this.flush() : [];
    return selfReferences.flatMap((column) =>
      written.flatMap((record) => {
        const key = optionalKeyOf(column.mapsTo.input.reference?.targetFields ?? [], record);
        return key === undefined || !column.lookup ? [] : [key, column.lookup.directory.labelOf(key)];
      }),
    );
  }

  private async flush(): Promise<Row[]> {
    const [{ writer, lookups }, { model }] = [this.importRun, this];
    const saved = await this.buffer.flush(async (changes) => zip(changes, await saveRecords(writer, model, changes)));
    const records = (saved ?? []).map(([, record]) => record);
    await lookups.addRecords(model, records);
    for (const [{ at, stored }, record] of saved ?? []) {
      if (!stored) this.matcher.noteAdded(record);
      this.lineRecords?.set(at.item ?? 0, keyOf(model.key, record), !stored);
    }
    return records;
  }

  /** Defers a line whose only problems are unknown names of this model, since a later line may add those records. */
  private deferIfParentIsMissing({ problems, source }: ParsedLine): boolean {
    const parent = problems[0]?.unknownName;
    if (!parent || problems.some(({ unknownName }) => unknownName?.lookup.directory.model !== this.model)) return false;
    this.deferred.add(source, parent.text);
    return true;
  }

  /** Finds an earlier line about the same record: one with the same identity, or the one whose name was filled down. */
  private findRepeat({ number, identity, texts, source }: MatchedLine): Repeat | undefined {
    const { previousLine } = this;
    const values = JSON.stringify(texts);
    if (identity !== undefined) return this.repeats.add(identity, number, values);
    const filled = this.identifyingColumns.filter(({ index }) => isFilled(source.cells[index]));
    if (previousLine && filled.length > 0 && filled.every(({ index }) => source.copiedIndexes?.includes(index)))
      return { firstLine: previousLine.number, agrees: previousLine.values === values };
    this.previousLine = { number, values };
    return undefined;
  }

  /** Validates a line and counts its outcome. Returns undefined if there is nothing to write. */
  private async planChange(line: MatchedLine): Promise<RecordChange | undefined> {
    const { importRun, model, columns } = this;
    const { report } = importRun;
    const { number, stored, problems } = line;
    const { matchesByLabel } = this.matcher;
    const repeat = this.findRepeat(line);
    if (repeat && !repeat.agrees) {
      const advice = matchesByLabel ? ' If they are two, choose to only add (--only add).' : '';
      const message = `Line ${repeat.firstLine} is about the same ${lowerFirst(model.title)}, and says otherwise.${advice}`;
      problems.push({ at: { item: number }, message });
    }
    const isExcluded = this.isExcludedByOnly(line);
    if (problems.length > 0 && !isExcluded) return undefined;

    const editable = stored ? this.editable.stored : this.editable.new;
    const validated = repeat || isExcluded ? undefined : await validateLine(importRun, line, editable, stored);
    const cells = validated?.cells ?? [];
    line.problems = validated?.problems ?? [];
    if (line.problems.length > 0) return undefined;

    const outcome = !validated || (stored && cells.length === 0) ? 'left alone' : stored ? 'changed' : 'added';
    const describe = (): string => {
      const pieces = [stored && describeRecord(model, stored, columns), describeCells(cells, !stored, columns)];
      const description = pieces.filter(Boolean).join(' – ');
      return description || truncate(line.source.cells.filter(isFilled).map(cellText).join(', '), 60);
    };
    report.addOutcome(this.counts, { outcome, line: number, id: line.key ?? '', cells, describe });
    if (validated && matchesByLabel && outcome !== 'added') report.matchedByName[outcome].add(number, describe);
    if (isExcluded) report.excludedByOnly++;
    else if (repeat) this.lineRecords?.setRepeat(number, repeat.firstLine);
    else if (stored && outcome === 'left alone') this.lineRecords?.set(number, keyOf(model.key, stored), false);
    if (outcome === 'added') await this.warnOfSimilarRecord(line);
    return outcome === 'left alone' ? undefined : { stored, cells, at: { item: number } };
  }

  private async warnOfSimilarRecord(line: ParsedLine): Promise<void> {
    const similar = await this.matcher.findSimilar(line);
    if (!similar) return;
    const where = similar.isStored ? `there is already the ${lowerFirst(this.model.title)}` : 'the file also has';
    const text = `Line ${line.number} adds ${quoteCell(similar.lineName)}, although ${where} ${quoteCell(similar.name)}.`;
    this.importRun.report.warn({ text, skip: String(line.number) });
  }
}
