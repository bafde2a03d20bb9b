import { formatNumber } from '../../../model/schema/words.js';
import type { Copy } from '../../../operations/copy/save-copy.js';
import { countLinks } from '../../../store/read/links.js';
import { refersTo } from '../../../store/sql/links.js';
import { countRows } from '../../../store/sql/select.js';
import type { FormState } from './form.js';

/** What a copy's form shows of the original: its label, and a checkbox for each relation that has no editor there. */
export interface CopyView {
  label: string;
  ticks: { value: string; label: string; checked: boolean; obstacle: string | undefined }[];
}

export function loadCopyView(form: FormState, { original, links, extras }: Copy): Promise<CopyView> {
  return form.context.read(async (db) => {
    const ticks: CopyView['ticks'] = [];
    const addTick = (value: string, title: string, total: number, checked: boolean, obstacle?: string): void => {
      if (total > 0) ticks.push({ value, label: `${title} (${formatNumber(total)})`, checked, obstacle });
    };
    for (const link of original.links.filter((other) => !form.editors.has(other)))
      addTick(link.formName, link.title, await countLinks(db, link, original.record), links.includes(link));
    for (const extra of original.extras) {
      const total = await countRows(db, extra.reference.model, refersTo(extra.reference, original.record));
      addTick(extra.name, extra.title, total, extras.includes(extra), extra.obstacle);
    }
    return { label: original.label, ticks };
  });
}
