// The view models of a field, its control and its search. Forms, the matrix, bulk actions and filters share them.

import type { Control } from '../../../model/fields/field-type.js';
import { controlOf } from '../../../model/fields/form-texts.js';
import type { Input } from '../../../model/schema/description.js';
import { lowerFirst } from '../../../model/schema/words.js';
import { stateField, elementId } from '../../../operations/drafts/field-names.js';
import { commandFor } from '../../binding/commands.js';
import type { Cell, HiddenField } from '../cells.js';
import type { Option, Picker } from '../picker.js';
import type { Note } from '../similar-records.js';
import type { ChoiceView } from './choice.js';

/** What a template in views/fields/ gets, as `field`. */
export interface ControlView {
  partial: string;
  name: string;
  id: string;
  text: string;
  /** Every attribute of the control but its value. */
  attributes: Record<string, string | boolean | undefined>;
  /** The options of a dropdown, starting with the empty choice. */
  options: Option[];
  errors: string[];
  choice: ChoiceView | undefined;
  /** Set while the control holds a stored value that does not fit its field: "not a whole number". */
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
  /** The names of the controls that the field's choices depend on. */
  dependsOn?: string[];
  /** Set where what was typed into a write-only field has not been saved. */
  retype?: string;
  /** Set on the last field of a new record's name: the controls of that name, and a warning of similar records. */
  twins?: { controls: string[]; note: Note | undefined };
}

/** The search of a picker that has too many records to show them all. */
export interface SearchView {
  name: string;
  id: string;
  label: string;
  text: string;
  command: string;
  note: string;
  /** Whether more records match than are shown. */
  truncated?: boolean;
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

/** The current value is always listed. Without it, a dropdown would post another value and change the record. */
function optionsOf(input: Input, control: Control, text: string, given: Option[] | undefined): Option[] {
  const options = given ?? control.choices;
  if (!options) return [];
  const isListed = text === '' || options.some(({ value }) => value === text);
  const blank = { value: '', label: input.required ? 'Choose…' : 'None' };
  return [blank, ...(isListed ? [] : [{ value: text, label: text }]), ...options];
}

type PickerSearch = Pick<Picker, 'search' | 'searchable' | 'truncated'>;

/** Returns undefined for a picker that lists all its records, and so needs no search. */
export function searchView(name: string, title: string, picker: PickerSearch | undefined): SearchView | undefined {
  if (!picker?.searchable) return undefined;
  const { search, truncated } = picker;
  const narrowing = search ? 'Type more to narrow them down.' : 'Search to find the rest.';
  return {
    name: stateField.search(name),
    id: `find_${elementId(name)}`,
    label: `Search ${lowerFirst(title)}`,
    text: search,
    command: commandFor('refresh'),
    truncated,
    note: truncated ? `Only the first ${search ? 'matches' : 'choices'} are shown. ${narrowing}` : '',
  };
}
