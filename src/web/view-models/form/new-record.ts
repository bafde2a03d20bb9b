import type { Rights } from '../../../model/policies/rights.js';
import type { Input, Link, Reference } from '../../../model/schema/description.js';
import { lowerFirst } from '../../../model/schema/words.js';
import { editorName, NEW_RECORD } from '../../../operations/drafts/field-names.js';
import type { FieldView } from './field-view.js';
import type { FormState } from './form.js';
import { fieldView } from './record-field.js';
import type { HiddenField } from '../cells.js';

export interface NewRecordView {
  /** "New job tag" */
  title: string;
  command: string;
  /** Set while the new record's fields are open. */
  open?: { marker: HiddenField; fields: FieldView[]; errors: string[] };
}

export function pickerName(picker: Input | Link): string {
  return 'join' in picker ? editorName(picker) : picker.name;
}

/** The foreign key behind a picker, if the person may create a record for it to point at. */
export function creatableReference(rights: Rights, picker: Input | Link): Reference | undefined {
  const reference = 'join' in picker ? (picker.children ? undefined : picker.far) : picker.reference;
  return reference && rights.can(reference.target, 'create') ? reference : undefined;
}

export function newRecordView(outer: FormState, picker: Input | Link): NewRecordView | undefined {
  const { context, editable, newRecord } = outer;
  const isEditable = 'join' in picker ? editable.links.has(picker) : editable.inputs.includes(picker);
  const reference = isEditable && creatableReference(context.rights, picker);
  if (!reference) return undefined;
  const view = { title: `New ${lowerFirst(reference.target.title)}`, command: `new:${pickerName(picker)}` };
  // Only one new record is open at a time, since opening another would drop what was typed into the first.
  if (newRecord?.picker !== picker) return newRecord ? undefined : view;

  const { form } = newRecord;
  const fields = form.editable.inputs.flatMap((input) => fieldView(form, input) ?? []);
  const errors = form.feedback.summary().flatMap(({ text, anchor }) => (anchor ? [] : [text]));
  const focused = fields.find(({ control }) => control?.errors.length) ?? fields[0];
  if (focused?.control) focused.control.attributes.autofocus = true;
  return { ...view, open: { marker: { name: NEW_RECORD, value: pickerName(picker) }, fields, errors } };
}
