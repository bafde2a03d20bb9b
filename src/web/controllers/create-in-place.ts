// A record that a picker lacks can be created on the form itself. Its fields open below the picker, under names that
// start with `_new.`, and it is saved on its own while the form around it stays unsaved.

import { keyOf, type Key } from '../../model/fields/keys.js';
import { defaultTexts } from '../../model/fields/form-texts.js';
import type { Input, Link, Reference } from '../../model/schema/description.js';
import { inputForEnd } from '../../model/schema/inputs.js';
import { isSubset } from '../../model/schema/joins.js';
import { emptyDraft, emptyLinkDraft, type Draft, type Editable } from '../../operations/drafts/draft.js';
import { NEW_RECORD, newRowId } from '../../operations/drafts/field-names.js';
import { saveRecord } from '../../operations/save.js';
import { readRecord } from '../../store/read/records.js';
import { Refusal, type Edit, type Problem } from '../../store/write/edit.js';
import { bindDraft } from '../binding/bind.js';
import { commandOf } from '../binding/commands.js';
import { PostedForm } from '../binding/posted-form.js';
import { Feedback } from '../view-models/form/feedback.js';
import { FormState, type NewRecord } from '../view-models/form/form.js';
import { creatableReference, pickerName } from '../view-models/form/new-record.js';
import { savedMessage } from '../view-models/messages.js';
import { loadSimilarRecordNote, type Note } from '../view-models/similar-records.js';
import type { Visit } from '../visit/visit.js';

export interface InPlace {
  /** Set while the new record's fields are open. */
  newRecord?: NewRecord;
  refusal?: Refusal;
  message?: string;
  note?: Note;
}

/** Opens, keeps, closes or saves the new record, as the pressed button says. Once saved, it is selected in `outer`. */
export async function createInPlace(visit: Visit, around: Editable, outer: Draft): Promise<InPlace> {
  const command = commandOf(visit.form);
  const opening = command?.startsWith('new:') ? command.slice('new:'.length) : undefined;
  const name = opening ?? (command === 'cancel' ? undefined : visit.form.one(NEW_RECORD));
  const picker = name && [...around.inputs, ...around.links.keys()].find((member) => pickerName(member) === name);
  const reference = picker && creatableReference(visit.rights, picker);
  if (!picker || !reference) return {};

  const { target } = reference;
  const fullForm = visit.editable(target, undefined);
  const isNeeded = (input: Input): boolean =>
    (input.required && !input.fillsItself) ||
    (!input.fillsItself && isSubset(input.fields, reference.targetFields)) ||
    target.labels[0]?.includes(input) === true;
  const editable: Editable = { ...fullForm, inputs: fullForm.inputs.filter(isNeeded), links: new Map() };
  const draft = opening
    ? initialDraft(outer.searches.get(searchNameOf(picker)), editable)
    : bindDraft(innerForm(visit.form), editable);

  // Enter in a field of the new record presses the outer form's Save, which then creates the record first.
  const isFilledIn = Object.entries(draft.texts).some(([field, text]) => text !== draft.was[field]);
  if (command === undefined && !isFilledIn) return {};
  let refusal: Refusal | undefined;
  try {
    if (command === 'create' || command === undefined) {
      const check = (edit: Edit): Problem[] => emptyTargets(edit, reference);
      const saved = await saveRecord(visit.context, { editable, draft, check });
      const record = await visit.read((db) => readRecord(db, target, saved.key));
      select(outer, picker, keyOf(reference.targetFields, record));
      return {
        message: `${savedMessage(target, saved)} It is selected below, and this form is not saved yet.`,
        note: await loadSimilarRecordNote(visit, target, saved.key),
      };
    }
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    refusal = error;
  }
  const form = new FormState(visit, editable, draft, new Feedback(refusal?.problems), undefined, `${NEW_RECORD}.`);
  for (const input of editable.inputs) if (input.reference) await form.options(input.name);
  await form.findSimilarRecords();
  return { newRecord: { picker, form }, refusal };
}

/** The new record's fields, under the names that they would have on a form of their own. */
function innerForm(form: PostedForm): PostedForm {
  const prefix = new RegExp(`^(_was\\.|_find\\.)?${NEW_RECORD}\\.`);
  const fields = form.entries().filter(([name]) => prefix.test(name));
  return new PostedForm(fields.map(([name, value]) => [name.replace(prefix, '$1'), value]));
}

/** The name of a picker's search box. In a row list, the box belongs to the dropdown for the far end. */
function searchNameOf(picker: Input | Link): string {
  return 'join' in picker && picker.identity === 'row'
    ? `${picker.formName}.${inputForEnd(picker, picker.far).name}`
    : pickerName(picker);
}

/** The draft of the new record. A search that found nothing is most likely the name that the person wants for it. */
function initialDraft(search: string | undefined, { model }: Editable): Draft {
  const label = model.labels[0]?.find(({ reference, fields: [field] }) => !reference && field.type === 'String');
  return { ...emptyDraft(), texts: label && search ? { [label.name]: search } : {} };
}

/** An optional column that the picker points at must be filled in, or the new record could not be chosen. */
function emptyTargets({ cells }: Edit, { targetFields }: Reference): Problem[] {
  return cells
    .filter(({ input, text }) => text === '' && isSubset(input.fields, targetFields))
    .map(({ input }) => ({ at: { input }, message: `${input.title} is required here.` }));
}

function select(draft: Draft, picker: Input | Link, value: Key): void {
  draft.searches.delete(searchNameOf(picker));
  if (!('join' in picker)) {
    draft.texts[picker.name] = value;
    return;
  }
  const editor = draft.links.get(picker) ?? emptyLinkDraft();
  const isRowList = picker.identity === 'row';
  const texts = defaultTexts(picker.payload);
  if (isRowList) texts[inputForEnd(picker, picker.far).name] = value;
  const id = isRowList ? newRowId('created') : value;
  editor.rows.push({ id, was: undefined, texts, linked: true, confirmed: false });
  draft.links.set(picker, editor);
}
