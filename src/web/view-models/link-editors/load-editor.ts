import type { Row } from '../../../model/fields/keys.js';
import { combinedChoices } from '../../../model/policies/choices.js';
import { andConditions, EVERY_ROW } from '../../../model/policies/condition.js';
import type { Input, Reference } from '../../../model/schema/description.js';
import { inputForEnd } from '../../../model/schema/inputs.js';
import { emptyLinkDraft } from '../../../operations/drafts/draft.js';
import { editorName } from '../../../operations/drafts/field-names.js';
import { readCandidates, type CandidateQuery, type Candidates } from '../../../store/read/candidates.js';
import { canBeLinked, countLinks, readLinks, type NamedLink } from '../../../store/read/links.js';
import { nameReferenced } from '../../../store/read/names.js';
import { disambiguateChoices } from '../../../store/read/disambiguate.js';
import type { Session } from '../../../store/session.js';
import { isLinkedFrom, toForeignKey } from '../../../store/sql/links.js';
import type { EditorRequest, EditorRow, LinkEditor } from './link-editor.js';
import { paginate, type Paging } from '../paging.js';
import { loadPicker, type Picker } from '../picker.js';
import { buildRows, sortRows } from './editor-rows.js';
import { loadMovable } from './movable.js';
import { pageSizeOf } from './page-size.js';
import { widgetOf } from './widgets/registry.js';

const NO_CANDIDATES: Candidates = { shown: [], searchable: false, truncated: false };

/** Reads what a link editor shows: a page of the stored links, some records that could be linked, and its dropdowns. */
export async function loadLinkEditor(db: Session, request: EditorRequest): Promise<LinkEditor> {
  const { link, editable, payload, owner, draft } = request;
  const { listsCandidates, maxRows } = widgetOf(link);
  const { page, spareRows, addsAllMatches } = draft.links.get(link) ?? emptyLinkDraft();
  const search = draft.searches.get(editorName(link)) ?? '';
  const size = await pageSizeOf(db, link);
  const { linked, paging } = await readPage(db, request, { page, size, search });

  const alreadyShown = owner && canBeLinked(link, owner) ? isLinkedFrom(db, link, owner) : undefined;
  const allowed = editable && listsCandidates && (await allowedRecords(db, request, link.far));
  const query = allowed && { ...allowed, search, alreadyShown, room: size };
  const candidates = query ? await readCandidates(db, query) : NO_CANDIDATES;
  const allMatches = query && addsAllMatches ? await readCandidates(db, { ...query, limit: maxRows }) : undefined;
  const added = allMatches?.truncated ? undefined : allMatches;

  const rowsById = await buildRows(db, request, linked, added ?? candidates);
  for (const { value } of added?.shown ?? []) Object.assign(rowsById.get(value) ?? {}, { selected: true });
  let rows = [...rowsById.values()];
  // Where a row stands for a record, two records with the same label must be told apart.
  if (link.identity === 'target') rows = await disambiguateChoices(db, link.target, rows, candidates.searchable);

  const pickers = await loadPayloadPickers(db, request, rows);
  const inputsToName = payload.filter((input) => !editable || !db.viewer.canChangeRowInput(link, input, false));
  if (rows.some(({ arrives }) => arrives)) inputsToName.push(inputForEnd(link, link.near));
  const storedRows = rows.flatMap(({ stored }) => (stored ? [stored] : []));
  const canAdd = editable && canAddRows(db, request);
  const canMoveHere = editable && db.viewer.canChangeRows(link, 'move');
  return {
    link,
    editable,
    payload,
    rows: sortRows(link, rows, candidates.searchable),
    pickers,
    names: await nameReferenced(db, inputsToName, storedRows),
    search,
    searchable: candidates.searchable || paging !== undefined,
    truncated: candidates.truncated && !added,
    exceededAddLimit: allMatches?.truncated ? maxRows : undefined,
    movable: canMoveHere ? await loadMovable(db, request, [...rowsById.keys()]) : undefined,
    paging,
    canAdd,
    spareRows: canAdd ? Math.max(spareRows, rows.some(({ was }) => !was) ? 0 : 1) : 0,
  };
}

/** Links that fit on one page are all shown, whatever is being searched for. */
async function readPage(
  db: Session,
  { link, owner }: EditorRequest,
  { page, size, search }: { page: number; size: number; search: string },
): Promise<{ linked: NamedLink[]; paging?: Paging }> {
  const total = owner ? await countLinks(db, link, owner) : 0;
  if (!owner || total === 0) return { linked: [] };
  if (total <= size) return { linked: await readLinks(db, link, owner, undefined, total) };
  const paging = paginate(search ? await countLinks(db, link, owner, search) : total, page, size);
  return { linked: await readLinks(db, link, owner, paging.slice, paging.total, search), paging };
}

/** A query for the records that one foreign key of this owner's links may point at. */
async function allowedRecords(db: Session, request: EditorRequest, reference: Reference): Promise<CandidateQuery> {
  const { link, values } = request;
  const ownerKey = Object.entries(toForeignKey(link.near, values)).filter(([, value]) => value != null);
  const scope: Row = { ...db.viewer.fillValuesOf(link.join.model), ...Object.fromEntries(ownerKey) };
  const ownerChoices = (reference === link.far ? request.choices : undefined) ?? EVERY_ROW;
  const choices = andConditions([ownerChoices, await combinedChoices(db.viewer, [reference], scope)]);
  return { reference, scope, choices };
}

async function loadPayloadPickers(db: Session, request: EditorRequest, rows: EditorRow[]): Promise<Map<Input, Picker>> {
  const pickers = new Map<Input, Picker>();
  for (const input of request.payload) {
    if (!input.reference) continue;
    const chosen = rows.flatMap(({ texts, was }) => [texts[input.name] ?? '', was?.[input.name] ?? '']);
    const search = request.draft.searches.get(`${request.link.formName}.${input.name}`);
    const allowed = await allowedRecords(db, request, input.reference);
    pickers.set(input, await loadPicker(db, { ...allowed, search }, chosen));
  }
  return pickers;
}

/** No row can be added if the form leaves out a required value that the person would have to give. */
function canAddRows({ viewer }: Session, { link, payload }: EditorRequest): boolean {
  const isNeeded = (input: Input): boolean =>
    input.required && !input.fillsItself && viewer.canChange(link.join.model, input, true);
  const lacksInput = link.payload.some((input) => !payload.includes(input) && isNeeded(input));
  return viewer.canChangeRows(link, 'add') && !lacksInput;
}
