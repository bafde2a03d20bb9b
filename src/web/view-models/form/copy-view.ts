import { formatNumber } from '../../../model/schema/words.js';
import type { Copy } from '../../../operations/copy/save-copy.js';
import { countLinks } from '../../../store/read/links.js';
import { refersTo } from '../../../store/sql/links.js';
import { countRows } from '../../../store/sql/select.js';
import { mapSeries } from '../../../util/collections.js';
import { FormState } from './form.js';

/** What a copy's form shows of the original: its label, and a checkbox for each relation that has no editor there. */
export interface CopyView {
  label: string;
  ticks: { value: string; label: string; checked: boolean; obstacle: string | undefined }[];
}

export async function loadCopyView(form: FormState, { original, links, extras }: Copy): Promise<CopyView> {
  const { context } = form;
  const { record, label } = original;
  const ticks = await context.read(async (db) => [
    ...(await mapSeries(
      original.links.filter((link) => !form.editors.has(link)),
      async (link) => ({
        value: link.formName,
        title: link.title,
        total: await countLinks(db, link, record),
        checked: links.includes(link),
        obstacle: undefined,
      }),
    )),
    ...(await mapSeries(original.extras, async (extra) => ({
      value: extra.name,
      title: extra.title,
      total: await countRows(db, extra.reference.model, refersTo(extra.reference, record)),
      checked: extras.includes(extra),
      obstacle: extra.obstacle,
    }))),
  ]);
  return {
    label,
    ticks: ticks
      .filter(({ total }) => total > 0)
      .map(({ title, total, ...tick }) => ({ ...tick, label: `${title} (${formatNumber(total)})` })),
  };
}
