// The operation that writes records or links to a CSV file or a workbook, a batch at a time.

import { TRUE, type Sql } from '../database/dialects/sql.js';
import type { Model } from '../model/schema/description.js';
import { formatNumber } from '../model/schema/words.js';
import { MAX_WORKBOOK_ROWS } from '../sheets/limits.js';
import { writeCsv, type ExportCell } from '../sheets/write-csv.js';
import { isExtended } from '../store/extensions.js';
import { RowsWithheld } from '../store/errors.js';
import { criteriaToSql, sessionForCriteria, type ListCriteria } from '../store/read/records.js';
import { readInBatches, type ReadRunner } from '../store/read/batches.js';
import type { Session } from '../store/session.js';
import { sortTermsFor } from '../store/sql/order.js';
import { whereTargetMatches } from '../store/sql/scope.js';
import { countRows } from '../store/sql/select.js';
import { chunksOf } from '../util/collections.js';
import type { OperationContext } from './context.js';
import type { SheetSubject } from './spreadsheets/columns.js';
import { prepareColumns, type ExportableColumn } from './export/columns.js';
import { loadGridLayout } from './export/grid.js';
import { ExportTooLarge, toColumnLayout } from './export/layout.js';

export const EVERYTHING: ListCriteria = { search: '', filters: [], sort: undefined };

export interface ExportRequest extends SheetSubject {
  criteria: ListCriteria;
  /** The links of a relation can be written as a grid instead of as columns. */
  columns: ExportableColumn[] | 'grid';
  format: 'csv' | 'xlsx';
}

const CELLS_PER_BATCH = 50_000;

/** A file of the records that meet the criteria, or of their links, a piece at a time. */
export async function* exportFile(context: OperationContext, request: ExportRequest): AsyncGenerator<string | Buffer> {
  const { model, link, format } = request;
  context.requireRight(model, 'read');
  const batches = rowsOf(context, request);
  yield* format === 'csv'
    ? writeCsv(batches)
    : (await import('../sheets/xlsx/write.js')).writeXlsx(link?.title ?? model.pluralTitle, batches);
}

async function* rowsOf(context: OperationContext, request: ExportRequest): AsyncGenerator<ExportCell[][]> {
  const { criteria, columns, format } = request;
  const { rights } = context;
  const read: ReadRunner = (work) => context.read(work);
  // A grid has a row for each owner.
  const target = columns === 'grid' ? { model: request.model, link: undefined } : request;
  const model = target.link?.join.model ?? target.model;
  const readListed: ReadRunner = (work) => read((db) => work(sessionForCriteria(db, target.model, criteria)));
  const where = (db: Session): Sql => exportCondition(db, target, criteria);
  if (await withholdsRows(readListed, model, where)) throw new RowsWithheld(model);
  const total = format === 'xlsx' || columns === 'grid' ? await readListed((db) => countRows(db, model, where(db))) : 0;
  if (format === 'xlsx' && total >= MAX_WORKBOOK_ROWS)
    throw new ExportTooLarge(
      `A workbook has room for ${formatNumber(MAX_WORKBOOK_ROWS - 1)} rows, and this would have ${formatNumber(total)}. Narrow it down, or export it as CSV.`,
    );

  const layout =
    columns === 'grid' && request.link
      ? await loadGridLayout(readListed, rights, request.link, total)
      : toColumnLayout(await prepareColumns(read, rights, target, columns === 'grid' ? [] : columns));
  yield [layout.headings];
  const order = !target.link && criteria.sort ? sortTermsFor(target.model, criteria.sort) : undefined;
  for await (const rows of readInBatches(readListed, model, layout.fields, where, order))
    for (const some of chunksOf(rows, Math.ceil(CELLS_PER_BATCH / layout.headings.length)))
      yield await layout.rowsOf(some);
}

/** A download that has begun cannot report missing rows, so this first asks whether a client extension hides any. */
async function withholdsRows(read: ReadRunner, model: Model, where: (db: Session) => Sql): Promise<boolean> {
  if (!(await read((db) => Promise.resolve(isExtended(db, model))))) return false;
  const withheld = new Set<Model>();
  const watching: ReadRunner = (work) =>
    read((db) => work(db).finally(() => db.withheld.forEach((one) => withheld.add(one))));
  const batches = readInBatches(watching, model, [], where);
  while (!withheld.has(model) && !(await batches.next()).done);
  return withheld.has(model);
}

function exportCondition(db: Session, { model, link }: SheetSubject, criteria: ListCriteria): Sql {
  const where = criteriaToSql(db, model, criteria);
  return link && where !== TRUE ? whereTargetMatches(db, link.near, where) : where;
}
