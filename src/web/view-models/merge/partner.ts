import type { Key } from '../../../model/fields/keys.js';
import type { Model } from '../../../model/schema/description.js';
import { identityOf } from '../../../model/schema/relations.js';
import { allOf, lowered } from '../../../model/schema/words.js';
import { readCandidates } from '../../../store/read/candidates.js';
import { nameRows, type Name } from '../../../store/read/names.js';
import { toldApart } from '../../../store/read/namesakes.js';
import { readRecord } from '../../../store/read/records.js';
import { twinsOf } from '../../../store/read/twins.js';
import { mapInTurn } from '../../../util/collections.js';
import { mergeNames } from '../../binding/merge-form.js';
import type { Cell } from '../cells.js';
import type { ViewContext } from '../context.js';
import type { HiddenField } from '../form/field-view.js';

/** The page that asks which record to merge with. */
export interface PartnerViewModel {
  title: string;
  back: Cell;
  action: string;
  /** What the search keeps of the address. */
  keeps: HiddenField[];
  search: string;
  /** "artists" */
  many: string;
  twins: Cell[];
  others: Cell[];
  truncated: boolean;
}

const SHOWN = 30;

export function loadPartner(
  context: ViewContext,
  model: Model,
  keys: Key[],
  search: string,
): Promise<PartnerViewModel> {
  const { urls } = context;
  return context.read(async (db) => {
    const records = await mapInTurn(keys, (key) => readRecord(db, model, key));
    const labels = (await nameRows(db, model, records)).map(({ label }) => label);
    const twins = search ? [] : await twinsOf(db, model, labels[0] ?? '', keys);
    const { shown, truncated } = await readCandidates(db, {
      reference: identityOf(model),
      search,
      room: 0,
      limit: SHOWN,
    });
    const taken = [...keys, ...twins.map(({ key }) => key)];
    const others = await toldApart(
      db,
      model,
      shown.filter(({ key }) => !taken.includes(key)),
      true,
    );
    const leadingOn = ({ label, key = '' }: Name): Cell => ({ text: label, href: urls.merge(model, [...keys, key]) });
    return {
      title: `Merge ${allOf(labels.map((label) => `“${label}”`))} with…`,
      back: { text: 'Back', href: keys.length > 1 ? urls.merge(model, keys) : urls.details(model, keys[0] ?? '') },
      action: urls.merge(model, []),
      keeps: [...keys.map((value) => ({ name: mergeNames.keys, value })), { name: mergeNames.adding, value: '1' }],
      search,
      many: lowered(model.pluralTitle),
      twins: twins.map(leadingOn),
      others: others.map(leadingOn),
      truncated,
    };
  });
}
