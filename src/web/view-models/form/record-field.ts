import { controlOf, isCheckbox, toFormText } from '../../../model/fields/form-texts.js';
import type { Input } from '../../../model/schema/description.js';
import { isSecret } from '../../../model/schema/inputs.js';
import { isSubset } from '../../../model/schema/joins.js';
import { stateField, elementId, fieldName } from '../../../operations/drafts/field-names.js';
import { textLabelInputs } from '../../../store/read/similar-records.js';
import { RETYPE_ADVICE } from '../../binding/secrets.js';
import { misfitNoteForControl, nameCell, valueCell } from '../cells.js';
import type { Option } from '../picker.js';
import { choiceView } from './choice.js';
import { controlView, searchView, type ControlView, type FieldView } from './field-view.js';
import type { FormState } from './form.js';

/** One of the record's own fields, unless it is hidden from this person. A view may pass its own text and options. */
export function fieldView(form: FormState, input: Input, text?: string, options?: Option[]): FieldView | undefined {
  const { model, stored, context, feedback } = form;
  const { title } = input;
  if (isSecret(input)) return form.editable.inputs.includes(input) ? secretView(form, input) : undefined;
  if (!context.rights.canSee(input)) return undefined;
  if (!form.editable.inputs.includes(input)) {
    return stored && { title, fixed: valueCell(context, input, stored.record, stored.names) };
  }

  const name = form.prefix + fieldName(model, input);
  const cell = form.cellOf(input);
  const picker = form.pickers.get(input);
  const fillsItself = form.isNew && input.fields.every((field) => field.generatedBy);
  const shownText = text ?? cell.text;
  const isRequired = input.required && !fillsItself && !isCheckbox(input) && input.fields[0].defaultValue !== '';
  const hints = [
    fillsItself && 'Filled in automatically if left empty',
    mustDiffer(form, input) && 'Must differ from the original’s',
    controlOf(input, shownText).hint,
  ];
  const hint = hints.filter(Boolean).join('. ');
  const { errors, conflict } = feedback.at({ input }, elementId(name));

  const search = searchView(form.prefix + input.name, input.reference?.target.pluralTitle ?? title, picker);
  return {
    title,
    optional: !input.required,
    hint,
    baseline: { name: stateField.baseline(name), value: JSON.stringify(cell.was) },
    search,
    twins: similarRecordsView(form, input),
    dependsOn: input.reference && form.dependencies.get(input.reference),
    control: controlView(input, name, shownText, {
      misfit: misfitNoteForControl(input, stored?.record, shownText),
      options: options ?? picker?.options,
      errors,
      choice: conflict && choiceView(conflict, name, { [input.name]: cell.text }, form.pickers),
      attributes: { ...ariaAttributes(name, isRequired, hint), 'data-search': search?.name },
    }),
  };
}

function mustDiffer({ model, original }: FormState, input: Input): boolean {
  const isUnique = model.uniques.some((unique) => isSubset(unique, input.fields));
  return !!original && isUnique && !input.fields[0].generatedBy && toFormText(input, original.record) !== '';
}

function similarRecordsView(form: FormState, input: Input): FieldView['twins'] {
  const { context, model, prefix, isNew } = form;
  const nameInputs = isNew ? textLabelInputs(context.rights, model) : [];
  if (input !== nameInputs.at(-1)) return undefined;
  const controls = nameInputs.map((nameInput) => prefix + fieldName(model, nameInput));
  const links = form.similarRecords.map((name) => nameCell(context, model, name));
  const note = links.length > 0 ? { text: 'You can still save this, but it may be there already:', links } : undefined;
  return { controls, note };
}

function secretView({ model, prefix, isNew, draft, feedback }: FormState, input: Input): FieldView {
  const name = prefix + fieldName(model, input);
  const { errors } = feedback.at({ input }, elementId(name));
  const required = isNew && input.required && !input.fillsItself;
  const wasTyped = input.name in draft.texts;
  const hint = isNew || wasTyped ? '' : 'Leave it empty to keep it as it is';
  const attributes = { type: 'password', autocomplete: 'new-password', ...ariaAttributes(name, required, hint) };
  return {
    title: input.title,
    optional: isNew && !required,
    hint,
    retype: wasTyped && errors.length === 0 ? RETYPE_ADVICE : undefined,
    baseline: { name: stateField.baseline(name), value: '""' },
    control: { ...controlView(input, name, '', { errors, attributes }), partial: 'input' },
  };
}

/** With a plain `required`, the browser would block a search until all is filled in, and hide the server's errors. */
function ariaAttributes(name: string, isRequired: boolean, hint: string): ControlView['attributes'] {
  return { 'aria-required': isRequired && 'true', 'aria-describedby': hint ? `${elementId(name)}-hint` : undefined };
}
