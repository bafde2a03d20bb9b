import { mapInTurn } from '../collections.js';
import { TRUE } from '../dialects/sql.js';
import { optionalKeyOf, type Row } from '../fields/keys.js';
import { textOf } from '../fields/texts.js';
import type { Rights } from '../policies/rights.js';
import type { Input, Reference } from '../schema/description.js';
import { columnsOf, type Target } from '../sheets/columns.js';
import { Directory } from '../sheets/directory.js';
import { BYTE_ORDER_MARK, csvLines } from '../sheets/write.js';
import { meetsCriteria, selectionOf, type Criteria } from '../store/read/records.js';
import { walk, type Reader } from '../store/read/walk.js';
import type { Session } from '../store/session.js';
import { inQuery } from '../store/sql/fragments.js';
import { subquery, type Selection } from '../store/sql/select.js';

export const EVERYTHING: Criteria = { search: '', filters: [], sort: undefined };

/** CSV of the records that meet the criteria, or of their links, a batch at a time. */
export async function* exportCsv(
  read: Reader,
  rights: Rights,
  target: Target,
  criteria: Criteria,
): AsyncGenerator<string> {
  const columns = columnsOf(target, rights);
  const directories = await mapInTurn(
    columns,
    async ({ input: { reference } }) => reference && Directory.load(read, reference),
  );
  const isNumeric = columns.map(({ input }) => !input.reference && /Int|Float|Decimal/.test(input.fields[0].type));
  const cellsOf = (row: Row): string[] =>
    columns.map(({ input }, index) => {
      const key = directories[index] && optionalKeyOf(input.fields, row);
      return key ? (directories[index]?.nameOf(key) ?? '') : cellText(input, row);
    });

  yield BYTE_ORDER_MARK + csvLines([columns.map(({ heading }) => heading)]);
  const fields = columns.flatMap(({ input }) => input.fields);
  for await (const rows of walk(read, target.link?.join.model ?? target.model, fields, (db) =>
    selectionFor(db, target, criteria),
  )) {
    yield csvLines(rows.map(cellsOf), isNumeric);
  }
}

/** Excel takes a date and time for text if it has a T in it. */
function cellText(input: Input, row: Row): string {
  const [{ type, list }] = input.fields;
  return type === 'DateTime' && !list ? textOf(input, row).replace('T', ' ') : textOf(input, row);
}

function selectionFor(db: Session, { model, link }: Target, criteria: Criteria): Selection {
  if (!link) return criteria.sort ? selectionOf(db, model, criteria) : { where: meetsCriteria(db, model, criteria) };
  const isFiltered = criteria.search !== '' || criteria.filters.length > 0;
  const ofOwners = (near: Reference): Selection['where'] =>
    inQuery(near.fields, subquery(db, model, near.targetFields, meetsCriteria(db, model, criteria)));
  return { where: isFiltered ? ofOwners(link.near) : TRUE };
}
