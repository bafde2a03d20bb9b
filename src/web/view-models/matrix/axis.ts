import { and, Sql, TRUE } from '../../../database/dialects/sql.js';
import type { Reference } from '../../../model/schema/description.js';
import { lowerFirst } from '../../../model/schema/words.js';
import { whereEligible, readTargets, type Candidate } from '../../../store/read/candidates.js';
import { disambiguateChoices } from '../../../store/read/disambiguate.js';
import type { Session } from '../../../store/session.js';
import { matchesName } from '../../../store/sql/search.js';
import { countRows } from '../../../store/sql/select.js';
import type { Axis } from '../../binding/matrix-form.js';
import type { SearchView } from '../form/field-view.js';
import { paginate } from '../paging.js';

/** The rows or the columns of a matrix: one page of the records that match a search. */
export interface AxisView {
  title: string;
  records: Candidate[];
  search: SearchView;
  /** The hidden form field that posts the current page number back. */
  page: { name: string; value: string };
  summary: string;
  /** What the Previous and Next buttons post as `_do`, such as "rows:2". Undefined where there is no such page. */
  previous: string | undefined;
  next: string | undefined;
}

export async function loadAxis(
  db: Session,
  name: 'rows' | 'columns',
  reference: Reference,
  { search, page: requestedPage }: Axis,
  pageSize: number,
  filter: Sql = TRUE,
): Promise<AxisView> {
  const { target } = reference;
  const where = and([filter, whereEligible(reference, /* scope */ {}), matchesName(db, target, search)]);
  const paging = paginate(await countRows(db, target, where), requestedPage, pageSize);
  const records = await readTargets(db, reference, where, paging.slice, search);
  const searchLabel = `Search ${lowerFirst(target.pluralTitle)} (${name})`;
  return {
    title: `${target.pluralTitle} (${name})`,
    records: await disambiguateChoices(db, target, records, /* isSearched */ search !== ''),
    search: { name, id: name, label: searchLabel, text: search, command: `${name}:1`, note: '' },
    page: { name: `${name}.page`, value: String(paging.page) },
    summary: paging.summary,
    previous: paging.page > 1 ? `${name}:${paging.page - 1}` : undefined,
    next: paging.page < paging.pages ? `${name}:${paging.page + 1}` : undefined,
  };
}
