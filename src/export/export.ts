import { mapInTurn } from '../collections.js';
import type { ComputedColumn } from '../computed/columns.js';
import { Sql, TRUE } from '../dialects/sql.js';
import { optionalKeyOf, type Row } from '../fields/keys.js';
import { exportedText } from '../fields/texts.js';
import type { Rights } from '../policies/rights.js';
import type { Model } from '../schema/description.js';
import { columnsOf, type Target } from '../sheets/columns.js';
import { Directory } from '../sheets/directory.js';
import { BYTE_ORDER_MARK, csvLines } from '../sheets/write.js';
import { isExtended } from '../store/extensions.js';
import { RowsWithheld } from '../store/not-found.js';
import { meetsCriteria, sightFor, type Criteria } from '../store/read/records.js';
import { walk, type Reader } from '../store/read/walk.js';
import type { Session } from '../store/session.js';
import { orderOf } from '../store/sql/order.js';
import { leadsTo } from '../store/sql/scope.js';

export const EVERYTHING: Criteria = { search: '', filters: [], sort: undefined };

/** CSV of the records that meet the criteria, or of their links, a batch at a time. */
export async function* exportCsv(
  read: Reader,
  rights: Rights,
  target: Target,
  criteria: Criteria,
  computed: ComputedColumn[] = [],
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

  const model = target.link?.join.model ?? target.model;
  const inSight: Reader = (work) => read((db) => work(sightFor(db, target.model, criteria)));
  const where = (db: Session): Sql => exported(db, target, criteria);
  if (await losesRows(inSight, model, where)) throw new RowsWithheld(model);

  yield BYTE_ORDER_MARK + csvLines([[...columns, ...computed].map(({ heading }) => heading)]);
  const fields = computed.length > 0 ? model.fields : columns.flatMap(({ input }) => input.fields);
  const order = !target.link && criteria.sort ? orderOf(target.model, criteria.sort) : undefined;
  for await (const rows of walk(inSight, model, fields, where, order)) {
    const extras = await mapInTurn(computed, (column) => column.cellsOf(rows));
    const lines = rows.map((row, index) => [...cellsOf(row), ...extras.map((cells) => cells[index]?.exported ?? '')]);
    yield csvLines(lines, [
      ...isNumeric,
      ...extras.map((cells) => cells.every(({ numeric, text }) => numeric || text === '')),
    ]);
  }
}

/** Once a download has begun it cannot say that it is short, so an extended client is asked for every key first. */
async function losesRows(read: Reader, model: Model, where: (db: Session) => Sql): Promise<boolean> {
  if (!(await read((db) => Promise.resolve(isExtended(db, model))))) return false;
  const withheld = new Set<Model>();
  const watching: Reader = (work) =>
    read((db) => work(db).finally(() => db.withheld.forEach((one) => withheld.add(one))));
  const batches = walk(watching, model, [], where);
  while (!withheld.has(model) && !(await batches.next()).done);
  return withheld.has(model);
}

function exported(db: Session, { model, link }: Target, criteria: Criteria): Sql {
  const where = meetsCriteria(db, model, criteria);
  return link && where !== TRUE ? leadsTo(db, link.near, where) : where;
}
