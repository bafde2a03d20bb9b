// The site-wide search, which shows the best few matches from each model.

import { and, or, TRUE } from '../../database/dialects/sql.js';
import { sortByBestMatch, matchRank } from '../../model/fields/folding.js';
import type { Model } from '../../model/schema/description.js';
import { lowerFirst } from '../../model/schema/words.js';
import { nameRows, namingFields, type RecordName } from '../../store/read/names.js';
import { disambiguate } from '../../store/read/disambiguate.js';
import { readRecords } from '../../store/rows.js';
import { Session } from '../../store/session.js';
import { sortTermsFor } from '../../store/sql/order.js';
import { relevanceSortTerms, matchesSearch, splitSearchWords } from '../../store/sql/search.js';
import { mapSeries } from '../../util/collections.js';
import { nameCell, type Cell } from './cells.js';
import type { ViewContext } from './context.js';

export interface SearchViewModel {
  text: string;
  /** One group for each model that has matches. The group with the best match comes first. */
  groups: { title: string; records: Cell[]; more: Cell | undefined }[];
}

const SHOWN_PER_MODEL = 5;

export async function loadSearch(context: ViewContext, text: string): Promise<SearchViewModel> {
  const { schema, rights, urls } = context;
  const isSearched = (model: Model): boolean =>
    text !== '' && rights.canRead(model) && model.key.length > 0 && !rights.policy.failedModels.has(model);
  const groups = await mapSeries(schema.models.filter(isSearched), (model) =>
    context.read(async (db) => {
      const names = await findBestMatches(db, model, text);
      const shown = await disambiguate(db, model, names.slice(0, SHOWN_PER_MODEL), true);
      const more = { text: `More ${lowerFirst(model.pluralTitle)}`, href: urls.list(model, { q: text }) };
      return {
        rank: Math.min(...names.map(({ label }) => matchRank(label, text))),
        title: model.pluralTitle,
        records: shown.map((name) => nameCell(context, model, name)),
        more: names.length > shown.length ? more : undefined,
      };
    }),
  );
  return { text, groups: groups.filter(({ records }) => records.length > 0).sort((a, b) => a.rank - b.rank) };
}

async function findBestMatches(db: Session, model: Model, text: string): Promise<RecordName[]> {
  const ownInputs = model.inputs.filter(({ reference }) => !reference);
  const namingInputs = [...model.labels.flat(), ...model.context];
  const parentInputs = model.join ? [] : namingInputs.filter(({ reference }) => reference);
  // A parent's name may narrow the search, as the album does in "trooper live". But at least one word must match the
  // record itself, unless its label starts with a parent.
  const hasOwnLabel = !model.labels[0]?.[0]?.reference;
  const wordMatches = splitSearchWords(text).map((word) => matchesSearch(db, model, word, ownInputs));
  const matchesItself = hasOwnLabel && parentInputs.length > 0 ? or(wordMatches) : TRUE;
  const where = and([matchesSearch(db, model, text, [...ownInputs, ...parentInputs]), matchesItself]);
  const rows = await readRecords(db, model, namingFields(model), {
    where,
    order: [...relevanceSortTerms(db, model, text), ...sortTermsFor(model)],
    slice: { offset: 0, limit: SHOWN_PER_MODEL + 1 },
    isResorted: true,
  });
  return sortByBestMatch(await nameRows(db, model, rows), text);
}
