import { rowOfKey, type Key } from '../../../model/fields/keys.js';
import { defaultTexts, textsOf } from '../../../model/fields/texts.js';
import { narrowing } from '../../../model/policies/choices.js';
import type { Input, Link, Reference } from '../../../model/schema/description.js';
import { counted, lowered } from '../../../model/schema/words.js';
import type { Candidate } from '../../../store/read/candidates.js';
import { nameReferenced } from '../../../store/read/names.js';
import { meetsCriteria, permittedAmongSeen, type Criteria } from '../../../store/read/records.js';
import { pairKey, readStoredLinks } from '../../../store/read/stored-links.js';
import type { Session } from '../../../store/session.js';
import { groupBy } from '../../../util/collections.js';
import { cellPayload, type CellDraft, type MatrixDraft } from '../../binding/matrix-form.js';
import { PostedForm } from '../../binding/posted-form.js';
import { nameCell, type Cell } from '../cells.js';
import type { ViewContext } from '../context.js';
import type { Feedback } from '../form/feedback.js';
import { searchView, type HiddenField, type SearchView } from '../form/field-view.js';
import { summaryOf, type Summary } from '../form/frame.js';
import { ListAddress } from '../list/address.js';
import { criteriaInWords } from '../list/filters.js';
import { loadPicker, nameChosen, type Picker } from '../picker.js';
import { loadAxis, type AxisView } from './axis.js';
import { cellView, type CellState, type CellView, type Grid } from './cell.js';

export interface MatrixViewModel {
  title: string;
  action: string;
  listHref: string;
  filter: { text: string; clearHref: string; fields: HiddenField[] } | undefined;
  /** The same links with the rows as columns, where the viewer has that relation. */
  transposedHref: string | undefined;
  editable: boolean;
  hasPayload: boolean;
  corner: string;
  axes: [rows: AxisView, columns: AxisView];
  headings: Cell[];
  rows: { heading: Cell; cells: CellView[] }[];
  /** Changed cells that a search or a turn of the page has taken out of view. They are still on the form. */
  elsewhere: CellView[];
  payloadSearches: SearchView[];
  summary: Summary | undefined;
}

const SIZES = { plain: [25, 25], payload: [20, 10] } as const;

/** The search and filters of the list that the matrix was opened from. They narrow its rows. */
export interface Narrowing {
  criteria: Criteria;
  query: [string, string][];
}

export function matrixAddress(
  { urls }: ViewContext,
  link: Link,
  { rows, columns }: MatrixDraft,
  narrowed: Narrowing,
): string {
  const query = Object.entries({ rows, columns }).flatMap(([name, { search, page }]): [string, string][] => [
    [name, search],
    [`${name}.page`, page > 1 ? String(page) : ''],
  ]);
  return urls.tool('Matrix', link.owner, link, [...narrowed.query, ...query.filter(([, value]) => value)]);
}

export function loadMatrix(
  context: ViewContext,
  link: Link,
  draft: MatrixDraft,
  feedback: Feedback,
  narrowed: Narrowing,
): Promise<MatrixViewModel> {
  const { rights, urls } = context;
  const { owner, target, near, far } = link;
  const payload = cellPayload(link, rights.payloadOf(link));
  const [height, width] = SIZES[payload.length > 0 ? 'payload' : 'plain'];
  const editable = context.changeableLinks(owner).includes(link);

  return context.read(async (db) => {
    const [rows, columns] = [
      await loadAxis(db, 'rows', near, draft.rows, height, meetsCriteria(db, owner, narrowed.criteria)),
      await loadAxis(db, 'columns', far, draft.columns, width),
    ];
    const { inView, elsewhere } = await cellStates(context, db, link, draft.cells, rows.records, columns.records);
    const states = [...inView.flat(), ...elsewhere].filter((state) => 'draft' in state);
    const pickers = new Map<Input, Picker>();
    for (const input of editable ? payload : []) {
      const { reference, name } = input;
      const chosen = states.flatMap(({ draft: { texts, was } }) => [texts[name] ?? '', was?.[name] ?? '']);
      if (reference)
        pickers.set(
          input,
          await loadPicker(
            db,
            { reference, search: draft.searches.get(name), choices: await narrowing(rights, [reference], {}) },
            chosen,
          ),
        );
    }
    const names = await nameReferenced(
      db,
      payload,
      states.map(({ stored }) => stored).filter((row) => row !== undefined),
    );
    const grid: Grid = { context, link, editable, payload, pickers, names, feedback };
    let index = 0;
    const viewOf = (state: CellState | CellView): CellView =>
      'draft' in state ? cellView(grid, state, index++) : state;
    const inWords = await criteriaInWords(context, db, owner, new ListAddress('', new PostedForm(narrowed.query)));
    const transposed = rights.linksOf(target).find((other) => other.near === far && other.far === near);

    return {
      title: `${owner.pluralTitle} by ${lowered(link.title)}`,
      action: urls.tool('Matrix', owner, link, narrowed.query),
      listHref: context.listHref(owner),
      filter:
        inWords.length > 0
          ? {
              text: `Only these ${lowered(owner.pluralTitle)}: ${inWords.join('; ')}.`,
              clearHref: urls.tool('Matrix', owner, link),
              fields: narrowed.query.map(([name, value]) => ({ name, value })),
            }
          : undefined,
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
      payloadSearches: [...pickers]
        .filter(([, picker]) => picker.searchable)
        .map(([input, picker]) => searchView(input.name, `${input.title} choices`, picker)),
      summary: summaryOf(feedback),
    };
  });
}

/** A cell that is not for editing comes as its finished view. */
async function cellStates(
  { urls }: ViewContext,
  db: Session,
  link: Link,
  changed: CellDraft[],
  rows: Candidate[],
  columns: Candidate[],
): Promise<{ inView: (CellState | CellView)[][]; elsewhere: CellState[] }> {
  const keysOf = (end: Reference, records: Candidate[]): ReturnType<typeof rowOfKey>[] =>
    records.map(({ value }) => rowOfKey(end.targetFields, value));
  const links = await readStoredLinks(db, link, keysOf(link.near, rows), keysOf(link.far, columns));
  const stored = groupBy(links, ({ owner, target }) => pairKey(owner, target));
  const unplaced = new Map(changed.map((draft, item) => [pairKey(draft.row, draft.column), { draft, item }]));
  const defaults = defaultTexts(link.payload);
  const payload = cellPayload(link, db.viewer.payloadOf(link));
  const changeable = await permittedAmongSeen(db, link.owner, keysOf(link.near, rows), 'edit', link.near.targetFields);

  const inView = rows.map((row) =>
    columns.map((column): CellState | CellView => {
      const [label, pair] = [`${row.label} – ${column.label}`, pairKey(row.value, column.value)];
      const [first, ...others] = stored.get(pair) ?? [];
      const change = unplaced.get(pair);
      if (change && unplaced.delete(pair)) return { label, stored: first?.row, ...change };

      const fixed = (cell: Cell): CellView => ({ label, fixed: cell, hidden: [], values: [], errors: [] });
      if (others.length > 0)
        return fixed({
          text: counted(others.length + 1, 'link'),
          href: `${urls.details(link.owner, row.key ?? '')}#${link.formName}`,
        });
      if (!first && row.value === column.value && (link.join.symmetric || link.join.acyclic))
        return fixed({ text: '–' });
      const was = first && textsOf(payload, first.row);
      const draft = {
        row: row.value,
        column: column.value,
        id: first?.id ?? column.value,
        was,
        texts: was ?? defaults,
        linked: !!first,
        confirmed: false,
      };
      return { label, draft, stored: first?.row, item: undefined, isLocked: !changeable.has(row.value) };
    }),
  );

  const outOfView = [...unplaced.values()];
  const labelsOf = async (end: Reference, keys: Key[]): Promise<string[]> =>
    (await nameChosen(db, end, keys)).map(({ label }) => label);
  const rowLabels = await labelsOf(
    link.near,
    outOfView.map(({ draft }) => draft.row),
  );
  const columnLabels = await labelsOf(
    link.far,
    outOfView.map(({ draft }) => draft.column),
  );
  const elsewhere = outOfView.map((change, index) => ({
    ...change,
    stored: undefined,
    label: `${rowLabels[index] ?? ''} – ${columnLabels[index] ?? ''}`,
  }));
  return { inView, elsewhere };
}
