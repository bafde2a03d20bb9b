// The steps around a save that `ModelController` leaves out to stay readable: binding a form, and what follows it.

import { canonicalKey, type Key } from '../../model/fields/keys.js';
import type { Model } from '../../model/schema/description.js';
import { lowerFirst } from '../../model/schema/words.js';
import { readOriginal, initialFormCells } from '../../operations/copy/original.js';
import type { Copy } from '../../operations/copy/save-copy.js';
import { catchUp } from '../../operations/drafts/catch-up.js';
import { emptyDraft, type Editable } from '../../operations/drafts/draft.js';
import { SAVE_AND_NEW, COMMAND, COPIED, COPY, FORM_ID, OFFERED, PRESETS } from '../../operations/drafts/field-names.js';
import { MalformedRequest } from '../../operations/errors.js';
import type { SaveRequest, SaveResult } from '../../operations/save.js';
import { bindDraft, bindPresets } from '../binding/bind.js';
import { commandOf, hasNewSearch, repostKindOf } from '../binding/commands.js';
import { SEARCHED_NOT_SAVED_MESSAGE } from '../view-models/messages.js';
import { loadSimilarRecordNote, type Note } from '../view-models/similar-records.js';
import { unlessUnavailable } from '../visit/page-error.js';
import type { Visit } from '../visit/visit.js';
import { createInPlace, type InPlace } from './create-in-place.js';

/** A Create or Edit form, ready to be saved or shown. */
export interface RecordForm extends SaveRequest {
  inPlace: InPlace;
  /** Whether the person pressed Save, rather than a button that only changes the form. */
  isSave: boolean;
}

/** The form as it is first opened. The address of a Create page may preset values, or name a record to copy. */
export async function bindOpenedForm(visit: Visit, model: Model, key: Key | undefined): Promise<RecordForm> {
  const editable = visit.editable(model, key);
  const draft = key === undefined ? bindPresets(visit.query, editable) : emptyDraft();
  const copy = await bindCopy(visit, editable);
  for (const { input, text } of copy ? initialFormCells(copy.original, editable) : []) draft.texts[input.name] ??= text;
  return { editable, draft, copy, inPlace: {}, isSave: false };
}

export async function bindPostedForm(visit: Visit, model: Model, key: Key | undefined): Promise<RecordForm> {
  const { form, request, site } = visit;
  const editable = visit.editable(model, key);
  const draft = bindDraft(form, editable);
  if (key !== undefined && form.has(FORM_ID))
    catchUp(draft, site.submissions.savedValuesBefore(visit.submission), repostKindOf(form, request.get('Accept')));
  const copy = await bindCopy(visit, editable);
  const inPlace = await createInPlace(visit, editable, draft);
  if (!form.has(COMMAND) && hasNewSearch(form)) inPlace.message ??= SEARCHED_NOT_SAVED_MESSAGE;
  return { editable, draft, copy, inPlace, isSave: commandOf(form) === undefined && !inPlace.refusal };
}

/** The record that a Create page is to copy, if its address names one, with the relations that are ticked to go along. */
async function bindCopy(visit: Visit, editable: Editable): Promise<Copy | undefined> {
  const { model } = editable;
  const given = editable.key === undefined ? visit.query.one(COPY) : undefined;
  if (given === undefined) return undefined;
  const key = canonicalKey(model.key, given);
  if (key === undefined)
    throw new MalformedRequest(`What is to be copied is not the ID of any ${lowerFirst(model.title)}.`);
  const original = await visit.read((db) => readOriginal(db, model, key, (other) => visit.editable(other, undefined)));
  const [ticked, offered] = [visit.form.all(COPIED), visit.form.all(OFFERED)];
  return {
    original,
    editable,
    links: original.links.filter(({ formName }) => ticked.includes(formName) || !offered.includes(formName)),
    extras: original.extras.filter(({ name }) => ticked.includes(name)),
  };
}

/** The saved record's page, or after "Save and add another" the Create page again. */
export function pageAfterSave({ form, urls }: Visit, model: Model, { created, key }: SaveResult): string {
  return created && form.has(SAVE_AND_NEW)
    ? urls.create(model, new URLSearchParams(form.one(PRESETS)))
    : urls.details(model, key);
}

/** Points out an existing record that has nearly the same name as a new one. */
export async function noteAfterSave(visit: Visit, form: RecordForm, saved: SaveResult): Promise<Note | undefined> {
  if (!saved.created) return undefined;
  return unlessUnavailable(loadSimilarRecordNote(visit, form.editable.model, saved.key, form.copy?.original.key));
}
