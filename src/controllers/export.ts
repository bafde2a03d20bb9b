import { bindListQuery } from '../binding/list-query.js';
import { FORMAT, GRID } from '../binding/names.js';
import { plainColumns, withKey } from '../export/columns.js';
import { exportFile, type ExportRequest } from '../export/export.js';
import { ExportTooLarge } from '../export/layout.js';
import type { Model } from '../schema/description.js';
import type { Target } from '../sheets/columns.js';
import { availableColumns } from '../view-models/list/columns.js';
import { download } from '../visits/download.js';
import { linkInPath } from '../visits/links-in-path.js';
import { listCriteria } from '../visits/list-criteria.js';
import { PageError } from '../visits/page-error.js';
import { Visit } from '../visits/visit.js';

/** GET /{Model}/Export and GET /{Model}/Export/{Link}, with the query of a list */
export async function exportList(visit: Visit, model: Model): Promise<void> {
  const link = linkInPath(visit, model, false);
  const format = visit.query.all(FORMAT).at(-1) === 'xlsx' ? 'xlsx' : 'csv';
  const pieces = exportFile((work) => visit.read(work), {
    model,
    link,
    rights: visit.rights,
    criteria: listCriteria(visit, model),
    columns: await columnsAskedFor(visit, { model, link }),
    format,
  });
  try {
    await download(visit.response, `${model.name}${link ? `.${link.name}` : ''}.${format}`, pieces);
  } catch (error) {
    throw error instanceof ExportTooLarge ? new PageError(422, 'This export would be too large', error.message) : error;
  }
}

async function columnsAskedFor(visit: Visit, { model, link }: Target): Promise<ExportRequest['columns']> {
  const { query, rights } = visit;
  if (link) return query.isTicked(GRID) ? 'grid' : plainColumns(rights, { model, link });
  const computed = await visit.columnsOf(model);
  const available = availableColumns(rights, model, computed);
  const shown = bindListQuery(query, model, rights).columns.flatMap((name) =>
    available.filter((column) => column.name === name),
  );
  return shown.length > 0 ? withKey(rights, model, shown) : plainColumns(rights, { model, link }, computed);
}
