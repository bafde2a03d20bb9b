// What a record is linked to, and what points at it.

import { keyOf, parseKey, type Row } from '../../../model/fields/keys.js';
import { Rights } from '../../../model/policies/rights.js';
import type { Input, Link, Model, Reference } from '../../../model/schema/description.js';
import { lowered, numeral } from '../../../model/schema/words.js';
import { countLinks, readLinks } from '../../../store/read/links.js';
import { nameRows } from '../../../store/read/names.js';
import { nameReferencedApart, toldApart } from '../../../store/read/namesakes.js';
import { fieldsToShow } from '../../../store/read/records.js';
import { findByKey, readRecords } from '../../../store/rows.js';
import { Session } from '../../../store/session.js';
import { refersTo } from '../../../store/sql/links.js';
import { orderOf } from '../../../store/sql/order.js';
import { count } from '../../../store/sql/select.js';
import { zip } from '../../../util/collections.js';
import { pageNumber } from '../../binding/commands.js';
import { PostedForm } from '../../binding/posted-form.js';
import { isNumeric, nameCell, valueCell, type Cell } from '../cells.js';
import type { ViewContext } from '../context.js';
import { tellingInputs } from '../list/default-columns.js';
import { brief } from '../list/rows.js';
import { pagerOf, pagingOf, type Pager } from '../paging.js';
import { pointingHere } from '../urls.js';

interface Section {
  title: string;
  total: string;
  columns: { title: string; numeric?: boolean }[];
  rows: { cells: Cell[]; href?: string }[];
  ordered?: boolean;
  /** Set for a few links that have nothing to show but their names. */
  asChips?: boolean;
}

export interface LinkSection extends Section {
  id: string;
  pager: Pager;
  editHref: string | undefined;
}

export interface ChildSection extends Section {
  listHref: string | undefined;
  /** Set where only the first are shown. */
  more: string | undefined;
  add: Cell | undefined;
  editHref: string | undefined;
}

const LINKS_PER_PAGE = 50;

const CHILDREN_SHOWN = 20;

const VALUES_PER_RECORD = 3;
const MAX_CHIPS = 12;

export async function linkSection(
  context: ViewContext,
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
  const names = await nameReferencedApart(
    db,
    payload,
    linked.map(({ row }) => row),
  );
  const hasOwnPage = rights.canRead(join.model) && payload.length > 0;
  const asChips = payload.length === 0 && paging.total <= MAX_CHIPS;
  const theirs = asChips || payload.length > 0 ? [] : valuesBesideName(rights, link.target);
  const keys =
    theirs.length > 0
      ? linked.map(({ target }) => parseKey(link.target.key, target.key ?? '')).filter((row) => row !== undefined)
      : [];
  const targets = await findByKey(
    db,
    link.target,
    link.target.key,
    keys,
    theirs.flatMap(({ fields }) => fields),
  );
  const theirNames = await nameReferencedApart(db, theirs, [...targets.values()]);

  return {
    id: formName,
    title: link.title,
    total: numeral(paging.total),
    columns: [{ title: far.title }, ...[...payload, ...theirs].map(headingOf)],
    rows: zip(
      linked,
      await toldApart(
        db,
        link.target,
        linked.map(({ target }) => target),
      ),
    ).map(([{ row }, target]) => ({
      cells: [
        nameCell(context, link.target, target),
        ...payload.map((input) => valueCell(context, input, row, names)),
        ...theirs.map((input) => brief(valueCell(context, input, targets.get(target.key ?? '') ?? {}, theirNames))),
      ],
      href: hasOwnPage ? urls.details(join.model, keyOf(join.model.key, row)) : undefined,
    })),
    ordered: link.position !== undefined,
    asChips,
    pager: pagerOf(paging, (page) => `${urls.details(link.owner, key, { [pageParameter]: String(page) })}#${formName}`),
    editHref:
      mayEdit && context.changeableLinks(link.owner).includes(link)
        ? urls.edit(link.owner, key, { links: formName })
        : undefined,
  };
}

export async function childSection(
  context: ViewContext,
  db: Session,
  reference: Reference,
  parent: Row,
  mayEdit: boolean,
): Promise<ChildSection> {
  const { rights, urls } = context;
  const { model, back } = reference;
  const where = refersTo(reference, parent);
  const total = await count(db, model, where);
  const selection = { where, order: orderOf(model), slice: { offset: 0, limit: CHILDREN_SHOWN } };
  const values = valuesBesideName(rights, model, reference);
  const rows =
    total > 0 && model.key.length > 0 ? await readRecords(db, model, fieldsToShow(model, values), selection) : [];
  const input = model.inputs.find((candidate) => candidate.reference === reference);
  const names = await nameReferencedApart(db, values, rows);
  const canAdd =
    rights.can(model, 'create') &&
    input?.editable !== 'never' &&
    !rights.isLocked(reference) &&
    !back.readOnly &&
    (back.list || total === 0);

  const { target: owner } = reference;
  const key = keyOf(owner.key, parent);
  const editor = mayEdit && [...context.editable(owner, key).links.keys()].find(({ near }) => near === reference);
  return {
    title: back.title,
    editHref: editor ? urls.edit(owner, key, { links: editor.formName }) : undefined,
    total: numeral(total),
    columns: [{ title: model.title }, ...values.map(headingOf)],
    rows: zip(rows, await toldApart(db, model, await nameRows(db, model, rows))).map(([row, name]) => ({
      cells: [nameCell(context, model, name), ...values.map((value) => brief(valueCell(context, value, row, names)))],
    })),
    listHref: total > 0 && back.list ? urls.list(model, pointingHere(reference, parent)) : undefined,
    more: total > rows.length && rows.length > 0 ? `Show all ${numeral(total)}` : undefined,
    add: canAdd
      ? { text: `Add ${lowered(model.title)}`, href: urls.create(model, pointingHere(reference, parent)) }
      : undefined,
  };
}

function valuesBesideName(rights: Rights, model: Model, toParent?: Reference): Input[] {
  const known = model.inputs.filter(
    (input) => model.labels[0]?.includes(input) === true || (!!toParent && input.reference === toParent),
  );
  return tellingInputs(rights, model, VALUES_PER_RECORD, known);
}

function headingOf(input: Input): Section['columns'][number] {
  return { title: input.title, numeric: isNumeric(input) };
}
