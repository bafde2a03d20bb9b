import { and, or, TRUE } from '../../database/dialects/sql.js';
import { byBestMatch, rankOf } from '../../model/fields/folding.js';
import type { Model } from '../../model/schema/description.js';
import { lowered } from '../../model/schema/words.js';
import { nameRows, namingFields, type Name } from '../../store/read/names.js';
import { toldApart } from '../../store/read/namesakes.js';
import { readRecords } from '../../store/rows.js';
import { Session } from '../../store/session.js';
import { orderOf } from '../../store/sql/order.js';
import { bestMatchesFirst, matchesSearch, wordsIn } from '../../store/sql/search.js';
import { mapInTurn } from '../../util/collections.js';
import { nameCell, type Cell } from './cells.js';
import type { ViewContext } from './context.js';

export interface SearchViewModel {
  text: string;
  /** Those with the best match come first. */
  groups: { title: string; records: Cell[]; more: Cell | undefined }[];
}

const SHOWN_PER_MODEL = 5;

export async function loadSearch(context: ViewContext, text: string): Promise<SearchViewModel> {
  const { schema, rights, urls } = context;
  const isSearched = (model: Model): boolean =>
    text !== '' && rights.canRead(model) && model.key.length > 0 && !rights.policy.broken.has(model);
  const found = await mapInTurn(schema.models.filter(isSearched), (model) =>
    context.read(async (db) => {
      const names = await bestMatches(db, model, text);
      const first = await toldApart(db, model, names.slice(0, SHOWN_PER_MODEL), true);
      return {
        rank: Math.min(...names.map(({ label }) => rankOf(label, text))),
        title: model.pluralTitle,
        records: first.map((name) => nameCell(context, model, name)),
        more:
          names.length > first.length
            ? { text: `More ${lowered(model.pluralTitle)}`, href: urls.list(model, { q: text }) }
            : undefined,
      };
    }),
  );
  return { text, groups: found.filter(({ records }) => records.length > 0).sort((a, b) => a.rank - b.rank) };
}

async function bestMatches(db: Session, model: Model, text: string): Promise<Name[]> {
  const own = model.inputs.filter(({ reference }) => !reference);
  const parents = model.join ? [] : [...model.labels.flat(), ...model.context].filter(({ reference }) => reference);
  // A parent may narrow down what is found, as in "trooper live", but is not enough by itself.
  const isNamed = !model.labels[0]?.[0]?.reference;
  const words = wordsIn(text).map((word) => matchesSearch(db, model, word, own));
  const where = and([
    matchesSearch(db, model, text, [...own, ...parents]),
    isNamed && parents.length > 0 ? or(words) : TRUE,
  ]);
  const rows = await readRecords(db, model, namingFields(model), {
    where,
    order: [...bestMatchesFirst(db, model, text), ...orderOf(model)],
    slice: { offset: 0, limit: SHOWN_PER_MODEL + 1 },
    isResorted: true,
  });
  return byBestMatch(await nameRows(db, model, rows), text);
}
