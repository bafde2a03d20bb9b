// What a record is linked to, and what points at it.

import { pageNumber } from '../../binding/commands.js';
import { PostedForm } from '../../binding/posted-form.js';
import { zip } from '../../collections.js';
import { keyOf, type Row } from '../../fields/keys.js';
import type { Input, Link, Reference } from '../../schema/description.js';
import { lowered, numeral } from '../../schema/words.js';
import { countLinks, readLinks } from '../../store/read/links.js';
import { nameReferenced, nameRows } from '../../store/read/names.js';
import { fieldsToShow } from '../../store/read/records.js';
import { readRecords } from '../../store/rows.js';
import { Session } from '../../store/session.js';
import { refersTo } from '../../store/sql/links.js';
import { orderOf } from '../../store/sql/order.js';
import { count } from '../../store/sql/select.js';
import { isNumeric, nameCell, toldApart, valueCell, type Cell } from '../cells.js';
import type { Context } from '../context.js';
import { defaultColumns, isInput } from '../list/columns.js';
import { pagerOf, pagingOf, type Pager } from '../paging.js';

interface Section {
  title: string;
  total: string;
  columns: { title: string; numeric?: boolean }[];
  rows: { cells: Cell[]; href?: string }[];
  ordered?: boolean;
}

export interface LinkSection extends Section {
  id: string;
  pager: Pager;
  editHref: string | undefined;
}

export interface ChildSection extends Section {
  listHref: string | undefined;
  add: Cell | undefined;
}

const LINKS_PER_PAGE = 50;

const CHILDREN_SHOWN = 10;

const VALUES_PER_CHILD = 3;

export async function linkSection(
  context: Context,
  db: Session,
  link: Link,
  owner: Row,
  query: PostedForm,
  mayEdit: boolean,
): Promise<LinkSection> {
  const { rights, urls } = context;
  const { formName, join, near, far } = link;
  const key = keyOf(link.owner.key, owner);
  const pageParameter = `${formName}.page`;
  const paging = pagingOf(
    await countLinks(db, link, owner),
    pageNumber(query.all(pageParameter).at(-1)),
    LINKS_PER_PAGE,
  );
  const linked = paging.total > 0 ? await readLinks(db, link, owner, paging.slice, paging.total) : [];

  const isPayload = ({ reference, fields: [field] }: Input): boolean =>
    reference
      ? reference !== near && reference !== far
      : field !== join.order?.field && !(join.model.key.includes(field) && field.generatedBy);
  const payload = rights.inputsOf(join.model).filter(isPayload);
  const names = await nameReferenced(
    db,
    payload,
    linked.map(({ row }) => row),
  );
  const hasOwnPage = rights.canRead(join.model) && payload.length > 0;

  return {
    id: formName,
    title: link.title,
    total: numeral(paging.total),
    columns: [{ title: far.title }, ...payload.map((input) => ({ title: input.title, numeric: isNumeric(input) }))],
    rows: zip(linked, toldApart(linked.map(({ target }) => target))).map(([{ row }, target]) => ({
      cells: [nameCell(context, link.target, target), ...payload.map((input) => valueCell(context, input, row, names))],
      href: hasOwnPage ? urls.details(join.model, keyOf(join.model.key, row)) : undefined,
    })),
    ordered: link.position !== undefined,
    pager: pagerOf(paging, (page) => `${urls.details(link.owner, key, { [pageParameter]: String(page) })}#${formName}`),
    editHref:
      mayEdit && context.changeableLinks(link.owner).includes(link)
        ? urls.edit(link.owner, key, { links: formName })
        : undefined,
  };
}

export async function childSection(
  context: Context,
  db: Session,
  reference: Reference,
  parent: Row,
): Promise<ChildSection> {
  const { rights, urls } = context;
  const { model, back } = reference;
  const where = refersTo(reference, parent);
  const total = await count(db, model, where);
  const selection = { where, order: orderOf(model), slice: { offset: 0, limit: CHILDREN_SHOWN } };
  const values = defaultColumns(context, model)
    .filter(isInput)
    .filter((value) => rights.canSee(value) && !value.reference && !model.labels[0]?.includes(value))
    .slice(0, VALUES_PER_CHILD);
  const rows =
    total > 0 && model.key.length > 0 ? await readRecords(db, model, fieldsToShow(model, values), selection) : [];
  const input = model.inputs.find((candidate) => candidate.reference === reference);
  const pointingHere = input && { [input.name]: keyOf(reference.targetFields, parent) };
  const canAdd =
    rights.can(model, 'create') &&
    input?.editable !== 'never' &&
    !rights.isLocked(reference) &&
    !back.readOnly &&
    (back.list || total === 0);

  return {
    title: back.title,
    total: numeral(total),
    columns: [{ title: model.title }, ...values.map((value) => ({ title: value.title, numeric: isNumeric(value) }))],
    rows: zip(rows, toldApart(await nameRows(db, model, rows))).map(([row, name]) => ({
      cells: [
        nameCell(context, model, name),
        ...values.map((value) => valueCell(context, value, row, () => undefined)),
      ],
    })),
    listHref: total > 0 && back.list ? urls.list(model, pointingHere) : undefined,
    add: canAdd ? { text: `Add ${lowered(model.title)}`, href: urls.create(model, pointingHere) } : undefined,
  };
}
