import { rowOfKey, type Key, type Row } from '../../model/fields/keys.js';
import { defaultTexts, textsOf, type Texts } from '../../model/fields/texts.js';
import type { Input, Link } from '../../model/schema/description.js';
import type { Line } from '../../sheets/sheet.js';
import { pairKey } from '../../store/read/stored-links.js';
import type { LinkChange, Problem } from '../../store/write/edit.js';
import type { OwnedChange } from '../../store/write/save-links.js';
import { saveLinks } from '../../store/write/save-many.js';
import { mapInTurn } from '../../util/collections.js';
import type { RowDraft } from '../drafts/draft.js';
import { validateRow } from '../validation/validate.js';
import { overStored } from './file.js';
import { FileLinks } from './file-links.js';
import type { ImportRun } from './import-run.js';
import type { LinkClaim } from './link-claims.js';
import type { LineLinks, Mention } from './mentions.js';
import { Pending } from './pending.js';
import { reportProblems } from './problems.js';
import { cellsInWords } from './record-check.js';
import { removeUnmentioned } from './replace.js';
import { Tally } from './tally.js';

/** The writer splits what is more than this. */
const MAX_PENDING = 5000;

/** Adds, changes and on request removes links, a batch at a time. After an error it goes on only to find the others. */
export async function importLinks(job: ImportRun, all: FileLinks[]): Promise<void> {
  const tally = (job.report.links = new Tally('link'));
  for (const { reader } of all) for (const side of [reader.near, reader.far]) await side.readHeadings();
  // Removals go first, to free whatever is unique for the links that replace them.
  const mayWrite = !job.request.choices.replace || (await removeUnmentioned(job, all, tally));
  for (const links of all) await new LinkWriting(job, links, tally).run(mayWrite);
}

class LinkWriting {
  private readonly link: Link;
  private readonly payload: Input[];
  private readonly defaults: Texts;
  private readonly pending: Pending<OwnedChange>;

  constructor(
    private readonly job: ImportRun,
    private readonly links: FileLinks,
    private readonly tally: Tally,
  ) {
    this.link = links.link;
    this.payload = job.request.rights.payloadOf(links.link);
    this.defaults = defaultTexts(this.payload);
    this.pending = new Pending(job);
  }

  async run(mayWrite: boolean): Promise<void> {
    const { job, links, link, pending } = this;
    const reportNames = (source: Line, { problems }: LineLinks): void =>
      reportProblems(job, problems, { source, columns: [] });
    let last: { key: Key; row: Row } | undefined;
    for await (const mentions of links.mentions(links.ownersOfLines ? 'linking' : 'writing', reportNames)) {
      const changes = await mapInTurn(await links.claims.claim(mentions, true), async (claim) => ({
        claim,
        change: await this.plan(claim),
      }));
      reportOnce(job, mentions);
      for (const {
        claim: { mention, id, stored },
        change,
      } of mayWrite ? changes : []) {
        if (!change) continue;
        // The links of one owner stay together, since they may trade their positions.
        if (last?.key === mention.owner ? pending.length === MAX_PENDING : pending.isFull) await this.write();
        if (last?.key !== mention.owner)
          last = { key: mention.owner, row: rowOfKey(link.near.targetFields, mention.owner) };
        pending.add({ owner: last.row, change, stored, at: { link, row: id, item: mention.number } }, mention);
      }
    }
    await this.write();
  }

  private async write(): Promise<void> {
    const written = await this.pending.write((changes) => saveLinks(this.job.writer, this.link, changes));
    if (written) this.links.claims.noteAdded(written);
  }

  private async plan({ mention, id, stored, isRepeat }: LinkClaim): Promise<LinkChange | undefined> {
    const { job, links, link } = this;
    const { number, owner, target, problems } = mention;
    const was = stored[0] && textsOf(this.payload, stored[0]);
    // In a file of records, "only" is about the records.
    const isPassedOver = !links.ownersOfLines && job.request.choices.only === (was ? 'add' : 'update') && !isRepeat;
    if (isPassedOver) {
      // What is not imported need not be right.
      problems.length = 0;
      job.report.passedOver++;
    }
    const change = isRepeat || isPassedOver ? undefined : await this.check(mention, id, was);
    if (problems.length > 0) return undefined;

    const cells = change && change.action !== 'remove' ? change.cells : [];
    const describe = (): string => {
      const details = cellsInWords(
        cells.filter(({ input }) => was ?? input.reference !== link.far),
        !was,
        links.columns,
      );
      return links.describe(owner, target) + (details && ` (${details})`);
    };
    const outcome = !change ? 'left alone' : was ? 'changed' : 'added';
    job.report.count(this.tally, { outcome, line: number, subject: pairKey(owner, id), cells, describe });
    return change;
  }

  /** Just as a form's row would be checked that said the same. */
  private async check(mention: Mention, id: Key, was: Texts | undefined): Promise<LinkChange | undefined> {
    const { job, link, defaults } = this;
    const { rights } = job.request;
    const { problems } = mention;
    const noteIgnored = (title: string): unknown =>
      job.report.notes.add(`The column ${title} cannot be changed, and is ignored.`);
    const row: RowDraft = { id, was, texts: overStored(was ?? defaults, mention), linked: true, confirmed: false };
    const found: Problem[] = [];
    const change = await validateRow(link, rights, row, { link, row: id, item: mention.number }, found);
    if (change && !this.links.mayChange(mention.owner)) {
      noteIgnored(link.title);
      return undefined;
    }
    for (const input of this.payload) {
      const differs = input.reference !== link.far && row.texts[input.name] !== (was ?? defaults)[input.name];
      if (differs && !rights.canChange(link.join.model, input, !was)) noteIgnored(input.title);
    }
    for (const problem of found) if (!problems.some(({ at }) => at.input === problem.at.input)) problems.push(problem);
    return change;
  }
}

/** The links of one line share its payload, and with that its errors. */
function reportOnce(job: ImportRun, mentions: Mention[]): void {
  const reported = new Set<string>();
  for (const mention of mentions) {
    for (const problem of mention.problems) {
      const column = mention.columns.find((one) => one.column.input === problem.at.input);
      const id = `${mention.number} ${column?.index ?? ''} ${problem.message}`;
      if (!reported.has(id)) reportProblems(job, [problem], mention);
      reported.add(id);
    }
  }
}
