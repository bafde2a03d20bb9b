// The sections of a details page that list related records: one for each relation.

import { keyOf, parseKey, type Row } from '../../../model/fields/keys.js';
import { Rights } from '../../../model/policies/rights.js';
import type { Input, Link, Model, Reference } from '../../../model/schema/description.js';
import { lowerFirst, formatNumber } from '../../../model/schema/words.js';
import { countLinks, readLinks } from '../../../store/read/links.js';
import { nameRows } from '../../../store/read/names.js';
import { nameReferencedDistinctly, disambiguate } from '../../../store/read/disambiguate.js';
import { fieldsToShow } from '../../../store/read/records.js';
import { findByKey, readRecords } from '../../../store/rows.js';
import { Session } from '../../../store/session.js';
import { refersTo } from '../../../store/sql/links.js';
import { sortTermsFor } from '../../../store/sql/order.js';
import { countRows } from '../../../store/sql/select.js';
import { zip } from '../../../util/collections.js';
import { parsePageNumber, type PostedForm } from '../../binding/posted-form.js';
import { isNumeric, nameCell, truncateCell, valueCell, type Cell } from '../cells.js';
import type { ViewContext } from '../context.js';
import { mostInformativeInputs } from '../list/default-columns.js';
import { buildPager, paginate, type Pager } from '../paging.js';
import { childrenQuery } from '../urls.js';

interface Section {
  title: string;
  total: string;
  columns: { title: string; numeric?: boolean }[];
  rows: { cells: Cell[]; href?: string }[];
  /** Whether the links have an order of their own, and so are shown as a numbered list. */
  ordered?: boolean;
  /** Whether to show the names as chips instead of a table, which suits a few links without a payload. */
  asChips?: boolean;
}

/** A many-to-many relation. */
export interface LinkSection extends Section {
  id: string;
  pager: Pager;
  editHref: string | undefined;
}

/** The records whose foreign key points at the record on the page. */
export interface ChildSection extends Section {
  listHref: string | undefined;
  /** The text of the link to the full list, if only the first few children are shown. */
  more: string | undefined;
  add: Cell | undefined;
  editHref: string | undefined;
}

/** What all the sections of one page share. `mayEdit` says whether the person may edit the page's record. */
interface SectionContext {
  context: ViewContext;
  db: Session;
  record: Row;
  mayEdit: boolean;
}

const LINKS_PER_PAGE = 50;
const CHILDREN_SHOWN = 20;
const VALUES_PER_RECORD = 3;
const MAX_CHIPS = 12;

export async function loadLinkSection(page: SectionContext, link: Link, query: PostedForm): Promise<LinkSection> {
  const { context, db, record: owner, mayEdit } = page;
  const { rights, urls } = context;
  const { formName, join, near, far } = link;
  const key = keyOf(link.owner.key, owner);
  const pageParameter = `${formName}.page`;
  const total = await countLinks(db, link, owner);
  const paging = paginate(total, parsePageNumber(query.all(pageParameter).at(-1)), LINKS_PER_PAGE);
  const linked = total > 0 ? await readLinks(db, link, owner, paging.slice, total) : [];

  const isPayload = ({ reference, fields: [field] }: Input): boolean =>
    reference
      ? reference !== near && reference !== far
      : field !== join.order?.field && !(join.model.key.includes(field) && field.generatedBy);
  const payload = rights.inputsOf(join.model).filter(isPayload);
  const linkRows = linked.map(({ row }) => row);
  const payloadNames = await nameReferencedDistinctly(db, payload, linkRows);
  const hasOwnPage = rights.canRead(join.model) && payload.length > 0;
  const asChips = payload.length === 0 && total <= MAX_CHIPS;

  // A table with no payload to show has a few values of each linked record instead.
  const targetInputs = asChips || payload.length > 0 ? [] : extraColumnInputs(rights, link.target);
  const targets = linked.map(({ target }) => target);
  const targetsToRead = targetInputs.length > 0 ? targets : [];
  const targetKeys = targetsToRead.map(({ key = '' }) => parseKey(link.target.key, key)).filter((row) => !!row);
  const targetFields = targetInputs.flatMap(({ fields }) => fields);
  const targetRows = await findByKey(db, link.target, link.target.key, targetKeys, targetFields);
  const referencedNames = await nameReferencedDistinctly(db, targetInputs, [...targetRows.values()]);
  const targetCells = (row: Row = {}): Cell[] =>
    targetInputs.map((input) => truncateCell(valueCell(context, input, row, referencedNames)));
  const pageHref = (number: number): string =>
    `${urls.details(link.owner, key, { [pageParameter]: String(number) })}#${formName}`;
  const canChange = mayEdit && context.changeableLinks(link.owner).includes(link);

  return {
    id: formName,
    title: link.title,
    total: formatNumber(total),
    columns: [{ title: far.title }, ...[...payload, ...targetInputs].map(columnHeading)],
    rows: zip(linkRows, await disambiguate(db, link.target, targets)).map(([row, target]) => ({
      cells: [
        nameCell(context, link.target, target),
        ...payload.map((input) => valueCell(context, input, row, payloadNames)),
        ...targetCells(targetRows.get(target.key ?? '')),
      ],
      href: hasOwnPage ? urls.details(join.model, keyOf(join.model.key, row)) : undefined,
    })),
    ordered: link.position !== undefined,
    asChips,
    pager: buildPager(paging, pageHref),
    editHref: canChange ? urls.edit(link.owner, key, { links: formName }) : undefined,
  };
}

export async function loadChildSection(page: SectionContext, reference: Reference): Promise<ChildSection> {
  const { context, db, record: parent, mayEdit } = page;
  const { rights, urls } = context;
  const { model, back } = reference;
  const where = refersTo(reference, parent);
  const total = await countRows(db, model, where);
  const selection = { where, order: sortTermsFor(model), slice: { offset: 0, limit: CHILDREN_SHOWN } };
  const inputs = extraColumnInputs(rights, model, reference);
  const rows =
    total > 0 && model.key.length > 0 ? await readRecords(db, model, fieldsToShow(model, inputs), selection) : [];
  const parentInput = model.inputs.find((input) => input.reference === reference);
  const names = await nameReferencedDistinctly(db, inputs, rows);
  const cellsOf = (row: Row): Cell[] => inputs.map((input) => truncateCell(valueCell(context, input, row, names)));
  const canAdd =
    rights.can(model, 'create') &&
    parentInput?.editable !== 'never' &&
    !rights.isLocked(reference) &&
    !back.readOnly &&
    (back.list || total === 0);

  const { target: owner } = reference;
  const key = keyOf(owner.key, parent);
  const editor = mayEdit && [...context.editable(owner, key).links.keys()].find(({ near }) => near === reference);
  return {
    title: back.title,
    editHref: editor ? urls.edit(owner, key, { links: editor.formName }) : undefined,
    total: formatNumber(total),
    columns: [{ title: model.title }, ...inputs.map(columnHeading)],
    rows: zip(rows, await disambiguate(db, model, await nameRows(db, model, rows))).map(([row, name]) => ({
      cells: [nameCell(context, model, name), ...cellsOf(row)],
    })),
    listHref: total > 0 && back.list ? urls.list(model, childrenQuery(reference, parent)) : undefined,
    more: total > rows.length && rows.length > 0 ? `Show all ${formatNumber(total)}` : undefined,
    add: canAdd
      ? { text: `Add ${lowerFirst(model.title)}`, href: urls.create(model, childrenQuery(reference, parent)) }
      : undefined,
  };
}

/** Picks a few fields to show beside a record's name, other than those of its label and its parent's key. */
function extraColumnInputs(rights: Rights, model: Model, toParent?: Reference): Input[] {
  const parentInputs = model.inputs.filter(({ reference }) => toParent && reference === toParent);
  return mostInformativeInputs(rights, model, VALUES_PER_RECORD, [...(model.labels[0] ?? []), ...parentInputs]);
}

function columnHeading(input: Input): Section['columns'][number] {
  return { title: input.title, numeric: isNumeric(input) };
}
