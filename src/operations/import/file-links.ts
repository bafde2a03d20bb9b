import type { Key } from '../../model/fields/keys.js';
import type { Link } from '../../model/schema/description.js';
import { inputOf } from '../../model/schema/inputs.js';
import { numeral } from '../../model/schema/words.js';
import { MAX_LINKS, tooLarge } from '../../sheets/limits.js';
import type { Line } from '../../sheets/sheet.js';
import { whyNotLinkable } from '../../store/write/save-links.js';
import { distinct } from '../../util/collections.js';
import type { ReadColumn } from './file-columns.js';
import type { ImportRun } from './import-run.js';
import type { LineOwner } from './line-records.js';
import { LinkClaims } from './link-claims.js';
import { MentionReader, type LineLinks, type Mention } from './mentions.js';
import { createMissing, namingsIn } from './missing.js';
import type { ImportProgress } from './request.js';
import { Side } from './side.js';

const MENTIONS_PER_BATCH = 5000;

/** Tells whose links each line of a file of records has. */
export type OwnersOfLines = (lines: Line[]) => Promise<Map<Line, LineOwner>>;

/** The links of one relation in a file, which can be gone through more than once. */
export class FileLinks {
  readonly reader: MentionReader;
  readonly claims: LinkClaims;
  /** Of the lines at hand, in a file of records. */
  private lineOwners = new Map<Key | undefined, LineOwner>();

  constructor(
    private readonly job: ImportRun,
    readonly link: Link,
    readonly columns: ReadColumn[],
    readonly ownersOfLines?: OwnersOfLines,
  ) {
    this.reader = new MentionReader(job, link, columns);
    const isByPair =
      this.reader.payload.length === 0 && (ownersOfLines !== undefined || columns.some(({ holdsMarks }) => holdsMarks));
    const inputs = distinct([inputOf(link, link.near), ...columns.map(({ column }) => column.input)]);
    this.claims = new LinkClaims(job.writer.db, link, inputs, isByPair);
  }

  async *mentions(
    stage: ImportProgress['stage'],
    onLine: (line: Line, read: LineLinks) => void,
  ): AsyncGenerator<Mention[]> {
    const { job, reader } = this;
    let count = 0;
    for await (const all of job.file.batches(stage)) {
      const owners = await this.ownersOfLines?.(all);
      // A record that was passed over keeps its links. Once there are errors, any line may have some more.
      const isWanted = (line: Line): boolean =>
        !owners || (reader.far.isStatedBy(line) && (owners.has(line) || job.report.errorCount > 0));
      const lines = all.filter((line) => isWanted(line) && !reader.far.isCutShortIn(line));
      this.lineOwners = new Map([...(owners?.values() ?? [])].map((owner) => [owner.key, owner]));
      if (job.request.choices.createMissing)
        await createMissing(
          job,
          namingsIn(
            job,
            lines.filter((line) => !job.file.leavesOut(line)),
            this.columns,
          ),
        );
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

  /** For an owner among the lines at hand. */
  mayChange(owner: Key): boolean {
    return this.lineOwners.get(owner)?.mayChange !== false;
  }

  /** "Ann – Airport" */
  describe(owner: Key, target: Key, ownerLabel = this.lineOwners.get(owner)?.label): string {
    const labelAt = ({ columns: [column] }: Side, key: Key): string =>
      column?.lookup?.directory.labelOf(key) ?? `#${key}`;
    return `${ownerLabel ?? labelAt(this.reader.near, owner)} – ${labelAt(this.reader.far, target)}`;
  }
}
