// Imports the links in a file: each link is parsed, matched to a stored link, validated and buffered for writing.

import { defaultTexts, toFormTexts, type FormTexts } from '../../../model/fields/form-texts.js';
import { parseValidKey, type Key, type Row } from '../../../model/fields/keys.js';
import type { Input, Link } from '../../../model/schema/description.js';
import type { Line } from '../../../sheets/sheet.js';
import { readRunnerFor } from '../../../store/read/batches.js';
import { findNames } from '../../../store/read/names.js';
import { pairKey, streamStoredLinks, type StoredLink } from '../../../store/read/stored-links.js';
import type { LinkChange, Problem } from '../../../store/write/edit.js';
import type { OwnerLinkChange } from '../../../store/write/save-links.js';
import { saveLinks } from '../../../store/write/save-many.js';
import { mapSeries, zip } from '../../../util/collections.js';
import { TextSet } from '../../../util/packed-collections.js';
import type { RowDraft } from '../../drafts/draft.js';
import { validateRow } from '../../validation/validate.js';
import type { ImportRun } from '../import-run.js';
import { applyLine } from '../parsing/import-file.js';
import { describeCells } from '../records/validate-line.js';
import { OutcomeCounts } from '../report/outcome-counts.js';
import { reportProblems } from '../report/problems.js';
import { WriteBuffer } from '../writing/write-buffer.js';
import type { FileLinks } from './file-links.js';
import type { LinkMatch } from './link-matcher.js';
import type { LineLinks, ParsedLink } from './link-parser.js';

/** The writer splits a larger write anyway. */
const MAX_CHANGES_PER_WRITE = 5000;
const MAX_EXAMPLES = 20;

/** Adds, changes and on request removes the links in a file. After an error, nothing more is written. */
export async function importLinks(run: ImportRun, relations: FileLinks[]): Promise<void> {
  const counts = (run.report.links = new OutcomeCounts('link'));
  const importers = relations.map((fileLinks) => new LinkImporter(run, fileLinks, counts));
  for (const { parser } of relations) for (const end of [parser.near, parser.far]) await end.resolveGridHeadings();
  // Remove first, so that the new links can take the unique values of the links that they replace.
  const mayWrite = !run.request.choices.replace || (await removeUnlistedLinks(run, importers));
  for (const importer of importers) await importer.importAll(mayWrite);
}

/** Writes the links of one relation, a batch at a time. */
class LinkImporter {
  private readonly link: Link;
  private readonly payload: Input[];
  private readonly defaults: FormTexts;
  private readonly buffer: WriteBuffer<OwnerLinkChange>;

  constructor(
    private readonly run: ImportRun,
    readonly fileLinks: FileLinks,
    private readonly counts: OutcomeCounts,
  ) {
    this.link = fileLinks.link;
    this.payload = run.request.rights.payloadOf(fileLinks.link);
    this.defaults = defaultTexts(this.payload);
    this.buffer = new WriteBuffer(run);
  }

  async importAll(mayWrite: boolean): Promise<void> {
    const { run, fileLinks, link, buffer } = this;
    const reportNameProblems = (source: Line, { problems }: LineLinks): void =>
      reportProblems(run, problems, { source, columns: [] });
    let owner: { key: Key; row: Row } | undefined;
    for await (const batch of fileLinks.batches(fileLinks.findOwners ? 'linking' : 'writing', reportNameProblems)) {
      const matches = await fileLinks.matcher.match(batch, { loadStored: true });
      const changes = await mapSeries(matches, (match) => this.planChange(match));
      reportPayloadProblems(run, batch);
      for (const [{ parsed, id, stored }, change] of zip(matches, changes)) {
        if (!mayWrite || !change) continue;
        // Keep the links of one owner in one write, since they may swap positions.
        if (owner?.key === parsed.owner ? buffer.length === MAX_CHANGES_PER_WRITE : buffer.isFull) await this.flush();
        if (owner?.key !== parsed.owner)
          owner = { key: parsed.owner, row: parseValidKey(link.near.targetFields, parsed.owner) };
        buffer.add({ owner: owner.row, change, stored, at: { link, row: id, item: parsed.number } }, parsed);
      }
    }
    await this.flush();
  }

  /** Removes these stored links at once, and counts them in the report. */
  async remove(links: StoredLink[]): Promise<void> {
    const { run, fileLinks, link, counts, payload, buffer } = this;
    const ownerOf = ({ owner }: StoredLink): Row => parseValidKey(link.near.targetFields, owner);
    // A link that is stored twice, or in both directions, counts once.
    const unique = new Map(
      links.map((stored) => [link.identity === 'row' ? stored.id : fileLinks.matcher.identityKeyOf(stored), stored]),
    );
    // The order must not depend on the database, or the preview and the import could get different fingerprints.
    const sorted = [...unique].sort(([a], [b]) => (a < b ? -1 : 1));
    const examples = sorted.slice(0, Math.max(MAX_EXAMPLES - counts.byOutcome.removed.count, 0));
    const exampleOwners = examples.map(([, stored]) => ownerOf(stored));
    const ownerNames = await findNames(run.writer.db, link.owner, link.near.targetFields, exampleOwners);

    for (const [uniqueKey, stored] of sorted) {
      const { owner, target, id, row } = stored;
      const describe = (): string => fileLinks.describe(owner, target, ownerNames.get(owner)?.label);
      run.report.addOutcome(counts, { outcome: 'removed', line: undefined, id: uniqueKey, cells: [], describe });
      const change: LinkChange = { action: 'remove', id, was: toFormTexts(payload, row), confirmed: false };
      buffer.add({ owner: ownerOf(stored), change, at: { link, row: id } });
    }
    await this.flush();
  }

  private async flush(): Promise<void> {
    const saved = await this.buffer.flush((changes) => saveLinks(this.run.writer, this.link, changes));
    if (saved) this.fileLinks.matcher.noteAdded(saved);
  }

  /** Validates a link and counts its outcome. Returns undefined if there is nothing to write. */
  private async planChange({ parsed, id, stored, isRepeat }: LinkMatch): Promise<LinkChange | undefined> {
    const { run, fileLinks, link } = this;
    const { number, owner, target, problems } = parsed;
    const was = stored[0] && toFormTexts(this.payload, stored[0]);
    // In a file of records, "only add" and "only update" apply to the records and not to their links.
    const isExcluded = !fileLinks.findOwners && run.request.choices.only === (was ? 'add' : 'update') && !isRepeat;
    if (isExcluded) {
      // A link that is not imported need not be valid.
      problems.length = 0;
      run.report.excludedByOnly++;
    }
    const change = isRepeat || isExcluded ? undefined : await this.validate(parsed, id, was);
    if (problems.length > 0) return undefined;

    const cells = change && change.action !== 'remove' ? change.cells : [];
    const describe = (): string => {
      const listed = was ? cells : cells.filter(({ input }) => input.reference !== link.far);
      const details = describeCells(listed, !was, fileLinks.columns);
      return fileLinks.describe(owner, target) + (details && ` (${details})`);
    };
    const outcome = !change ? 'left alone' : was ? 'changed' : 'added';
    run.report.addOutcome(this.counts, { outcome, line: number, id: pairKey(owner, id), cells, describe });
    return change;
  }

  /** Validates a link as a form's row with the same values would be validated. Adds to the link's `problems`. */
  private async validate(parsed: ParsedLink, id: Key, was: FormTexts | undefined): Promise<LinkChange | undefined> {
    const { run, link, defaults } = this;
    const { rights } = run.request;
    const { problems } = parsed;
    const noteIgnored = (title: string): unknown =>
      run.report.notes.add(`The column ${title} cannot be changed, and is ignored.`);
    const row: RowDraft = { id, was, texts: applyLine(was ?? defaults, parsed), linked: true, confirmed: false };
    const found: Problem[] = [];
    const change = await validateRow(link, rights, row, { link, row: id, item: parsed.number }, found);
    if (change && !this.fileLinks.canChangeLinksOf(parsed.owner)) {
      noteIgnored(link.title);
      return undefined;
    }
    for (const input of this.payload) {
      const isChanged = input.reference !== link.far && row.texts[input.name] !== (was ?? defaults)[input.name];
      if (isChanged && !rights.canChange(link.join.model, input, !was)) noteIgnored(input.title);
    }
    for (const problem of found) if (!problems.some(({ at }) => at.input === problem.at.input)) problems.push(problem);
    return change;
  }
}

/** The links on one line share that line's payload cells, so each problem is reported once and not for every link. */
function reportPayloadProblems(run: ImportRun, links: ParsedLink[]): void {
  const reported = new Set<string>();
  for (const parsed of links) {
    for (const problem of parsed.problems) {
      const column = parsed.columns.find((candidate) => candidate.mapsTo.input === problem.at.input);
      const id = `${parsed.number} ${column?.index ?? ''} ${problem.message}`;
      if (!reported.has(id)) reportProblems(run, [problem], parsed);
      reported.add(id);
    }
  }
}

/** The records whose links the file replaces. */
interface Coverage {
  owners: TextSet;
  /** Set for a grid, which covers only the pairs that it has a cell for. */
  targets: TextSet | undefined;
}

/**
 * The "replace" choice: each record that the file names loses the links that the file does not list. If a name in the
 * file is wrong, this removes nothing and returns false. The pass that adds links reports that name.
 */
async function removeUnlistedLinks(run: ImportRun, importers: LinkImporter[]): Promise<boolean> {
  const relations = importers.map(({ fileLinks }) => fileLinks);
  const coverages = await mapSeries(relations, (fileLinks) => readCoverage(run, fileLinks));
  const areNamesValid = coverages.every((coverage) => coverage !== undefined);
  for (const [importer, { owners, targets }] of areNamesValid ? zip(importers, coverages) : []) {
    const { link, matcher } = importer.fileLinks;
    // A relation of a model with itself can have a column for each direction.
    const reverse = relations.find((other) => other.link.near === link.far && other.link.far === link.near);
    if (reverse ?? link.join.symmetric) run.report.notes.add('A link stays while either of its ends lists it.');
    const shouldRemove = ({ owner, target, id }: StoredLink): boolean =>
      !matcher.isListed({ owner, target, id }) &&
      !reverse?.matcher.isListed({ owner: target, target: owner, id: owner }) &&
      targets?.has(target) !== false;
    for await (const stored of streamStoredLinks(readRunnerFor(run.writer.db), link, owners))
      await importer.remove(stored.filter(shouldRemove));
  }
  for (const { matcher } of relations) matcher.rewind();
  return areNamesValid;
}

/** Reads the whole file, which also tells the matcher which links are listed. Returns undefined if a name is wrong. */
async function readCoverage({ file }: ImportRun, fileLinks: FileLinks): Promise<Coverage | undefined> {
  const { near, far } = fileLinks.parser;
  const owners = new TextSet();
  const targets = near.markColumns.length > 0 || far.nameColumns.length === 0 ? new TextSet() : undefined;
  for (const key of near.headingKeys.values()) owners.add(key);
  for (const key of far.headingKeys.values()) targets?.add(key);
  let problemCount = 0;
  const onLine = (line: Line, parsed: LineLinks): void => {
    if (file.isSkipped(line)) return;
    problemCount += parsed.problems.length;
    for (const { key } of parsed.owners) if (fileLinks.canChangeLinksOf(key)) owners.add(key);
    for (const { key } of parsed.targets) targets?.add(key);
  };
  for await (const batch of fileLinks.batches('comparing', onLine))
    await fileLinks.matcher.match(batch, { loadStored: false });
  return problemCount > 0 ? undefined : { owners, targets };
}
