import { mapInTurn } from '../collections.js';
import { Sql, TRUE } from '../dialects/sql.js';
import { optionalKeyOf, type Row } from '../fields/keys.js';
import { exportedText } from '../fields/texts.js';
import type { Rights } from '../policies/rights.js';
import { columnsOf, type Target } from '../sheets/columns.js';
import { Directory } from '../sheets/directory.js';
import { BYTE_ORDER_MARK, csvLines } from '../sheets/write.js';
import { meetsCriteria, type Criteria } from '../store/read/records.js';
import { walk, type Reader } from '../store/read/walk.js';
import type { Session } from '../store/session.js';
import { inQuery } from '../store/sql/fragments.js';
import { orderOf } from '../store/sql/order.js';
import { subquery } from '../store/sql/select.js';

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
      return key ? (directories[index]?.nameOf(key) ?? '') : exportedText(input, row);
    });

  yield BYTE_ORDER_MARK + csvLines([columns.map(({ heading }) => heading)]);
  const fields = columns.flatMap(({ input }) => input.fields);
  const order = !target.link && criteria.sort ? orderOf(target.model, criteria.sort) : undefined;
  for await (const rows of walk(
    read,
    target.link?.join.model ?? target.model,
    fields,
    (db) => exported(db, target, criteria),
    order,
  )) {
    yield csvLines(rows.map(cellsOf), isNumeric);
  }
}

function exported(db: Session, { model, link }: Target, criteria: Criteria): Sql {
  const where = meetsCriteria(db, model, criteria);
  return link && where !== TRUE ? inQuery(link.near.fields, subquery(db, model, link.near.targetFields, where)) : where;
}
