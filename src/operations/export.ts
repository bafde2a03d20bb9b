// The operation that writes records or links to a CSV file or a workbook, a batch at a time.

import { TRUE, type Sql } from '../database/dialects/sql.js';
import type { Model } from '../model/schema/description.js';
import { numeral } from '../model/schema/words.js';
import { MAX_WORKBOOK_ROWS } from '../sheets/limits.js';
import { csvFile, type WrittenCell } from '../sheets/write.js';
import { isExtended } from '../store/extensions.js';
import { RowsWithheld } from '../store/not-found.js';
import { meetsCriteria, sightFor, type Criteria } from '../store/read/records.js';
import { walk, type Reader } from '../store/read/walk.js';
import type { Session } from '../store/session.js';
import { orderOf } from '../store/sql/order.js';
import { leadsTo } from '../store/sql/scope.js';
import { count } from '../store/sql/select.js';
import { chunksOf } from '../util/collections.js';
import type { OperationContext } from './context.js';
import type { Target } from './spreadsheets/columns.js';
import { prepared, type Exportable } from './export/columns.js';
import { gridOf } from './export/grid.js';
import { ExportTooLarge, layoutOf } from './export/layout.js';

export const EVERYTHING: Criteria = { search: '', filters: [], sort: undefined };

export interface ExportRequest extends Target {
  criteria: Criteria;
  /** The links of a relation can be written as a grid instead of as columns. */
  columns: Exportable[] | 'grid';
  format: 'csv' | 'xlsx';
}

const CELLS_PER_BATCH = 50_000;

/** A file of the records that meet the criteria, or of their links, a piece at a time. */
export async function* exportFile(context: OperationContext, request: ExportRequest): AsyncGenerator<string | Buffer> {
  const { model, link, format } = request;
  context.requireRight(model, 'read');
  const batches = rowsOf(context, request);
  yield* format === 'csv'
    ? csvFile(batches)
    : (await import('../sheets/xlsx/write.js')).xlsxFile(link?.title ?? model.pluralTitle, batches);
}

async function* rowsOf(context: OperationContext, request: ExportRequest): AsyncGenerator<WrittenCell[][]> {
  const { criteria, columns, format } = request;
  const { rights } = context;
  const read: Reader = (work) => context.read(work);
  // A grid has a row for each owner.
  const target = columns === 'grid' ? { model: request.model, link: undefined } : request;
  const model = target.link?.join.model ?? target.model;
  const readListed: Reader = (work) => read((db) => work(sightFor(db, target.model, criteria)));
  const where = (db: Session): Sql => exportCondition(db, target, criteria);
  if (await withholdsRows(readListed, model, where)) throw new RowsWithheld(model);
  const total = format === 'xlsx' || columns === 'grid' ? await readListed((db) => count(db, model, where(db))) : 0;
  if (format === 'xlsx' && total >= MAX_WORKBOOK_ROWS)
    throw new ExportTooLarge(
      `A workbook has room for ${numeral(MAX_WORKBOOK_ROWS - 1)} rows, and this would have ${numeral(total)}. Narrow it down, or export it as CSV.`,
    );

  const layout =
    columns === 'grid' && request.link
      ? await gridOf(readListed, rights, request.link, total)
      : layoutOf(await prepared(read, rights, target, columns === 'grid' ? [] : columns));
  yield [layout.headings];
  const order = !target.link && criteria.sort ? orderOf(target.model, criteria.sort) : undefined;
  for await (const rows of walk(readListed, model, layout.fields, where, order))
    for (const some of chunksOf(rows, Math.ceil(CELLS_PER_BATCH / layout.headings.length)))
      yield await layout.rowsOf(some);
}

/** A download that has begun cannot report missing rows, so this first asks whether a client extension hides any. */
async function withholdsRows(read: Reader, model: Model, where: (db: Session) => Sql): Promise<boolean> {
  if (!(await read((db) => Promise.resolve(isExtended(db, model))))) return false;
  const withheld = new Set<Model>();
  const watching: Reader = (work) =>
    read((db) => work(db).finally(() => db.withheld.forEach((one) => withheld.add(one))));
  const batches = walk(watching, model, [], where);
  while (!withheld.has(model) && !(await batches.next()).done);
  return withheld.has(model);
}

function exportCondition(db: Session, { model, link }: Target, criteria: Criteria): Sql {
  const where = meetsCriteria(db, model, criteria);
  return link && where !== TRUE ? leadsTo(db, link.near, where) : where;
}
