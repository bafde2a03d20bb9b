// What a link editor shows: the links as they are stored now, some records that could be linked, and on top of both
// whatever the person has changed. A changed row is always shown, so paging and searching never lose one.

import { optionalKeyOf, rowOfKey, type Key, type Row } from '../../../model/fields/keys.js';
import { defaultTexts, textsOf, type Texts } from '../../../model/fields/texts.js';
import { narrowing } from '../../../model/policies/choices.js';
import { allOfThem, EVERY_ROW, type Condition } from '../../../model/policies/condition.js';
import type { Input, Link, Reference } from '../../../model/schema/description.js';
import { inputOf } from '../../../model/schema/inputs.js';
import { emptyLinkDraft, isTouched, type Draft, type RowDraft } from '../../../operations/drafts/draft.js';
import { editorName } from '../../../operations/drafts/field-names.js';
import { readCandidates, type Candidates } from '../../../store/read/candidates.js';
import { canBeLinked, countLinks, findLinkRows, readLinks, type Linked } from '../../../store/read/links.js';
import { nameReferenced, type Name, type ReferencedNames } from '../../../store/read/names.js';
import { asChoices } from '../../../store/read/namesakes.js';
import { findByKey } from '../../../store/rows.js';
import type { Session } from '../../../store/session.js';
import { lastDeletedFirst } from '../../../store/soft-deletes.js';
import { isLinkedFrom, pointingAt } from '../../../store/sql/links.js';
import { zip } from '../../../util/collections.js';
import { inOrder } from '../../binding/commands.js';
import { pagingOf, type Paging } from '../paging.js';
import { loadPicker, nameChosen, type Picker } from '../picker.js';
import { mostToAdd, roomIn } from './editor-room.js';
import { loadMovable } from './movable.js';

/** One record of a listbox, or one row of a checkbox table or a row list. */
export interface LinkRow {
  /** The linked record's key. In a row list, the row's own. */
  id: string;
  label: string;
  selected: boolean;
  /** The payload as text, by field: `{ JobId: '2', Ext: '4711' }`. */
  texts: Texts;
}

export interface EditorRow extends LinkRow, Name {
  was: Texts | undefined;
  stored: Row | undefined;
  confirmed: boolean;
  arrives?: boolean;
}

export interface LinkEditor {
  link: Link;
  editable: boolean;
  payload: Input[];
  rows: EditorRow[];
  /** The options of each dropdown in the payload. */
  pickers: Map<Input, Picker>;
  names: ReferencedNames;
  search: string;
  searchable: boolean;
  truncated: boolean;
  /** Set where all matches were to be added, and they are too many. */
  hasTooManyToAdd: boolean;
  /** Set where there are too many links to show at once. */
  paging: Paging | undefined;
  canAdd: boolean;
  spareRows: number;
  /** The children that could be moved here. */
  movable: Picker | undefined;
}

export interface EditorRequest {
  link: Link;
  editable: boolean;
  payload: Input[];
  /** The stored record, unless it is new. */
  owner: Row | undefined;
  /** The record as the form now has it, which decides the scope of what can be linked. */
  values: Row;
  /** What the owner's `choices` allow to be linked. */
  choices: Condition | undefined;
  draft: Draft;
}

const NO_CANDIDATES: Candidates = { shown: [], searchable: false, truncated: false };

export async function loadLinkEditor(db: Session, request: EditorRequest): Promise<LinkEditor> {
  const { link, editable, payload, owner, values, draft } = request;
  const { rows: drafted, page, spareRows, takesAllMatches } = draft.links.get(link) ?? emptyLinkDraft();
  const search = draft.searches.get(editorName(link)) ?? '';
  const known = Object.entries(pointingAt(link.near, values)).filter(([, value]) => value != null);
  const scope = { ...db.viewer.fillOf(link.join.model), ...Object.fromEntries(known) };
  const choicesFor = async (reference: Reference): Promise<Condition> =>
    allOfThem([
      (reference === link.far ? request.choices : undefined) ?? EVERY_ROW,
      await narrowing(db.viewer, [reference], scope),
    ]);

  const room = await roomIn(db, link);
  const { linked, paging } = owner
    ? await readPage(db, link, owner, { page, size: room }, search)
    : { linked: [], paging: undefined };
  const alreadyShown = owner && canBeLinked(link, owner) ? isLinkedFrom(db, link, owner) : undefined;
  const query = editable &&
    link.editor !== 'rows' && {
      reference: link.far,
      scope,
      search,
      alreadyShown,
      room,
      choices: await choicesFor(link.far),
    };
  const candidates = query ? await readCandidates(db, query) : NO_CANDIDATES;
  const all = query && takesAllMatches ? await readCandidates(db, { ...query, limit: mostToAdd(link) }) : undefined;

  const taken = all && !all.truncated ? all : undefined;
  const rows = storedRows(request, linked, taken ?? candidates);
  await showRemovedPayload(db, request, rows);
  await applyChanges(
    db,
    request,
    rows,
    drafted.filter((row) => isTouched(link, row)),
  );
  for (const { value } of taken?.shown ?? []) Object.assign(rows.get(value) ?? {}, { selected: true });
  const shown =
    link.editor === 'rows'
      ? [...rows.values()]
      : await asChoices(db, link.target, [...rows.values()], candidates.searchable);

  const pickers = new Map<Input, Picker>();
  for (const input of payload) {
    const { reference, name } = input;
    if (!reference) continue;
    const chosen = shown.flatMap(({ texts, was }) => [texts[name] ?? '', was?.[name] ?? '']);
    const choices = {
      reference,
      scope,
      search: draft.searches.get(`${link.formName}.${name}`),
      choices: await choicesFor(reference),
    };
    pickers.set(input, await loadPicker(db, choices, chosen));
  }
  const isMissed = (input: Input): boolean =>
    input.required &&
    !input.fillsItself &&
    !payload.includes(input) &&
    db.viewer.canChange(link.join.model, input, true);
  const canAdd = editable && db.viewer.canChangeRows(link, 'add') && !link.payload.some(isMissed);
  const fixed = payload.filter((input) => !editable || !db.viewer.canType(link, input, false));

  return {
    link,
    editable,
    payload,
    rows: arranged(link, shown, candidates.searchable),
    pickers,
    names: await nameReferenced(
      db,
      [...fixed, ...(shown.some(({ arrives }) => arrives) ? [inputOf(link, link.near)] : [])],
      shown.flatMap(({ stored }) => (stored ? [stored] : [])),
    ),
    search,
    searchable: candidates.searchable || paging !== undefined,
    truncated: candidates.truncated && !taken,
    hasTooManyToAdd: all?.truncated === true,
    movable:
      editable && db.viewer.canChangeRows(link, 'move')
        ? await loadMovable(db, link, owner, draft, [...rows.keys()])
        : undefined,
    paging,
    canAdd,
    spareRows: canAdd ? Math.max(spareRows, shown.some(({ was }) => !was) ? 0 : 1) : 0,
  };
}

/** Links that fit on one page are all shown, whatever is being searched for. */
async function readPage(
  db: Session,
  link: Link,
  owner: Row,
  { page, size }: { page: number; size: number },
  search: string,
): Promise<{ linked: Linked[]; paging: Paging | undefined }> {
  const total = await countLinks(db, link, owner);
  if (total <= size) {
    return {
      linked: total > 0 ? await readLinks(db, link, owner, undefined, total) : [],
      paging: undefined,
    };
  }
  const paging = pagingOf(search ? await countLinks(db, link, owner, search) : total, page, size);
  return { linked: await readLinks(db, link, owner, paging.slice, paging.total, search), paging };
}

/** A short list keeps one order, ticked or not, so that a record is always found in the same place. */
function storedRows(
  { link, payload, owner }: EditorRequest,
  linked: Linked[],
  candidates: Candidates,
): Map<Key, EditorRow> {
  const rows = new Map<Key, EditorRow>();
  const texts = defaultTexts(payload);
  const refusesItself = link.join.symmetric || link.join.acyclic;
  const ownId = owner && refusesItself ? optionalKeyOf(link.far.targetFields, owner) : undefined;
  const offer = (): void => {
    for (const { value: id, label, key } of candidates.shown.filter(
      ({ value }) => value !== ownId && !rows.has(value),
    )) {
      rows.set(id, { id, label, key, selected: false, texts, was: undefined, stored: undefined, confirmed: false });
    }
  };

  if (!link.position && !candidates.searchable) offer();
  for (const { id, target, row } of linked) {
    const was = textsOf(payload, row);
    rows.set(id, {
      id,
      label: target.label,
      key: target.key,
      selected: true,
      texts: was,
      was,
      stored: row,
      confirmed: false,
    });
  }
  offer();
  return rows;
}

/** Ticking a soft-deleted link brings its row back, so the row shows what it had. */
async function showRemovedPayload(
  db: Session,
  { link, payload, owner }: EditorRequest,
  rows: Map<Key, EditorRow>,
): Promise<void> {
  if (!owner || link.editor !== 'table' || !link.join.model.softDelete) return;
  const unticked = [...rows.values()].filter(({ selected }) => !selected);
  const found = await findLinkRows(
    db.withDeleted(),
    link,
    unticked.map(({ id }) => ({ owner, id })),
  );
  for (const [row, removed] of zip(unticked, found)) {
    const latest = lastDeletedFirst(link.join.model, removed)[0];
    if (latest)
      row.texts = {
        ...row.texts,
        ...textsOf(
          payload.filter((input) => input !== link.position),
          latest,
        ),
      };
  }
}

async function applyChanges(
  db: Session,
  request: EditorRequest,
  rows: Map<Key, EditorRow>,
  changed: RowDraft[],
): Promise<void> {
  const { link, payload, owner } = request;
  const offPage = changed.filter(({ id }) => !rows.has(id));
  const shownAsLinked = offPage.filter(({ was }) => was);
  const found = owner
    ? await findLinkRows(
        db,
        link,
        shownAsLinked.map(({ id }) => ({ owner, id })),
      )
    : [];
  const storedOffPage = new Map(zip(shownAsLinked, found).map(([{ id }, [row]]) => [id, row]));
  const arriving = offPage.filter(({ arrives }) => arrives).map(({ id }) => rowOfKey(link.target.key, id));
  for (const [id, row] of await findByKey(db, link.target, link.target.key, arriving)) storedOffPage.set(id, row);
  const farName = payload.find(({ reference }) => reference === link.far)?.name ?? '';
  const targetOf = ({ id, was, texts }: RowDraft): Key =>
    link.children ? (was ? id : '') : link.editor === 'rows' ? (texts[farName] ?? '') : id;
  const names = new Map(
    (await nameChosen(db, link.far, offPage.map(targetOf).filter(Boolean))).map((name) => [name.value, name]),
  );

  for (const row of changed) {
    const { id, linked: selected, confirmed, arrives } = row;
    const { label, key } = rows.get(id) ?? names.get(targetOf(row)) ?? { label: '', key: undefined };
    const stored = rows.get(id)?.stored ?? storedOffPage.get(id);
    if (stored ?? !arrives)
      rows.set(id, { id, label, key, selected, confirmed, arrives, stored, ...refreshed(row, payload, stored) });
  }
}

/** In a row that stays, the cells that the person left alone show what is stored now. */
function refreshed(
  { was, texts, linked }: RowDraft,
  payload: Input[],
  stored: Row | undefined,
): Pick<EditorRow, 'was' | 'texts'> {
  if (!was || !stored || !linked) return { was, texts };
  const current = textsOf(
    payload.filter(({ name }) => texts[name] === was[name]),
    stored,
  );
  return { was: { ...was, ...current }, texts: { ...texts, ...current } };
}

/** Where there is an order or a search, what is linked (or was, until now) comes before what could be. */
function arranged({ position }: Link, rows: EditorRow[], isSearchable: boolean): EditorRow[] {
  if (!position && !isSearchable) return rows;
  const linked = rows.filter(({ selected, was }) => selected || was);
  return [...(position ? inOrder(linked, position) : linked), ...rows.filter(({ selected, was }) => !selected && !was)];
}
