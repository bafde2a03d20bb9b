// Removes the links that a file lacks, of the records that it names.

import { type Row, rowOfKey } from '../../model/fields/keys.js';
import { textsOf } from '../../model/fields/texts.js';
import type { Line } from '../../sheets/sheet.js';
import { findNames } from '../../store/read/names.js';
import { type StoredLink, walkStoredLinks } from '../../store/read/stored-links.js';
import { readerOf } from '../../store/read/walk.js';
import type { OwnedChange } from '../../store/write/save-links.js';
import { saveLinks } from '../../store/write/save-many.js';
import { mapInTurn, zip } from '../../util/collections.js';
import { TextSet } from '../../util/packed-collections.js';
import type { FileLinks } from './file-links.js';
import type { ImportRun } from './import-run.js';
import type { LineLinks } from './mentions.js';
import { Pending } from './pending.js';
import type { Tally } from './tally.js';

const MAX_NAMED = 20;

/** What a file speaks of. */
interface Scope {
  owners: TextSet;
  /** Set for a grid, which speaks only of the pairs that it has a cell for. */
  targets: TextSet | undefined;
}

/** Gives false, and removes nothing, where a name in the file is wrong. */
export async function removeUnmentioned(job: ImportRun, all: FileLinks[], tally: Tally): Promise<boolean> {
  const scopes = await mapInTurn(all, (links) => scopeOf(job, links));
  const isSound = !scopes.includes(undefined);
  for (const [links, scope] of isSound ? zip(all, scopes) : []) {
    // A relation of a model with itself can have a column for each of its ends.
    const reverse = all.find(({ link }) => link.near === links.link.far && link.far === links.link.near);
    if (reverse ?? links.link.join.symmetric) job.report.notes.add('A link stays while either of its ends lists it.');
    const isMentioned = ({ owner, target, id }: StoredLink): boolean =>
      links.claims.has({ owner, target, id }) ||
      reverse?.claims.has({ owner: target, target: owner, id: owner }) === true;
    for await (const stored of walkStoredLinks(readerOf(job.writer.db), links.link, scope?.owners ?? []))
      await remove(
        job,
        links,
        tally,
        stored.filter((one) => !isMentioned(one) && scope?.targets?.has(one.target) !== false),
      );
  }
  for (const { claims } of all) claims.rewind();
  return isSound;
}

async function scopeOf({ file }: ImportRun, links: FileLinks): Promise<Scope | undefined> {
  const { near, far } = links.reader;
  const [owners, targets] = [
    new TextSet(),
    near.marks.length > 0 || far.names.length === 0 ? new TextSet() : undefined,
  ];
  for (const key of near.headed.values()) owners.add(key);
  for (const key of far.headed.values()) targets?.add(key);
  let problems = 0;
  const note = (line: Line, read: LineLinks): void => {
    if (file.leavesOut(line)) return;
    problems += read.problems.length;
    for (const { key } of read.owners) if (links.mayChange(key)) owners.add(key);
    for (const { key } of read.targets) targets?.add(key);
  };
  for await (const mentions of links.mentions('comparing', note)) await links.claims.claim(mentions, false);
  return problems > 0 ? undefined : { owners, targets };
}

async function remove(job: ImportRun, links: FileLinks, tally: Tally, unmentioned: StoredLink[]): Promise<void> {
  const { writer, request, report } = job;
  const { link, claims } = links;
  const ownerOf = ({ owner }: StoredLink): Row => rowOfKey(link.near.targetFields, owner);
  // A link may be stored twice, or in both directions.
  const once = new Map(
    unmentioned.map((stored) => [link.identity === 'row' ? stored.id : claims.addressOf(stored), stored]),
  );
  // The preview and the import must count them in the same order.
  const sorted = [...once].sort(([a], [b]) => (a < b ? -1 : 1));
  const named = sorted.slice(0, Math.max(MAX_NAMED - tally.of.removed.count, 0)).map(([, stored]) => ownerOf(stored));
  const names = await findNames(writer.db, link.owner, link.near.targetFields, named);

  const pending = new Pending<OwnedChange>(job);
  const payload = request.rights.payloadOf(link);
  for (const [subject, stored] of sorted) {
    const { owner, target, id, row } = stored;
    const describe = (): string => links.describe(owner, target, names.get(owner)?.label);
    report.count(tally, { outcome: 'removed', line: undefined, subject, cells: [], describe });
    pending.add({
      owner: ownerOf(stored),
      change: { action: 'remove', id, was: textsOf(payload, row), confirmed: false },
      at: { link, row: id },
    });
  }
  await pending.write((changes) => saveLinks(writer, link, changes));
}
