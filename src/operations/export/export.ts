import { Sql, TRUE } from '../../database/dialects/sql.js';
import type { Rights } from '../../model/policies/rights.js';
import type { Model } from '../../model/schema/description.js';
import { numeral } from '../../model/schema/words.js';
import { MAX_WORKBOOK_ROWS } from '../../sheets/limits.js';
import { csvFile, type WrittenCell } from '../../sheets/write.js';
import { isExtended } from '../../store/extensions.js';
import { RowsWithheld } from '../../store/not-found.js';
import { meetsCriteria, sightFor, type Criteria } from '../../store/read/records.js';
import { walk, type Reader } from '../../store/read/walk.js';
import type { Session } from '../../store/session.js';
import { orderOf } from '../../store/sql/order.js';
import { leadsTo } from '../../store/sql/scope.js';
import { count } from '../../store/sql/select.js';
import { chunksOf } from '../../util/collections.js';
import type { Target } from '../spreadsheets/columns.js';
import { prepared, type Exportable } from './columns.js';
import { gridOf } from './grid.js';
import { ExportTooLarge, layoutOf } from './layout.js';

export const EVERYTHING: Criteria = { search: '', filters: [], sort: undefined };

export interface ExportRequest extends Target {
  rights: Rights;
  criteria: Criteria;
  /** A relation can be a grid instead. */
  columns: Exportable[] | 'grid';
  format: 'csv' | 'xlsx';
}

const CELLS_PER_BATCH = 50_000;

/** A file of the records that meet the criteria, or of their links, a piece at a time. */
export async function* exportFile(read: Reader, request: ExportRequest): AsyncGenerator<string | Buffer> {
  const { model, link, format } = request;
  const batches = rowsOf(read, request);
  yield* format === 'csv'
    ? csvFile(batches)
    : (await import('../../sheets/xlsx/write.js')).xlsxFile(link?.title ?? model.pluralTitle, batches);
}

async function* rowsOf(read: Reader, request: ExportRequest): AsyncGenerator<WrittenCell[][]> {
  const { rights, criteria, columns, format } = request;
  // A grid has a row for each owner.
  const target = columns === 'grid' ? { model: request.model, link: undefined } : request;
  const model = target.link?.join.model ?? target.model;
  const inSight: Reader = (work) => read((db) => work(sightFor(db, target.model, criteria)));
  const where = (db: Session): Sql => exported(db, target, criteria);
  if (await losesRows(inSight, model, where)) throw new RowsWithheld(model);
  const total = format === 'xlsx' || columns === 'grid' ? await inSight((db) => count(db, model, where(db))) : 0;
  if (format === 'xlsx' && total >= MAX_WORKBOOK_ROWS)
    throw new ExportTooLarge(
      `A workbook has room for ${numeral(MAX_WORKBOOK_ROWS - 1)} rows, and this would have ${numeral(total)}. Narrow it down, or export it as CSV.`,
    );

  const layout =
    columns === 'grid' && request.link
      ? await gridOf(inSight, rights, request.link, total)
      : layoutOf(await prepared(read, rights, target, columns === 'grid' ? [] : columns));
  yield [layout.headings];
  const order = !target.link && criteria.sort ? orderOf(target.model, criteria.sort) : undefined;
  for await (const rows of walk(inSight, model, layout.fields, where, order))
    for (const some of chunksOf(rows, Math.ceil(CELLS_PER_BATCH / layout.headings.length)))
      yield await layout.rowsOf(some);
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
