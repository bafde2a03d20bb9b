import { keyOf, type Key } from '../../model/fields/keys.js';
import type { Rights } from '../../model/policies/rights.js';
import type { Link } from '../../model/schema/description.js';
import { formatCount, formatNumber } from '../../model/schema/words.js';
import { MAX_COLUMNS } from '../../sheets/limits.js';
import { canBeLinked } from '../../store/read/links.js';
import type { ReadRunner } from '../../store/read/batches.js';
import { zip } from '../../util/collections.js';
import { defaultColumnsOf } from '../spreadsheets/columns.js';
import { HeadingMatcher } from '../spreadsheets/headings.js';
import { NameDirectory } from '../spreadsheets/name-directory.js';
import { readLinkedKeys } from './columns.js';
import { ExportTooLarge, type ExportLayout } from './layout.js';

/** Each cell takes at least one byte, and the file must stay small enough to be imported again. */
const MAX_CELLS = 25_000_000;

/** Lays a relation out as a grid: a row for each owner, a column for each linkable record, and an x for each link. */
export async function loadGridLayout(
  read: ReadRunner,
  rights: Rights,
  link: Link,
  rowCount: number,
): Promise<ExportLayout> {
  const subject = { model: link.owner, link };
  const columns = defaultColumnsOf(subject, rights);
  const [owners, targets] = [await NameDirectory.load(read, link.near), await NameDirectory.load(read, link.far)];
  if (targets.keys.size >= MAX_COLUMNS || targets.keys.size * rowCount > MAX_CELLS) {
    const size = `${formatCount(rowCount, link.owner.title)} by ${formatCount(targets.keys.size, link.target.title)}`;
    const limits = `A grid can have ${formatNumber(MAX_COLUMNS - 1)} columns and ${formatNumber(MAX_CELLS)} cells`;
    throw new ExportTooLarge(`${limits}, and this would be ${size}. Export the links as a list instead.`);
  }
  const matcher = new HeadingMatcher(columns, subject);
  const keys = targets.sortByLabel([...targets.keys]);
  const columnIndexes = new Map(keys.map((key, index) => [key, index + 1]));
  // If an import would take a record's name for the heading of an ordinary column, add the key to the name.
  const headingOf = (key: Key): string =>
    matcher.matchExact(targets.nameOf(key)) ? targets.fullNameOf(key) : targets.nameOf(key);
  return {
    headings: [columns[0]?.heading ?? '', ...keys.map(headingOf)],
    fields: link.near.targetFields,
    async rowsOf(stored) {
      const records = stored.filter((record) => canBeLinked(link, record));
      return zip(records, await readLinkedKeys(read, link, records)).map(([record, linked]) => {
        const cells = [owners.nameOf(keyOf(link.near.targetFields, record)), ...keys.map(() => '')];
        for (const index of linked.map((key) => columnIndexes.get(key))) if (index) cells[index] = 'x';
        return cells;
      });
    },
  };
}
