// The page that lists groups of records with nearly the same name, so that they can be merged.

import { keyOf, parseValidKey, type Key } from '../../../model/fields/keys.js';
import type { Model } from '../../../model/schema/description.js';
import { formatCount, lowerFirst, formatNumber } from '../../../model/schema/words.js';
import { countRelated } from '../../../operations/merge/references.js';
import { canMerge } from '../../../operations/merge/request.js';
import { formatKey, nameRows } from '../../../store/read/names.js';
import { nameReferencedDistinctly } from '../../../store/read/disambiguate.js';
import { fieldsToShow, criteriaToSql, type ListCriteria } from '../../../store/read/records.js';
import { findSimilarGroups } from '../../../store/read/similar-records.js';
import { findByKey } from '../../../store/rows.js';
import { distinct, zip } from '../../../util/collections.js';
import { MAX_MERGED } from '../../binding/merge-form.js';
import { PostedForm } from '../../binding/posted-form.js';
import { andMore, isNumeric, nameCell, truncateCell, valueCell, backToListCell, type Cell } from '../cells.js';
import type { ViewContext } from '../context.js';
import { ListUrl } from '../list/list-url.js';
import { mostInformativeInputs } from '../list/default-columns.js';
import { buildPager, paginate, type Pager } from '../paging.js';

export interface DuplicatesViewModel {
  title: string;
  back: Cell;
  /** "12 groups" */
  count: string;
  /** The model's plural title in lower case: "artists". */
  many: string;
  /** Whether a list's search or filters leave records out. */
  narrowed: boolean;
  /** The URL that each group's form submits to. Undefined if the person may not merge. */
  action: string | undefined;
  columns: { title: string; numeric: boolean }[];
  groups: { title: string; rows: { key: Key; label: string; cells: Cell[] }[]; more: string }[];
  pager: Pager;
}

const GROUPS_PER_PAGE = 20;
const VALUES_PER_RECORD = 3;

export async function loadDuplicates(
  context: ViewContext,
  model: Model,
  query: ListCriteria & { page: number },
  parameters: PostedForm,
): Promise<DuplicatesViewModel> {
  const { rights, urls } = context;
  const read = context.read.bind(context);
  const allGroups = await findSimilarGroups(read, rights, model, (db) => criteriaToSql(db, model, query));
  const paging = paginate(allGroups.length, query.page, GROUPS_PER_PAGE);
  const groups = allGroups.slice(paging.slice.offset, paging.slice.offset + GROUPS_PER_PAGE);
  const listUrl = new ListUrl(urls.tool('Duplicates', model), parameters);
  const label = model.labels[0] ?? [];
  const contextInputs = model.context.filter((input) => rights.canSee(input));
  const informative = mostInformativeInputs(rights, model, VALUES_PER_RECORD, label);
  const inputs = distinct([...contextInputs, ...informative]).slice(0, VALUES_PER_RECORD);

  return context.read(async (db) => {
    const keyRows = groups.flatMap((group) => group.slice(0, MAX_MERGED)).map((key) => parseValidKey(model.key, key));
    const found = await findByKey(db, model, model.key, keyRows, fieldsToShow(model, inputs));
    const records = [...found.values()];
    const names = await nameRows(db, model, records);
    const referenced = await nameReferencedDistinctly(db, inputs, records);
    const related = await countRelated(db, model, records);
    const rows = zip(records, names).map(([record, name], index) => {
      const key = keyOf(model.key, record);
      const cells = [
        nameCell(context, model, name),
        { text: formatKey(model, record) },
        ...inputs.map((input) => truncateCell(valueCell(context, input, record, referenced))),
        ...related.map(({ counts }) => ({ text: formatNumber(counts[index] ?? 0), numeric: true })),
      ];
      return { key, label: `${name.label} (#${formatKey(model, record)})`, cells };
    });
    const rowsByKey = new Map(rows.map((row) => [row.key, row]));
    return {
      title: `Likely duplicates among ${lowerFirst(model.pluralTitle)}`,
      back: backToListCell(context, model),
      count: formatCount(allGroups.length, 'group'),
      many: lowerFirst(model.pluralTitle),
      narrowed: query.search !== '' || query.filters.length > 0,
      action: canMerge(rights, model) ? urls.merge(model, []) : undefined,
      columns: [
        { title: model.title, numeric: false },
        { title: 'ID', numeric: false },
        ...inputs.map((input) => ({ title: input.title, numeric: isNumeric(input) })),
        ...related.map(({ title }) => ({ title, numeric: true })),
      ],
      groups: groups.map((group) => {
        const shown = group.slice(0, MAX_MERGED).flatMap((key) => rowsByKey.get(key) ?? []);
        return { title: shown[0]?.cells[0]?.text ?? '', rows: shown, more: andMore(group.length - MAX_MERGED) };
      }),
      pager: buildPager(paging, (page) => listUrl.with('page', String(page)).href),
    };
  });
}
