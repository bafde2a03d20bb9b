import { isDateOnly } from '../../../model/fields/date-time.js';
import { fieldTypeOf } from '../../../model/fields/registry.js';
import { controlOf } from '../../../model/fields/form-texts.js';
import type { Input, Link, Reference } from '../../../model/schema/description.js';
import { joinAnd, lowerFirst, joinOr } from '../../../model/schema/words.js';
import { stateField, elementId } from '../../../operations/drafts/field-names.js';
import { Session } from '../../../store/session.js';
import { mapSeries } from '../../../util/collections.js';
import type { Filterable } from '../../binding/filterables.js';
import { MATCHES } from '../../binding/list-query.js';
import { searchText } from '../../binding/posted-form.js';
import { searchView, type SearchView } from '../form/field-view.js';
import { loadPicker, type Option } from '../picker.js';
import { ListUrl } from './list-url.js';

export interface FilterControl {
  name: string;
  id: string;
  label: string;
  values: string[];
  /** The `type` attribute, if the control is an `<input>`. */
  type?: string;
  /** Set if the control is a dropdown or a listbox. */
  options?: Option[];
  multiple?: boolean;
  /** The search box of a picker that has too many records to list. */
  find?: SearchView & { search: string };
  /** Describes the filter with these values, for the list of active filters. */
  inWords(values: string[]): string;
}

const MATCH_LABELS = { any: 'Any of these', all: 'All of these', none: 'None of these' };

/** Builds the controls of a list's filter form, filled in from the list's URL. */
export class FilterControlLoader {
  constructor(
    private readonly db: Session,
    private readonly listUrl: ListUrl,
  ) {}

  load(filterable: Filterable, isPayload = false): Promise<FilterControl[]> {
    return 'link' in filterable ? this.loadForLink(filterable) : this.loadForInput(filterable, isPayload);
  }

  private async loadForInput(filterable: Filterable & { input: Input }, isPayload: boolean): Promise<FilterControl[]> {
    const { name, title, input } = filterable;
    const [field] = input.fields;
    const labelled = (operator: string): string => (isPayload ? `${title} ${lowerFirst(operator)}` : operator);
    const { choices, attributes } = controlOf(input, '');
    const picker = input.reference ? await this.loadOptions(name, input.reference) : choices && { options: choices };
    if (picker) {
      const inWords = (values: string[]): string => `${title}: ${joinOr(labelsOf(values, picker.options ?? []))}`;
      const multiple = !!input.reference || field.type !== 'Boolean';
      return [{ ...this.baseControl(name, labelled(multiple ? 'Is any of' : 'Is'), inWords), ...picker, multiple }];
    }

    const inputControl = (suffix: string, operator: string): FilterControl => {
      const inWords = (values: string[]): string => `${title} ${lowerFirst(operator)} ${joinOr(values)}`;
      return { ...this.baseControl(name + suffix, labelled(operator), inWords), type: attributes?.type ?? 'text' };
    };
    if (fieldTypeOf(field).filter === 'text') return [inputControl('', 'Contains')];
    const isDateTime = attributes?.type === 'datetime-local';
    // A browser empties an input whose value does not fit its type, so applying the form would drop that filter.
    const withFittingType = (control: FilterControl): FilterControl => {
      const [text = ''] = control.values;
      const type = isDateTime && isDateOnly(text) ? 'date' : (controlOf(input, text).attributes?.type ?? 'text');
      return { ...control, type };
    };
    const exact = isDateTime && !this.listUrl.parameters.has(name) ? [] : [inputControl('', 'Is')];
    return [...exact, inputControl('.from', 'From'), inputControl('.to', 'Up to')].map(withFittingType);
  }

  private async loadForLink(filterable: Extract<Filterable, { link: Link }>): Promise<FilterControl[]> {
    const { name, title, link, payload } = filterable;
    const picker = await this.loadOptions(name, link.far);
    const match = this.listUrl.parameters.all(`${name}.match`).at(-1);
    const targets = this.baseControl(name, 'Linked to', (values) => {
      const labels = labelsOf(values, picker.options ?? []);
      return `${title}: ${match === 'all' ? joinAnd(labels) : match === 'none' ? `not ${joinOr(labels)}` : joinOr(labels)}`;
    });
    const matchControl = this.baseControl(`${name}.match`, 'Match', () =>
      match === 'none' && targets.values.length === 0 ? `${title}: none` : '',
    );
    // "Any" is the default, so its value is empty and stays out of the URL.
    const options = MATCHES.map((value) => ({ value: value === 'any' ? '' : value, label: MATCH_LABELS[value] }));
    const payloadControls = await mapSeries(payload, (payloadFilter) => this.load(payloadFilter, true));
    return [{ ...targets, ...picker, multiple: true }, { ...matchControl, options }, ...payloadControls.flat()];
  }

  private baseControl(name: string, label: string, inWords: FilterControl['inWords']): FilterControl {
    return { name, id: `filter_${elementId(name)}`, label, values: this.valuesOf(name), inWords };
  }

  private valuesOf(name: string): string[] {
    return this.listUrl.parameters.all(name).filter((value) => value !== '');
  }

  private async loadOptions(name: string, reference: Reference): Promise<Pick<FilterControl, 'options' | 'find'>> {
    const search = searchText(this.valuesOf(stateField.search(name)).at(-1));
    const picker = await loadPicker(this.db, { reference, search }, this.valuesOf(name));
    const find = searchView(name, reference.target.pluralTitle, picker);
    return { options: picker.options, find: find && { ...find, search } };
  }
}

function labelsOf(values: string[], options: Option[]): string[] {
  return values.map((value) => options.find((option) => option.value === value)?.label ?? value);
}
