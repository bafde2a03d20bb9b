import type { Key } from '../../../model/fields/keys.js';
import type { Link } from '../../../model/schema/description.js';
import { inputForEnd } from '../../../model/schema/inputs.js';
import { formatNumber } from '../../../model/schema/words.js';
import { MAX_LINKS, fileTooLarge } from '../../../sheets/limits.js';
import type { Line } from '../../../sheets/sheet.js';
import { whyNotLinkable } from '../../../store/write/save-links.js';
import { distinct } from '../../../util/collections.js';
import type { ScannedColumn } from '../columns/file-columns.js';
import type { ImportRun } from '../import-run.js';
import type { LineOwner } from '../records/line-records.js';
import type { ImportProgress } from '../request.js';
import { createMissing, findNameCells } from '../writing/create-missing.js';
import { LinkMatcher } from './link-matcher.js';
import { LinkParser, type LineLinks, type ParsedLink } from './link-parser.js';

const LINKS_PER_BATCH = 5000;

/** The links of one relation in an imported file. They can be read more than once, as replacing needs. */
export class FileLinks {
  readonly parser: LinkParser;
  readonly matcher: LinkMatcher;
  /** In a file of records, the owners in the current batch of lines. */
  private currentOwners = new Map<Key | undefined, LineOwner>();

  constructor(
    private readonly run: ImportRun,
    readonly link: Link,
    readonly columns: ScannedColumn[],
    /** Set for a file of records, where the owner of a line's links is the line's own record. */
    readonly findOwners?: (lines: Line[]) => Promise<Map<Line, LineOwner>>,
  ) {
    this.parser = new LinkParser(run, link, columns);
    const isListOrGrid = findOwners !== undefined || columns.some(({ holdsMarks }) => holdsMarks);
    const inputs = distinct([inputForEnd(link, link.near), ...columns.map((column) => column.mapsTo.input)]);
    const matchesByPair = isListOrGrid && this.parser.payloadColumns.length === 0;
    this.matcher = new LinkMatcher(run.writer.db, link, inputs, matchesByPair);
  }

  /** Reads the file from its start. `onLine` is called for each line, including a line that yields no link. */
  async *batches(
    stage: ImportProgress['stage'],
    onLine: (line: Line, parsed: LineLinks) => void,
  ): AsyncGenerator<ParsedLink[]> {
    const { run, parser } = this;
    let linkCount = 0;
    for await (const allLines of run.file.batches(stage)) {
      const owners = await this.findOwners?.(allLines);
      // A record that was not imported keeps its links. Once the import has failed, check every line for more errors.
      const isWanted = (line: Line): boolean =>
        !owners || (parser.far.hasCellIn(line) && (owners.has(line) || run.report.errorCount > 0));
      const lines = allLines.filter((line) => isWanted(line) && !parser.far.isTruncatedIn(line));
      this.currentOwners = new Map([...(owners?.values() ?? [])].map((owner) => [owner.key, owner]));
      if (run.request.choices.createMissing) {
        const notSkipped = lines.filter((line) => !run.file.isSkipped(line));
        await createMissing(run, findNameCells(run, notSkipped, this.columns));
      }
      let batch: ParsedLink[] = [];
      for (const line of lines) {
        const owner = owners?.get(line);
        const parsed = parser.parse(line, owners && (owner?.key === undefined ? [] : [{ key: owner.key }]));
        if (owner && owner.key === undefined && parsed.targets.length > 0)
          parsed.problems.push({ at: { item: line.number }, message: whyNotLinkable(this.link) });
        linkCount += parsed.owners.length * parsed.targets.length;
        if (linkCount > MAX_LINKS) throw fileTooLarge(`names more than ${formatNumber(MAX_LINKS)} links`);
        onLine(line, parsed);
        for (const link of parsed.links) {
          if (batch.push(link) < LINKS_PER_BATCH) continue;
          yield batch;
          batch = [];
        }
      }
      if (batch.length > 0) yield batch;
    }
  }

  /** The owner must be in the current batch of lines. In a file of links the answer is always yes. */
  canChangeLinksOf(owner: Key): boolean {
    return this.currentOwners.get(owner)?.canChangeLinks !== false;
  }

  /** Names a link for the preview, as in "Ann – Airport". */
  describe(owner: Key, target: Key, ownerLabel = this.currentOwners.get(owner)?.label): string {
    return `${ownerLabel ?? this.parser.near.labelOf(owner)} – ${this.parser.far.labelOf(target)}`;
  }
}
