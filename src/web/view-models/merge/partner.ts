import type { Key } from '../../../model/fields/keys.js';
import type { Model } from '../../../model/schema/description.js';
import { selfReferenceOf } from '../../../model/schema/relations.js';
import { joinAnd, lowerFirst } from '../../../model/schema/words.js';
import { readCandidates } from '../../../store/read/candidates.js';
import { nameRows, type RecordName } from '../../../store/read/names.js';
import { disambiguate } from '../../../store/read/disambiguate.js';
import { readRecord } from '../../../store/read/records.js';
import { findSimilarRecords } from '../../../store/read/similar-records.js';
import { mapSeries } from '../../../util/collections.js';
import { mergeNames } from '../../binding/merge-form.js';
import type { Cell, HiddenField } from '../cells.js';
import type { ViewContext } from '../context.js';

/** The page that asks which record to merge with. */
export interface PartnerViewModel {
  title: string;
  back: Cell;
  action: string;
  /** The query parameters that the search form repeats: the records chosen so far. */
  keeps: HiddenField[];
  search: string;
  /** The model's plural title in lower case: "artists". */
  many: string;
  /** Records with nearly the same name as the first chosen record. Each links to the merge page with it added. */
  twins: Cell[];
  others: Cell[];
  truncated: boolean;
}

const MAX_CANDIDATES = 30;

export function loadPartnerPage(
  context: ViewContext,
  model: Model,
  keys: Key[],
  search: string,
): Promise<PartnerViewModel> {
  const { urls } = context;
  return context.read(async (db) => {
    const records = await mapSeries(keys, (key) => readRecord(db, model, key));
    const labels = (await nameRows(db, model, records)).map(({ label }) => label);
    const similar = search ? [] : await findSimilarRecords(db, model, labels[0] ?? '', keys);
    const query = { reference: selfReferenceOf(model), search, room: 0, limit: MAX_CANDIDATES };
    const { shown, truncated } = await readCandidates(db, query);
    const excludedKeys = [...keys, ...similar.map(({ key }) => key)];
    const remaining = shown.filter(({ key }) => !excludedKeys.includes(key));
    const others = await disambiguate(db, model, remaining, true);
    const mergeLink = ({ label, key = '' }: RecordName): Cell => ({
      text: label,
      href: urls.merge(model, [...keys, key]),
    });
    return {
      title: `Merge ${joinAnd(labels.map((label) => `“${label}”`))} with…`,
      back: { text: 'Back', href: keys.length > 1 ? urls.merge(model, keys) : urls.details(model, keys[0] ?? '') },
      action: urls.merge(model, []),
      keeps: [...keys.map((value) => ({ name: mergeNames.keys, value })), { name: mergeNames.adding, value: '1' }],
      search,
      many: lowerFirst(model.pluralTitle),
      twins: similar.map(mergeLink),
      others: others.map(mergeLink),
      truncated,
    };
  });
}
