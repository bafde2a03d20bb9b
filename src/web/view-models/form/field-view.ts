import type { Control } from '../../../model/fields/field-type.js';
import { controlOf, isCheckbox, textOf } from '../../../model/fields/texts.js';
import type { Input } from '../../../model/schema/description.js';
import { isSecret } from '../../../model/schema/inputs.js';
import { isSubset } from '../../../model/schema/joins.js';
import { lowered } from '../../../model/schema/words.js';
import { beside, elementId, fieldName } from '../../../operations/drafts/field-names.js';
import { nameInputsOf } from '../../../store/read/twins.js';
import { commandFor } from '../../binding/commands.js';
import { RETYPE_ADVICE } from '../../binding/secrets.js';
import { misfitAt, valueCell, type Cell } from '../cells.js';
import type { Option } from '../picker.js';
import { warningOfTwins, type Note } from '../twins.js';
import { choiceView, type ChoiceView } from './choice.js';
import type { FormState } from './form.js';

/** What a template in views/fields/ gets, as `field`. */
export interface ControlView {
  partial: string;
  name: string;
  id: string;
  text: string;
  /** Every attribute of the control but its value. */
  attributes: Record<string, string | boolean | undefined>;
  /** For a dropdown. The first is the empty choice, where there is one. */
  options: Option[];
  errors: string[];
  choice: ChoiceView | undefined;
  /** Set while it holds a stored value that does not fit: "not a whole number". */
  misfit: string | undefined;
}

export interface FieldView {
  title: string;
  /** Set instead of `control` where the field cannot be edited. */
  fixed?: Cell;
  control?: ControlView;
  optional?: boolean;
  hint?: string;
  baseline?: HiddenField;
  search?: SearchView;
  /** The controls that its choices depend on. */
  dependsOn?: string[];
  /** Set where what was typed into a write-only field has not been saved. */
  retype?: string;
  /** Below the name of a new record: the controls that make it up, and what is said of its near twins. */
  twins?: { controls: string[]; note: Note | undefined };
}

export interface HiddenField {
  name: string;
  value: string;
}

/** The search of a picker that has too many records to show them all. */
export interface SearchView {
  name: string;
  id: string;
  label: string;
  text: string;
  command: string;
  note: string;
  /** Whether more match than are shown. */
  truncated?: boolean;
}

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
  const control = controlOf(input, text ?? cell.text);
  const hint = [
    fillsItself && 'Filled in automatically if left empty',
    mustDiffer(form, input) && 'Must differ from the original’s',
    control.hint,
  ]
    .filter(Boolean)
    .join('. ');
  const { errors, conflict } = feedback.at({ input }, elementId(name));

  const search = picker?.searchable
    ? searchView(form.prefix + input.name, input.reference?.target.pluralTitle ?? title, picker)
    : undefined;
  return {
    title,
    optional: !input.required,
    hint,
    baseline: { name: beside.baseline(name), value: JSON.stringify(cell.was) },
    search,
    twins: twinsAt(form, input),
    dependsOn: input.reference && form.dependencies.get(input.reference),
    control: controlView(input, name, text ?? cell.text, {
      misfit: misfitAt(input, stored?.record, text ?? cell.text),
      options: options ?? picker?.options,
      errors,
      choice: conflict && choiceView(conflict, name, { [input.name]: cell.text }, form.pickers),
      attributes: {
        ...requiring(input.required && !fillsItself && !isCheckbox(input) && input.fields[0].defaultValue !== ''),
        'data-search': search?.name,
        'aria-describedby': hint ? `${elementId(name)}-hint` : undefined,
      },
    }),
  };
}

function mustDiffer({ model, original }: FormState, input: Input): boolean {
  const isUnique = model.uniques.some((unique) => isSubset(unique, input.fields));
  return !!original && isUnique && !input.fields[0].generatedBy && textOf(input, original.record) !== '';
}

function twinsAt({ context, model, prefix, isNew, twins }: FormState, input: Input): FieldView['twins'] {
  const parts = isNew ? nameInputsOf(context.rights, model) : [];
  if (input !== parts.at(-1)) return undefined;
  return {
    controls: parts.map((part) => prefix + fieldName(model, part)),
    note: warningOfTwins(context, model, twins),
  };
}

function secretView({ model, prefix, isNew, draft, feedback }: FormState, input: Input): FieldView {
  const name = prefix + fieldName(model, input);
  const { errors } = feedback.at({ input }, elementId(name));
  const required = isNew && input.required && !input.fillsItself;
  const wasTyped = input.name in draft.texts;
  const hint = isNew || wasTyped ? '' : 'Leave it empty to keep it as it is';
  const attributes = {
    type: 'password',
    autocomplete: 'new-password',
    ...requiring(required),
    'aria-describedby': hint ? `${elementId(name)}-hint` : undefined,
  };
  return {
    title: input.title,
    optional: isNew && !required,
    hint,
    retype: wasTyped && errors.length === 0 ? RETYPE_ADVICE : undefined,
    baseline: { name: beside.baseline(name), value: '""' },
    control: { ...controlView(input, name, '', { errors, attributes }), partial: 'input' },
  };
}

/** With `required` the browser would refuse a search until the rest is filled in, and hide the server's other errors. */
function requiring(isRequired: boolean): ControlView['attributes'] {
  return { 'aria-required': isRequired && 'true' };
}

type ControlExtras = Partial<Pick<ControlView, 'options' | 'errors' | 'choice' | 'attributes' | 'misfit'>>;

export function controlView(input: Input, name: string, text: string, extras: ControlExtras): ControlView {
  const { errors = [], choice, attributes, misfit } = extras;
  const control = controlOf(input, text);
  const id = elementId(name);
  const describedBy = [attributes?.['aria-describedby'], errors.length > 0 && `${id}-error`].filter(Boolean).join(' ');
  return {
    partial: control.partial,
    name,
    id,
    text,
    attributes: {
      name,
      id,
      ...control.attributes,
      ...attributes,
      'aria-invalid': errors.length > 0 && 'true',
      'aria-describedby': describedBy || undefined,
    },
    options: optionsOf(input, control, text, extras.options),
    errors,
    choice,
    misfit,
  };
}

/** A dropdown without its current value would post another one, and so change it unasked. */
function optionsOf(input: Input, control: Control, text: string, given: Option[] | undefined): Option[] {
  const options = given ?? control.choices;
  if (!options) return [];
  const isListed = text === '' || options.some(({ value }) => value === text);
  const blank = { value: '', label: input.required ? 'Choose…' : 'None' };
  return [blank, ...(isListed ? [] : [{ value: text, label: text }]), ...options];
}

export function searchView(
  name: string,
  title: string,
  { search, truncated }: { search: string; truncated: boolean },
  command = commandFor('refresh'),
): SearchView {
  const narrowing = search ? 'Type more to narrow them down.' : 'Search to find the rest.';
  return {
    name: beside.search(name),
    id: `find_${elementId(name)}`,
    label: `Search ${lowered(title)}`,
    text: search,
    command,
    truncated,
    note: truncated ? `Only the first ${search ? 'matches' : 'choices'} are shown. ${narrowing}` : '',
  };
}
