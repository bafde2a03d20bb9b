// The rows of a link editor: the stored links, the records that could be linked, and the person's changes on top.

import { optionalKeyOf, parseValidKey, type Key, type Row } from '../../../model/fields/keys.js';
import { defaultTexts, toFormTexts } from '../../../model/fields/form-texts.js';
import type { Input, Link } from '../../../model/schema/description.js';
import { postedShapeOf } from '../../../model/schema/posted-shape.js';
import { isTouched, type RowDraft } from '../../../operations/drafts/draft.js';
import type { Candidates } from '../../../store/read/candidates.js';
import { findLinkRows, type NamedLink } from '../../../store/read/links.js';
import { findByKey } from '../../../store/rows.js';
import type { Session } from '../../../store/session.js';
import { sortByLatestDeletion } from '../../../store/soft-deletes.js';
import { zip } from '../../../util/collections.js';
import { sortByPosition } from '../../binding/commands.js';
import type { EditorRequest, EditorRow } from './link-editor.js';
import { loadChosenCandidates } from '../picker.js';

type RowsById = Map<Key, EditorRow>;

export async function buildRows(
  db: Session,
  request: EditorRequest,
  linked: NamedLink[],
  candidates: Candidates,
): Promise<RowsById> {
  const { link, payload, owner } = request;
  const rows: RowsById = new Map();
  const defaults = defaultTexts(payload);
  const forbidsSelfLink = link.join.symmetric || link.join.acyclic;
  const ownId = owner && forbidsSelfLink ? optionalKeyOf(link.far.targetFields, owner) : undefined;
  const addCandidates = (): void => {
    for (const { value: id, label, key } of candidates.shown)
      if (id !== ownId && !rows.has(id)) rows.set(id, { id, label, key, selected: false, texts: defaults });
  };

  // A short list keeps the order of its candidates, linked or not, so that a record is always in the same place.
  if (!link.position && !candidates.searchable) addCandidates();
  for (const { id, target, row } of linked) {
    const was = toFormTexts(payload, row);
    rows.set(id, { id, label: target.label, key: target.key, selected: true, texts: was, was, stored: row });
  }
  addCandidates();
  await showSoftDeletedPayload(db, request, rows);
  await applyChanges(db, request, rows);
  return rows;
}

/** Ticking a soft-deleted link restores its join row, so the unticked row shows the payload that would come back. */
async function showSoftDeletedPayload(db: Session, request: EditorRequest, rows: RowsById): Promise<void> {
  const { link, owner } = request;
  if (!owner || postedShapeOf(link) !== 'pairs' || !link.join.model.softDelete) return;
  const payload = request.payload.filter((input) => input !== link.position);
  const unticked = [...rows.values()].filter(({ selected }) => !selected);
  const addresses = unticked.map(({ id }) => ({ owner, id }));
  for (const [row, deleted] of zip(unticked, await findLinkRows(db.withDeleted(), link, addresses))) {
    const [latest] = sortByLatestDeletion(link.join.model, deleted);
    if (latest) row.texts = { ...row.texts, ...toFormTexts(payload, latest) };
  }
}

/** A row that the person changed is shown even if it is not on this page, so paging and searching lose no change. */
async function applyChanges(db: Session, request: EditorRequest, rows: RowsById): Promise<void> {
  const { link, payload, owner, draft } = request;
  const changed = draft.links.get(link)?.rows.filter((row) => isTouched(link, row)) ?? [];
  const offPage = changed.filter(({ id }) => !rows.has(id));
  const addresses = owner ? offPage.filter(({ was }) => was).map(({ id }) => ({ owner, id })) : [];
  const found = owner ? await findLinkRows(db, link, addresses) : [];
  const storedOffPage = new Map(zip(addresses, found).map(([{ id }, [row]]) => [id, row]));
  const movedHere = offPage.filter(({ arrives }) => arrives).map(({ id }) => parseValidKey(link.target.key, id));
  for (const [id, row] of await findByKey(db, link.target, link.target.key, movedHere)) storedOffPage.set(id, row);
  const targets = offPage.map((row) => targetKeyOf(request, row)).filter(Boolean);
  const names = new Map((await loadChosenCandidates(db, link.far, targets)).map((name) => [name.value, name]));

  for (const row of changed) {
    const { id, linked: selected, confirmed, arrives } = row;
    const { label, key } = rows.get(id) ?? names.get(targetKeyOf(request, row)) ?? { label: '', key: undefined };
    const stored = rows.get(id)?.stored ?? storedOffPage.get(id);
    if (arrives && !stored) continue;
    rows.set(id, { id, label, key, selected, confirmed, arrives, stored, ...refreshCells(row, payload, stored) });
  }
}

/** The key of the record that gives a row its label, or '' if there is no such record yet. */
function targetKeyOf({ link, payload }: EditorRequest, { id, was, texts }: RowDraft): Key {
  if (link.identity === 'target') return id;
  if (link.children) return was ? id : '';
  return texts[payload.find(({ reference }) => reference === link.far)?.name ?? ''] ?? '';
}

/** In a row that stays linked, the cells that the person left alone show what is stored at this moment. */
function refreshCells(row: RowDraft, payload: Input[], stored?: Row): Pick<RowDraft, 'was' | 'texts'> {
  const { was, texts, linked } = row;
  if (!was || !stored || !linked) return { was, texts };
  const untouched = payload.filter(({ name }) => texts[name] === was[name]);
  const current = toFormTexts(untouched, stored);
  return { was: { ...was, ...current }, texts: { ...texts, ...current } };
}

/** In an ordered or searchable editor, the rows that are or were linked come before the candidates. */
export function sortRows({ position }: Link, rows: EditorRow[], isSearchable: boolean): EditorRow[] {
  if (!position && !isSearchable) return rows;
  const linked = rows.filter(({ selected, was }) => selected || was);
  const candidates = rows.filter(({ selected, was }) => !selected && !was);
  return [...(position ? sortByPosition(linked, position) : linked), ...candidates];
}
