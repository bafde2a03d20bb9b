import { keyOf, type Key } from '../../model/fields/keys.js';
import { Rights } from '../../model/policies/rights.js';
import type { Link } from '../../model/schema/description.js';
import { counted, numeral } from '../../model/schema/words.js';
import { MAX_COLUMNS } from '../../sheets/limits.js';
import { canBeLinked } from '../../store/read/links.js';
import type { Reader } from '../../store/read/walk.js';
import { zip } from '../../util/collections.js';
import { columnsOf } from '../spreadsheets/columns.js';
import { Directory } from '../spreadsheets/directory.js';
import { Headings } from '../spreadsheets/headings.js';
import { targetsOf } from './columns.js';
import { ExportTooLarge, type Layout } from './layout.js';

/** An empty cell takes one byte, and the file is to be one that an import takes. */
const MAX_CELLS = 25_000_000;

/** A relation as a grid: a column of its owners' names, and a column of marks for each record at its other end. */
export async function gridOf(read: Reader, rights: Rights, link: Link, owners: number): Promise<Layout> {
  const target = { model: link.owner, link };
  const known = columnsOf(target, rights);
  const [side, top] = [await Directory.load(read, link.near), await Directory.load(read, link.far)];
  if (top.keys.size >= MAX_COLUMNS || top.keys.size * owners > MAX_CELLS) {
    const size = `${counted(owners, link.owner.title)} by ${counted(top.keys.size, link.target.title)}`;
    throw new ExportTooLarge(
      `A grid can have ${numeral(MAX_COLUMNS - 1)} columns and ${numeral(MAX_CELLS)} cells, and this would be ${size}. Export the links as a list instead.`,
    );
  }
  const headings = new Headings(known, target);
  const keys = top.alphabetical([...top.keys]);
  const places = new Map(keys.map((key, index) => [key, index + 1]));
  const headingOf = (key: Key): string => (headings.exactly(top.nameOf(key)) ? top.fullNameOf(key) : top.nameOf(key));
  return {
    headings: [known[0]?.heading ?? '', ...keys.map(headingOf)],
    fields: link.near.targetFields,
    async rowsOf(all) {
      const records = all.filter((record) => canBeLinked(link, record));
      return zip(records, await targetsOf(read, link, records)).map(([record, linked]) => {
        const cells = [side.nameOf(keyOf(link.near.targetFields, record)), ...keys.map(() => '')];
        for (const place of linked.map((key) => places.get(key))) if (place) cells[place] = 'x';
        return cells;
      });
    },
  };
}
