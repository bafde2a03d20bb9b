// The import's "replace" choice: each record that the file names loses the links that the file does not list.

import { parseValidKey, type Row } from '../../../model/fields/keys.js';
import { toFormTexts } from '../../../model/fields/form-texts.js';
import type { Line } from '../../../sheets/sheet.js';
import { findNames } from '../../../store/read/names.js';
import { streamStoredLinks, type StoredLink } from '../../../store/read/stored-links.js';
import { readRunnerFor } from '../../../store/read/batches.js';
import type { LinkChange } from '../../../store/write/edit.js';
import type { OwnerLinkChange } from '../../../store/write/save-links.js';
import { saveLinks } from '../../../store/write/save-many.js';
import { mapSeries, zip } from '../../../util/collections.js';
import { TextSet } from '../../../util/packed-collections.js';
import type { ImportRun } from '../import-run.js';
import type { OutcomeCounts } from '../report/outcome-counts.js';
import { WriteBuffer } from '../writing/write-buffer.js';
import type { FileLinks } from './file-links.js';
import type { LineLinks } from './link-parser.js';

const MAX_EXAMPLES = 20;

/** The records whose links the file replaces. */
interface Coverage {
  owners: TextSet;
  /** Set for a grid, which covers only the pairs that it has a cell for. */
  targets: TextSet | undefined;
}

/** If a name in the file is wrong, removes nothing and returns false. The pass that adds links reports that name. */
export async function removeUnlistedLinks(
  run: ImportRun,
  relations: FileLinks[],
  counts: OutcomeCounts,
): Promise<boolean> {
  const coverages = await mapSeries(relations, (fileLinks) => readCoverage(run, fileLinks));
  const areNamesValid = coverages.every((coverage) => coverage !== undefined);
  for (const [fileLinks, { owners, targets }] of areNamesValid ? zip(relations, coverages) : []) {
    const { link, matcher } = fileLinks;
    // A relation of a model with itself can have a column for each direction.
    const reverse = relations.find((other) => other.link.near === link.far && other.link.far === link.near);
    if (reverse ?? link.join.symmetric) run.report.notes.add('A link stays while either of its ends lists it.');
    const shouldRemove = ({ owner, target, id }: StoredLink): boolean =>
      !matcher.isListed({ owner, target, id }) &&
      !reverse?.matcher.isListed({ owner: target, target: owner, id: owner }) &&
      targets?.has(target) !== false;
    for await (const stored of streamStoredLinks(readRunnerFor(run.writer.db), link, owners))
      await removeLinks(run, fileLinks, counts, stored.filter(shouldRemove));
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

async function removeLinks(
  run: ImportRun,
  fileLinks: FileLinks,
  counts: OutcomeCounts,
  links: StoredLink[],
): Promise<void> {
  const { writer, request, report } = run;
  const { link, matcher } = fileLinks;
  const ownerOf = ({ owner }: StoredLink): Row => parseValidKey(link.near.targetFields, owner);
  // A link that is stored twice, or in both directions, counts once.
  const unique = new Map(
    links.map((stored) => [link.identity === 'row' ? stored.id : matcher.identityKeyOf(stored), stored]),
  );
  // The order must not depend on the database, or the preview and the import could get different fingerprints.
  const sorted = [...unique].sort(([a], [b]) => (a < b ? -1 : 1));
  const examples = sorted.slice(0, Math.max(MAX_EXAMPLES - counts.byOutcome.removed.count, 0));
  const exampleOwners = examples.map(([, stored]) => ownerOf(stored));
  const ownerNames = await findNames(writer.db, link.owner, link.near.targetFields, exampleOwners);

  const buffer = new WriteBuffer<OwnerLinkChange>(run);
  const payload = request.rights.payloadOf(link);
  for (const [uniqueKey, stored] of sorted) {
    const { owner, target, id, row } = stored;
    const describe = (): string => fileLinks.describe(owner, target, ownerNames.get(owner)?.label);
    report.addOutcome(counts, { outcome: 'removed', line: undefined, id: uniqueKey, cells: [], describe });
    const change: LinkChange = { action: 'remove', id, was: toFormTexts(payload, row), confirmed: false };
    buffer.add({ owner: ownerOf(stored), change, at: { link, row: id } });
  }
  await buffer.flush((changes) => saveLinks(writer, link, changes));
}
