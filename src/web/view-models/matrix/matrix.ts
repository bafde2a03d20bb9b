// The matrix page: one many-to-many relation as a grid of checkboxes, with a record for each row and each column.

import { parseValidKey, type Row } from '../../../model/fields/keys.js';
import { defaultTexts, toFormTexts } from '../../../model/fields/form-texts.js';
import { combinedChoices } from '../../../model/policies/choices.js';
import type { Input, Link, Reference } from '../../../model/schema/description.js';
import { formatCount, lowerFirst } from '../../../model/schema/words.js';
import type { Candidate } from '../../../store/read/candidates.js';
import { nameReferenced } from '../../../store/read/names.js';
import { criteriaToSql, permittedVisibleKeys, type ListCriteria } from '../../../store/read/records.js';
import { pairKey, readStoredLinks } from '../../../store/read/stored-links.js';
import type { Session } from '../../../store/session.js';
import { groupBy } from '../../../util/collections.js';
import { payloadWithoutFarEnd, type CellDraft, type MatrixDraft } from '../../binding/matrix-form.js';
import { PostedForm } from '../../binding/posted-form.js';
import { nameCell, toHiddenFields, type Cell, type HiddenField } from '../cells.js';
import type { ViewContext } from '../context.js';
import type { Feedback } from '../form/feedback.js';
import { searchView, type SearchView } from '../form/field-view.js';
import { summaryOf, type Summary } from '../form/frame.js';
import { ListUrl } from '../list/list-url.js';
import { describeCriteria } from '../list/filters.js';
import { loadPicker, loadChosenCandidates, type Picker } from '../picker.js';
import { loadAxis, type AxisView } from './axis.js';
import { buildCellView, readOnlyCell, type CellState, type MatrixCellView, type MatrixContext } from './cell.js';

export interface MatrixViewModel {
  title: string;
  action: string;
  listHref: string;
  filter: { text: string; clearHref: string; fields: HiddenField[] } | undefined;
  /** The same matrix with rows and columns swapped, if the viewer may see the relation from its other end. */
  transposedHref: string | undefined;
  editable: boolean;
  hasPayload: boolean;
  /** The text of the top left heading cell. */
  corner: string;
  axes: [rows: AxisView, columns: AxisView];
  headings: Cell[];
  rows: { heading: Cell; cells: MatrixCellView[] }[];
  /** Changed cells that searching or paging has taken out of view. They stay on the form until it is saved. */
  elsewhere: MatrixCellView[];
  payloadSearches: SearchView[];
  summary: Summary | undefined;
}

/** Rows and columns on one page. Cells that show a payload are larger, so fewer fit. */
const PAGE_SIZES = { plain: [25, 25], payload: [20, 10] } as const;

export interface MatrixRequest {
  link: Link;
  draft: MatrixDraft;
  /** The search and filters of the list that the matrix was opened from, which limit the matrix's rows. */
  criteria: ListCriteria;
  /** The same search and filters, as query parameters. */
  query: [string, string][];
}

export function matrixUrl({ urls }: ViewContext, { link, draft: { rows, columns }, query }: MatrixRequest): string {
  const axes = Object.entries({ rows, columns }).flatMap(([name, { search, page }]): [string, string][] => [
    [name, search],
    [`${name}.page`, page > 1 ? String(page) : ''],
  ]);
  return urls.tool('Matrix', link.owner, link, [...query, ...axes.filter(([, value]) => value)]);
}

export function loadMatrix(context: ViewContext, request: MatrixRequest, feedback: Feedback): Promise<MatrixViewModel> {
  const { link, draft, criteria, query } = request;
  const { rights, urls } = context;
  const { owner, target, near, far } = link;
  const payload = payloadWithoutFarEnd(link, rights.payloadOf(link));
  const [height, width] = PAGE_SIZES[payload.length > 0 ? 'payload' : 'plain'];
  const editable = context.changeableLinks(owner).includes(link);

  return context.read(async (db) => {
    const rows = await loadAxis(db, 'rows', near, draft.rows, height, criteriaToSql(db, owner, criteria));
    const columns = await loadAxis(db, 'columns', far, draft.columns, width);
    const { inView, elsewhere } = await loadCellStates(context, db, link, draft.cells, rows.records, columns.records);
    const states = [...inView.flat(), ...elsewhere].filter((state) => 'draft' in state);
    const pickers = new Map<Input, Picker>();
    for (const input of editable ? payload : []) {
      const { reference, name } = input;
      if (!reference) continue;
      const chosen = states.flatMap(({ draft: { texts, was } }) => [texts[name] ?? '', was?.[name] ?? '']);
      const choices = await combinedChoices(rights, [reference], {});
      pickers.set(input, await loadPicker(db, { reference, search: draft.searches.get(name), choices }, chosen));
    }
    const storedRows = states.map(({ stored }) => stored).filter((row) => row !== undefined);
    const names = await nameReferenced(db, payload, storedRows);
    const matrix: MatrixContext = { context, link, editable, payload, pickers, names, feedback };
    let index = 0;
    const viewOf = (state: CellState | MatrixCellView): MatrixCellView =>
      'draft' in state ? buildCellView(matrix, state, index++) : state;
    const filterTexts = await describeCriteria(db, owner, new ListUrl('', new PostedForm(query)));
    const filter = {
      text: `Only these ${lowerFirst(owner.pluralTitle)}: ${filterTexts.join('; ')}.`,
      clearHref: urls.tool('Matrix', owner, link),
      fields: toHiddenFields(query),
    };
    const transposed = rights.linksOf(target).find((other) => other.near === far && other.far === near);

    return {
      title: `${owner.pluralTitle} by ${lowerFirst(link.title)}`,
      action: urls.tool('Matrix', owner, link, query),
      listHref: context.listHref(owner),
      filter: filterTexts.length > 0 ? filter : undefined,
      transposedHref: transposed && urls.tool('Matrix', target, transposed),
      editable,
      hasPayload: payload.length > 0,
      corner: owner === target ? `${near.title} ↓ ${far.title} →` : owner.title,
      axes: [rows, columns],
      headings: columns.records.map((record) => nameCell(context, target, record)),
      rows: rows.records.map((record, row) => ({
        heading: nameCell(context, owner, record),
        cells: inView[row]?.map(viewOf) ?? [],
      })),
      elsewhere: elsewhere.map(viewOf),
      payloadSearches: [...pickers].flatMap(
        ([{ name, title }, picker]) => searchView(name, `${title} choices`, picker) ?? [],
      ),
      summary: summaryOf(feedback),
    };
  });
}

/**
 * Combines the stored links with the person's unsaved changes. A cell that can never be a checkbox (the pair has
 * several links, or would link a record to itself where that is forbidden) is returned as a finished view.
 */
async function loadCellStates(
  { urls }: ViewContext,
  db: Session,
  link: Link,
  changed: CellDraft[],
  rows: Candidate[],
  columns: Candidate[],
): Promise<{ inView: (CellState | MatrixCellView)[][]; elsewhere: CellState[] }> {
  const keysOf = (reference: Reference, records: Candidate[]): Row[] =>
    records.map(({ value }) => parseValidKey(reference.targetFields, value));
  const rowKeys = keysOf(link.near, rows);
  const links = await readStoredLinks(db, link, rowKeys, keysOf(link.far, columns));
  const stored = groupBy(links, ({ owner, target }) => pairKey(owner, target));
  const remainingChanges = new Map(changed.map((draft, item) => [pairKey(draft.row, draft.column), { draft, item }]));
  const defaults = defaultTexts(link.payload);
  const payload = payloadWithoutFarEnd(link, db.viewer.payloadOf(link));
  const editableRowKeys = await permittedVisibleKeys(db, link.owner, rowKeys, 'edit', link.near.targetFields);

  const inView = rows.map((row) =>
    columns.map((column): CellState | MatrixCellView => {
      const [label, pair] = [`${row.label} – ${column.label}`, pairKey(row.value, column.value)];
      const [first, ...others] = stored.get(pair) ?? [];
      const change = remainingChanges.get(pair);
      if (change && remainingChanges.delete(pair)) return { label, stored: first?.row, ...change };

      if (others.length > 0) {
        const href = `${urls.details(link.owner, row.key ?? '')}#${link.formName}`;
        return readOnlyCell(label, { text: formatCount(others.length + 1, 'link'), href });
      }
      if (!first && row.value === column.value && (link.join.symmetric || link.join.acyclic))
        return readOnlyCell(label, { text: '–' });
      const baseline = first && toFormTexts(payload, first.row);
      const draft = {
        row: row.value,
        column: column.value,
        id: first?.id ?? column.value,
        was: baseline,
        texts: baseline ?? defaults,
        linked: !!first,
        confirmed: false,
      };
      return { label, draft, stored: first?.row, item: undefined, isLocked: !editableRowKeys.has(row.value) };
    }),
  );

  const outOfView = [...remainingChanges.values()];
  const loadLabels = async (reference: Reference, axis: 'row' | 'column'): Promise<string[]> => {
    const keys = outOfView.map(({ draft }) => draft[axis]);
    return (await loadChosenCandidates(db, reference, keys)).map(({ label }) => label);
  };
  const [rowLabels, columnLabels] = [await loadLabels(link.near, 'row'), await loadLabels(link.far, 'column')];
  const elsewhere = outOfView.map((change, index) => ({
    ...change,
    stored: undefined,
    label: `${rowLabels[index] ?? ''} – ${columnLabels[index] ?? ''}`,
  }));
  return { inView, elsewhere };
}
