import { pipeline } from 'node:stream/promises';
import { exportCsv } from '../export/export.js';
import type { Model } from '../schema/description.js';
import { linkInPath } from '../visits/links-in-path.js';
import { listCriteria } from '../visits/list-criteria.js';
import type { Visit } from '../visits/visit.js';

/** GET /{Model}/Export and GET /{Model}/Export/{Link}, with the query of a list */
export async function exportList(visit: Visit, model: Model): Promise<void> {
  const { response, rights } = visit;
  const link = linkInPath(visit, model, false);
  const criteria = listCriteria(visit, model);

  const csv = exportCsv(
    (work) => visit.read(work),
    rights,
    { model, link },
    criteria,
    link ? [] : await visit.columnsOf(model),
  );
  // Until the first piece is there, a failure can still be told on a page.
  const first = await csv.next();
  response.attachment(`${model.name}${link ? `.${link.name}` : ''}.csv`).write(first.value);
  await pipeline(csv, response).catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
  });
}
