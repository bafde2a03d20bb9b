import { keyOf, optionalKeyOf, type Row } from '../../model/fields/keys.js';
import type { Model } from '../../model/schema/description.js';
import { lowered, shortened } from '../../model/schema/words.js';
import { inQuotes, isFilled, shown, type Line } from '../../sheets/sheet.js';
import { plainLabel } from '../../store/read/names.js';
import { saveRecords, type RecordChange } from '../../store/write/save-many.js';
import { zip } from '../../util/collections.js';
import { TextSet } from '../../util/packed-collections.js';
import type { Editable } from '../drafts/draft.js';
import { folded } from '../spreadsheets/directory.js';
import type { ReadLine } from './file.js';
import type { ReadColumn } from './file-columns.js';
import { isOwnName } from './fill-down.js';
import { Identifier, type IdentifiedLine } from './identify.js';
import type { ImportRun } from './import-run.js';
import { LineRecords } from './line-records.js';
import { createMissing, namingsIn } from './missing.js';
import { Pending } from './pending.js';
import { reportProblems } from './problems.js';
import { cellsInWords, checkRecord, parentsOf } from './record-check.js';
import { Repeats, type Repeat } from './repeats.js';
import { Tally } from './tally.js';
import { Waiting } from './waiting.js';

/** Adds and changes the records of a file, a batch of lines at a time. After an error it goes on only to find the others. */
export class RecordImport {
  private readonly lineRecords: LineRecords | undefined;
  private readonly model: Model;
  private readonly columns: ReadColumn[];
  /** Those that point at records of the same model, such as a parent. */
  private readonly inward: ReadColumn[];
  /** Those that name a record, in a file where it can go on for several lines of links. */
  private readonly naming: ReadColumn[];
  private above: { number: number; said: string } | undefined;
  private readonly pending: Pending<RecordChange>;
  private readonly tally: Tally;
  private readonly identifier: Identifier;
  private readonly repeats = new Repeats();
  private readonly waiting = new Waiting();
  private readonly editable: Record<'new' | 'stored', Editable>;

  constructor(private readonly job: ImportRun) {
    const { request, file, writer, report } = job;
    const model = (this.model = request.model);
    this.columns = file.columns.filter(({ column }) => !column.link);
    this.inward = this.columns.filter(({ lookup }) => lookup?.directory.model === model);
    this.lineRecords = this.columns.length < file.columns.length ? new LineRecords() : undefined;
    this.naming = this.columns.filter((column) => isOwnName(column, file.columns, request));
    this.pending = new Pending(job);
    this.tally = report.records = new Tally(model.title);
    this.identifier = new Identifier(
      writer.db,
      model,
      this.columns.map(({ column }) => column.input),
      request.choices.only === 'add',
    );
    this.editable = { new: request.context.editable(model, undefined), stored: request.context.editable(model, '') };
  }

  /** For a file that has links too, it gives the record of each line. */
  async run(): Promise<LineRecords | undefined> {
    const { job, waiting, inward } = this;
    const outward = this.columns.filter((column) => !inward.includes(column));
    for await (const lines of job.file.batches('writing')) {
      if (job.request.choices.createMissing)
        await createMissing(job, namingsIn(job, await this.notPassedOver(lines), outward));
      await this.takeWithWaiting(lines);
      waiting.forgetWoken();
    }
    await this.write();
    // What a line waits for may go by another name than it did, or be in the file only as someone's parent.
    for (let before = Infinity; waiting.count > 0 && waiting.count < before;) {
      before = waiting.count;
      for (const lines of waiting.wakeAll()) await this.takeWithWaiting(lines);
      if (waiting.count === before && job.request.choices.createMissing) await this.createAwaited();
    }
    // Where other lines have failed, these may only be waiting for them.
    for (const lines of job.report.errorCount === 0 ? waiting.wakeAll() : []) {
      for (const line of lines.map((source) => job.file.read(source, this.columns)))
        reportProblems(job, line.problems, line);
    }
    return this.lineRecords;
  }

  /** A name that one of the waiting lines has itself is left for that line to add. */
  private async createAwaited(): Promise<void> {
    const { job, waiting, columns, model } = this;
    const label = (model.formerLabels[0] ?? []).flatMap((part) =>
      columns.filter(({ column }) => column.input === part),
    );
    const own = new TextSet();
    for (const lines of waiting.peek())
      for (const { cells } of lines) own.add(folded(label.map(({ index }) => shown(cells[index])).join(' ')));
    for (const lines of waiting.peek())
      await createMissing(
        job,
        namingsIn(job, lines, this.inward).filter(({ cell }) => !own.has(folded(shown(cell)))),
      );
    for (const lines of waiting.wakeAll()) await this.takeWithWaiting(lines);
  }

  private async takeWithWaiting(lines: Line[]): Promise<void> {
    const queue: Iterable<Line[]>[] = [[lines]];
    for (let batches = queue.pop(); batches; batches = queue.pop())
      for (const batch of batches) queue.push(this.waiting.wake(await this.take(batch)));
  }

  private async notPassedOver(sources: Line[]): Promise<Line[]> {
    if (!this.job.request.choices.only) return sources;
    const lines: IdentifiedLine[] = sources.map((source) => this.job.file.read(source, this.columns));
    await this.identifier.identify(lines);
    return lines.filter((line) => !this.isPassedOver(line)).map(({ source }) => source);
  }

  private isPassedOver({ stored }: IdentifiedLine): boolean {
    return this.job.request.choices.only === (stored ? 'add' : 'update');
  }

  /** Gives the names and keys by which other lines could point at what it has written. */
  private async take(sources: Line[]): Promise<string[]> {
    const { job, pending } = this;
    const lines = sources
      .map((source): IdentifiedLine => job.file.read(source, this.columns))
      .filter((line) => !this.putOff(line));
    await this.identifier.identify(lines);
    for (const line of lines) {
      const change = await this.plan(line);
      if (change && job.report.errorCount === 0) pending.add(change, line);
      reportProblems(job, line.problems, line);
    }
    const written = this.inward.length > 0 || pending.isFull ? await this.write() : [];
    return this.inward.flatMap(({ column: { input }, lookup }) =>
      written.flatMap((record) => {
        const key = optionalKeyOf(input.reference?.targetFields ?? [], record);
        return key === undefined || !lookup ? [] : [key, lookup.directory.labelOf(key)];
      }),
    );
  }

  private async write(): Promise<Row[]> {
    const { job, model } = this;
    const written = await this.pending.write(async (changes) =>
      zip(changes, await saveRecords(job.writer, model, changes)),
    );
    const records = (written ?? []).map(([, record]) => record);
    await job.lookups.noteWritten(model, records);
    for (const [{ at, stored }, record] of written ?? []) {
      if (!stored) this.identifier.noteAdded(record);
      this.lineRecords?.set(at.item ?? 0, keyOf(model.key, record), !stored);
    }
    return records;
  }

  private putOff({ problems, source }: ReadLine): boolean {
    const awaited = problems[0]?.unknown;
    if (!awaited || !problems.every(({ unknown }) => unknown?.lookup.directory.model === this.model)) return false;
    this.waiting.add(source, awaited.text);
    return true;
  }

  /** Whether an earlier line is about the same record: one with its identity, or the one above, whose name it carries on. */
  private repeatBy({ number, identity, texts, source: { cells, copied } }: IdentifiedLine): Repeat | undefined {
    const { above, naming } = this;
    const said = JSON.stringify(texts);
    if (identity !== undefined) return this.repeats.note(identity, number, said);
    const own = naming.filter(({ index }) => isFilled(cells[index]));
    if (above && own.length > 0 && own.every(({ index }) => copied?.includes(index)))
      return { firstLine: above.number, agrees: above.said === said };
    this.above = { number, said };
    return undefined;
  }

  private async plan(line: IdentifiedLine): Promise<RecordChange | undefined> {
    const { job, model, columns } = this;
    const { report } = job;
    const { number, stored, problems } = line;
    const { goesByName } = this.identifier;
    const repeat = this.repeatBy(line);
    if (repeat && !repeat.agrees) {
      const advice = goesByName ? ' If they are two, choose to only add (--only add).' : '';
      problems.push({
        at: { item: number },
        message: `Line ${repeat.firstLine} is about the same ${lowered(model.title)}, and says otherwise.${advice}`,
      });
    }
    const isPassedOver = this.isPassedOver(line);
    if (problems.length > 0 && !isPassedOver) return undefined;

    const checked =
      repeat || isPassedOver
        ? undefined
        : await checkRecord(job, line, this.editable[stored ? 'stored' : 'new'], stored);
    const cells = checked?.cells ?? [];
    line.problems = checked?.problems ?? [];
    if (line.problems.length > 0) return undefined;

    const outcome = !checked || (stored && cells.length === 0) ? 'left alone' : stored ? 'changed' : 'added';
    const describe = (): string =>
      [stored && plainLabel(model, stored, parentsOf(columns)), cellsInWords(cells, !stored, columns)]
        .filter(Boolean)
        .join(' – ') || shortened(line.source.cells.filter(isFilled).map(shown).join(', '), 60);
    report.count(this.tally, { outcome, line: number, subject: line.key ?? '', cells, describe });
    if (checked && stored && goesByName && outcome !== 'added') report.byName[outcome].add(number, describe);
    if (isPassedOver) report.passedOver++;
    else if (repeat) this.lineRecords?.setAsLine(number, repeat.firstLine);
    else if (stored && outcome === 'left alone') this.lineRecords?.set(number, keyOf(model.key, stored), false);
    if (outcome === 'added') await this.warnOfTwin(line);
    return outcome === 'left alone' ? undefined : { stored, cells, at: { item: number } };
  }

  private async warnOfTwin(line: ReadLine): Promise<void> {
    const twin = await this.identifier.twinOf(line);
    if (!twin) return;
    const other = twin.isStored ? `there is already the ${lowered(this.model.title)}` : 'the file also has';
    this.job.report.warn({
      text: `Line ${line.number} adds ${inQuotes(twin.own)}, although ${other} ${inQuotes(twin.name)}.`,
      skip: String(line.number),
    });
  }
}
