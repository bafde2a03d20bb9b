import type { Link, Model } from '../../model/schema/description.js';
import { FORMAT, GRID } from '../../operations/drafts/field-names.js';
import { defaultExportColumns, withKeyColumns } from '../../operations/export/columns.js';
import { exportFile, type ExportRequest } from '../../operations/export.js';
import { ExportTooLarge } from '../../operations/export/layout.js';
import { bindListQuery } from '../binding/list-query.js';
import { availableColumns } from '../view-models/list/columns.js';
import { download } from '../visit/download.js';
import { linkInPath, listCriteria } from '../visit/url-parameters.js';
import { PageError } from '../visit/page-error.js';
import type { Visit } from '../visit/visit.js';

/** GET /{Model}/Export and GET /{Model}/Export/{Link}, with the query of a list */
export async function exportList(visit: Visit, model: Model): Promise<void> {
  const link = linkInPath(visit, model, false);
  const format = visit.query.all(FORMAT).at(-1) === 'xlsx' ? 'xlsx' : 'csv';
  const criteria = listCriteria(visit, model);
  const columns = await columnsAskedFor(visit, model, link);
  const pieces = exportFile(visit.context, { model, link, criteria, columns, format });
  try {
    await download(visit.response, `${model.name}${link ? `.${link.name}` : ''}.${format}`, pieces);
  } catch (error) {
    throw error instanceof ExportTooLarge ? new PageError(422, 'This export would be too large', error.message) : error;
  }
}

async function columnsAskedFor(visit: Visit, model: Model, link?: Link): Promise<ExportRequest['columns']> {
  const { query, rights } = visit;
  if (link) return query.isTicked(GRID) ? 'grid' : defaultExportColumns(rights, { model, link });
  const computed = await visit.columnsOf(model);
  const available = availableColumns(rights, model, computed);
  const { columns: names } = bindListQuery(query, model, rights);
  const shown = names.flatMap((name) => available.filter((column) => column.name === name));
  if (shown.length > 0) return withKeyColumns(rights, model, shown);
  return defaultExportColumns(rights, { model, link }, computed);
}
