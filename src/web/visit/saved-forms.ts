import { LRUCache } from 'lru-cache';
import type { EarlierSave } from '../../operations/drafts/catch-up.js';
import { FORM_ID } from '../../operations/drafts/field-names.js';
import type { Edit } from '../../store/write/edit.js';
import { PostedForm } from '../binding/posted-form.js';

type Remembered = EarlierSave & { digest: string };

const HOURS = 3_600_000;

/** What each Edit form that was lately saved through this process has saved, in case its browser brings it back. */
export class SavedForms {
  private readonly saves = new LRUCache<string, Remembered[]>({
    ttl: 12 * HOURS,
    maxSize: 20_000_000,
    sizeCalculation: (saves) => saves.reduce((sum, { edit }) => sum + sizeOf(edit), 0),
  });

  remember(form: PostedForm, save: EarlierSave): void {
    const id = idOf(form, save.edit);
    if (id) this.saves.set(id, [...this.before(form, save.edit), { ...save, digest: form.digest }]);
  }

  /** A second click on Save is the same submission, and comes after no more than the first did. */
  before(form: PostedForm, record: Pick<Edit, 'model' | 'key'>): Remembered[] {
    const saves = this.saves.get(idOf(form, record) ?? '') ?? [];
    return saves.length > 0 && saves.at(-1)?.digest === form.digest ? saves.slice(0, -1) : saves;
  }
}

function idOf(form: PostedForm, { model, key }: Pick<Edit, 'model' | 'key'>): string | undefined {
  const id = form.one(FORM_ID);
  return id && key !== undefined ? `${id.slice(0, 40)} ${model.name} ${key}` : undefined;
}

/** Roughly in bytes. */
function sizeOf({ cells, links }: Edit): number {
  const changes = links.flatMap(({ rows }) => rows);
  const all = [...cells, ...changes.flatMap((change) => ('cells' in change ? change.cells : []))];
  return all.reduce((sum, { text, was = '' }) => sum + 200 + 2 * text.length + was.length, 1000 + 200 * changes.length);
}
