import type { RowDraft } from '../binding/draft.js';
import { validateRow } from '../binding/validate.js';
import { distinct } from '../collections.js';
import { rowOfKey, type Key, type Row } from '../fields/keys.js';
import { defaultTexts, textsOf, type Texts } from '../fields/texts.js';
import { TextSet } from '../packed.js';
import type { Input, Link } from '../schema/description.js';
import { inputOf } from '../schema/inputs.js';
import { numeral } from '../schema/words.js';
import { MAX_LINKS, tooLarge } from '../sheets/limits.js';
import type { Line } from '../sheets/sheet.js';
import { findNames } from '../store/read/names.js';
import { pairKey, walkStoredLinks } from '../store/read/stored-links.js';
import { readerOf } from '../store/read/walk.js';
import type { LinkChange, Problem } from '../store/write/edit.js';
import { whyNotLinkable, type OwnedChange } from '../store/write/save-links.js';
import { saveLinks } from '../store/write/save-many.js';
import type { ReadColumn } from './file-columns.js';
import { overStored } from './file.js';
import type { Job } from './job.js';
import type { LineOwner } from './line-records.js';
import { LinkClaims, type LinkClaim } from './link-claims.js';
import { MentionReader, Side, type LineLinks, type Mention } from './mentions.js';
import { createMissing, namingsIn } from './missing.js';
import { reportingRefusal, reportProblems } from './problems.js';
import { cellsInWords } from './record-check.js';
import { Tally } from './report.js';
import type { Progress } from './request.js';

const MENTIONS_PER_BATCH = 5000;

/** Tells whose links each line of a file of records has. */
export type OwnersOfLines = (lines: Line[]) => Promise<Map<Line, LineOwner>>;

/** Adds, changes and on request removes the links of one relation, a batch at a time. */
export class LinkImport {
  private readonly reader: MentionReader;
  private readonly claims: LinkClaims;
  private readonly tally: Tally;
  private readonly payload: Input[];
  private readonly defaults: Texts;
  /** Of the lines at hand, in a file of records. */
  private lineOwners = new Map<Key | undefined, LineOwner>();
  /** Set once it is known that the file will be refused. */
  private isInVain = false;

  constructor(
    private readonly job: Job,
    private readonly link: Link,
    private readonly columns: ReadColumn[],
    private readonly ownersOfLines?: OwnersOfLines,
  ) {
    const { writer, request, report } = job;
    this.reader = new MentionReader(job, link, columns);
    const isByPair =
      this.reader.payload.length === 0 && (ownersOfLines !== undefined || columns.some(({ holdsMarks }) => holdsMarks));
    this.claims = new LinkClaims(
      writer.db,
      link,
      distinct([inputOf(link, link.near), ...columns.map(({ column }) => column.input)]),
      isByPair,
    );
    this.tally = report.links ??= new Tally('link');
    this.payload = request.rights.payloadOf(link);
    this.defaults = defaultTexts(this.payload);
  }

  async run(): Promise<void> {
    const { job, reader } = this;
    await reader.near.readHeadings();
    await reader.far.readHeadings();
    // Removals go first, to free whatever is unique for the links that replace them.
    if (job.request.choices.replace) await this.removeUnmentioned();
    for await (const mentions of this.mentions(this.ownersOfLines ? 'linking' : 'writing', (line, { problems }) =>
      reportProblems(job, problems, { source: line, columns: [] }),
    )) {
      const changes: OwnedChange[] = [];
      const owners = new Map<Key, Row>();
      for (const claim of await this.claims.claim(mentions, true)) {
        const change = await this.plan(claim);
        if (!change) continue;
        const { owner, number } = claim.mention;
        if (!owners.has(owner)) owners.set(owner, rowOfKey(this.link.near.targetFields, owner));
        changes.push({
          owner: owners.get(owner),
          change,
          stored: claim.stored,
          at: { link: this.link, row: claim.id, item: number },
        });
      }
      this.reportOnce(mentions);
      await this.save(changes, mentions);
    }
  }

  /** The links of one line share its payload, and with that its errors. */
  private reportOnce(mentions: Mention[]): void {
    const reported = new Set<string>();
    for (const mention of mentions) {
      const isFresh = ({ at, message }: Problem): boolean => {
        const id = `${mention.number} ${mention.columns.find(({ column }) => column.input === at.input)?.index ?? ''} ${message}`;
        return !reported.has(id) && !!reported.add(id);
      };
      reportProblems(this.job, mention.problems.filter(isFresh), mention);
    }
  }

  /** One time through the file. */
  private async *mentions(
    stage: Progress['stage'],
    onLine: (line: Line, read: LineLinks) => void,
  ): AsyncGenerator<Mention[]> {
    const { job, reader } = this;
    let count = 0;
    for await (const all of job.file.batches(stage)) {
      const owners = await this.ownersOfLines?.(all);
      // A record that was passed over keeps its links. Once there are errors, any line may have some more.
      const lines = all.filter(
        (line) => !owners || (reader.far.isStatedBy(line) && (owners.has(line) || job.report.errorCount > 0)),
      );
      this.lineOwners = new Map([...(owners?.values() ?? [])].map((owner) => [owner.key, owner]));
      await createMissing(job, () => namingsIn(job, lines, this.columns));
      let batch: Mention[] = [];
      for (const line of lines) {
        const owner = owners?.get(line);
        const read = reader.read(
          line,
          owners && (owner?.key === undefined ? [] : [{ key: owner.key, column: undefined }]),
        );
        if (owner && owner.key === undefined && read.targets.length > 0)
          read.problems.push({ at: { item: line.number }, message: whyNotLinkable(this.link) });
        if ((count += read.owners.length * read.targets.length) > MAX_LINKS)
          throw tooLarge(`names more than ${numeral(MAX_LINKS)} links`);
        onLine(line, read);
        for (const mention of read.mentions) {
          if (batch.push(mention) < MENTIONS_PER_BATCH) continue;
          yield batch;
          batch = [];
        }
      }
      if (batch.length > 0) yield batch;
    }
  }

  private async plan({ mention, id, stored: rows, isRepeat }: LinkClaim): Promise<LinkChange | undefined> {
    const stored = rows[0];
    const {
      job: { report, request },
      link,
      payload,
      defaults,
    } = this;
    const { rights } = request;
    const { number, owner, target, problems } = mention;
    // In a file of records, "only" is about the records.
    const isPassedOver = !this.ownersOfLines && !isRepeat && request.choices.only === (stored ? 'add' : 'update');
    const was = stored && textsOf(payload, stored);
    const row: RowDraft = { id, was, texts: overStored(was ?? defaults, mention), linked: true, confirmed: false };
    const found: Problem[] = [];
    let change =
      isRepeat || isPassedOver
        ? undefined
        : await validateRow(link, rights, row, { link, row: id, item: number }, found);
    for (const input of payload) {
      if (
        input.reference !== link.far &&
        row.texts[input.name] !== (was ?? defaults)[input.name] &&
        !rights.canChange(link.join.model, input, !was)
      )
        report.notes.add(`The column ${input.title} cannot be changed, and is ignored.`);
    }
    if (change && !this.mayChange(this.lineOwners.get(owner))) change = undefined;
    else
      for (const problem of found)
        if (!problems.some(({ at }) => at.input === problem.at.input)) problems.push(problem);
    if (isPassedOver) {
      // What is not imported need not be right.
      problems.length = 0;
      report.passedOver++;
    }
    if (problems.length > 0) return undefined;

    const cells = change && change.action !== 'remove' ? change.cells : [];
    report.count(this.tally, {
      outcome: !change ? 'left alone' : was ? 'changed' : 'added',
      line: number,
      subject: pairKey(owner, id),
      cells,
      describe: () =>
        this.describe(
          owner,
          target,
          cellsInWords(
            cells.filter(({ input }) => was ?? input.reference !== link.far),
            !was,
            this.columns,
          ),
        ),
    });
    return change;
  }

  private mayChange(owner: LineOwner | undefined): boolean {
    if (owner?.mayChange === false)
      this.job.report.notes.add(`The column ${this.link.title} cannot be changed, and is ignored.`);
    return owner?.mayChange !== false;
  }

  private describe(owner: Key, target: Key, details = ''): string {
    const labelAt = ({ columns: [column] }: Side, key: Key): string =>
      column?.lookup?.directory.labelOf(key) ?? `#${key}`;
    return `${this.lineOwners.get(owner)?.label ?? labelAt(this.reader.near, owner)} – ${labelAt(this.reader.far, target)}${details && ` (${details})`}`;
  }

  private async save(changes: OwnedChange[], mentions: Mention[]): Promise<void> {
    const { job, link } = this;
    if (job.report.errorCount > 0 || this.isInVain || changes.length === 0) return;
    await job.writer.journal.endPartIfFull();
    await reportingRefusal(job, mentions, () => saveLinks(job.writer, link, changes));
  }

  /** Of the records that the file names. A grid speaks only of the pairs that it has a cell for. */
  private async removeUnmentioned(): Promise<void> {
    const {
      job: { writer, report },
      link,
      reader: { near, far },
      claims,
    } = this;
    const [owners, shown] = [new TextSet(), new TextSet()];
    const isGrid = near.marks.length > 0 || far.names.length === 0;
    for (const key of near.headed.values()) owners.add(key);
    for (const key of far.headed.values()) shown.add(key);
    const note = (_line: Line, { owners: named, targets, problems }: LineLinks): void => {
      this.isInVain ||= problems.length > 0;
      for (const { key } of named) if (this.lineOwners.get(key)?.mayChange !== false) owners.add(key);
      for (const { key } of isGrid ? targets : []) shown.add(key);
    };
    for await (const mentions of this.mentions('comparing', note)) await claims.claim(mentions, false);

    for await (const links of walkStoredLinks(
      readerOf(writer.db),
      link,
      this.isInVain || report.errorCount > 0 ? [] : owners,
    )) {
      const unmentioned = links.filter((stored) => !claims.has(stored) && (!isGrid || shown.has(stored.target)));
      // A link may be stored twice, or in both directions.
      const once = new Map(
        unmentioned.map((stored) => [link.editor === 'rows' ? stored.id : claims.addressOf(stored), stored]),
      );
      const sorted = [...once].sort(([a], [b]) => (a < b ? -1 : 1));
      if (this.ownersOfLines) await this.nameOwners(sorted.slice(0, 20).map(([, { owner }]) => owner));
      const changes = sorted.map(([subject, { owner, target, id, row }]): OwnedChange => {
        report.count(this.tally, {
          outcome: 'removed',
          line: undefined,
          subject,
          cells: [],
          describe: () => this.describe(owner, target),
        });
        return {
          owner: rowOfKey(link.near.targetFields, owner),
          change: { action: 'remove', id, was: textsOf(this.payload, row), confirmed: false },
          at: { link, row: id },
        };
      });
      await this.save(changes, []);
    }
    claims.rewind();
  }

  private async nameOwners(keys: Key[]): Promise<void> {
    const {
      owner,
      near: { targetFields },
    } = this.link;
    const names = await findNames(
      this.job.writer.db,
      owner,
      targetFields,
      keys.map((key) => rowOfKey(targetFields, key)),
    );
    this.lineOwners = new Map([...names].map(([key, { label }]) => [key, { key, label, mayChange: true }]));
  }
}
