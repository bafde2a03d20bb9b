import { isDayAlone } from '../../../model/fields/date-time.js';
import { typeOf } from '../../../model/fields/registry.js';
import { controlOf } from '../../../model/fields/texts.js';
import type { Input, Link, Reference } from '../../../model/schema/description.js';
import { allOf, lowered, oneOf } from '../../../model/schema/words.js';
import { beside, elementId } from '../../../operations/drafts/field-names.js';
import { Session } from '../../../store/session.js';
import { mapInTurn } from '../../../util/collections.js';
import type { Filterable } from '../../binding/filterables.js';
import { MATCHES } from '../../binding/list-query.js';
import { searchText } from '../../binding/search-text.js';
import { searchView, type SearchView } from '../form/field-view.js';
import { loadPicker, type Option } from '../picker.js';
import { ListAddress } from './address.js';

export interface FilterControl {
  name: string;
  id: string;
  label: string;
  values: string[];
  /** For a text or date input. */
  type?: string;
  /** For a dropdown or a listbox. */
  options?: Option[];
  multiple?: boolean;
  /** For a picker with too many records to show them all. */
  find?: SearchView & { search: string };
  /** How the filter reads once it is set. */
  inWords(values: string[]): string;
}

const MATCH_LABELS = { any: 'Any of these', all: 'All of these', none: 'None of these' };

/** The controls of the filter form, as the address has them filled in. */
export class FilterControls {
  constructor(
    private readonly db: Session,
    private readonly address: ListAddress,
  ) {}

  for(filterable: Filterable, isPayload = false): Promise<FilterControl[]> {
    return 'link' in filterable ? this.forLink(filterable) : this.forInput(filterable, isPayload);
  }

  private async forInput(
    { name, title, input }: Filterable & { input: Input },
    isPayload: boolean,
  ): Promise<FilterControl[]> {
    const [field] = input.fields;
    const labelled = (test: string): string => (isPayload ? `${title} ${lowered(test)}` : test);
    const { choices, attributes } = controlOf(input, '');
    const picker = input.reference ? await this.picker(name, input.reference) : choices && { options: choices };
    if (picker) {
      const inWords = (values: string[]): string => `${title}: ${oneOf(labelsOf(values, picker.options ?? []))}`;
      const multiple = !!input.reference || field.type !== 'Boolean';
      return [{ ...this.control(name, labelled(multiple ? 'Is any of' : 'Is'), inWords), ...picker, multiple }];
    }

    const typed = (suffix: string, test: string): FilterControl => ({
      ...this.control(name + suffix, labelled(test), (values) => `${title} ${lowered(test)} ${oneOf(values)}`),
      type: attributes?.type ?? 'text',
    });
    if (typeOf(field).filter === 'text') return [typed('', 'Contains')];
    const isMoment = attributes?.type === 'datetime-local';
    // A browser empties an input whose value it cannot read, and applying the form would then drop that filter.
    const readable = (control: FilterControl): FilterControl => {
      const [text = ''] = control.values;
      return {
        ...control,
        type: isMoment && isDayAlone(text) ? 'date' : (controlOf(input, text).attributes?.type ?? 'text'),
      };
    };
    return [
      ...(isMoment && !this.address.parameters.has(name) ? [] : [typed('', 'Is')]),
      typed('.from', 'From'),
      typed('.to', 'Up to'),
    ].map(readable);
  }

  private async forLink({ name, title, link, payload }: Extract<Filterable, { link: Link }>): Promise<FilterControl[]> {
    const picker = await this.picker(name, link.far);
    const match = this.address.parameters.all(`${name}.match`).at(-1);
    const targets = this.control(name, 'Linked to', (values) => {
      const labels = labelsOf(values, picker.options ?? []);
      return `${title}: ${match === 'all' ? allOf(labels) : match === 'none' ? `not ${oneOf(labels)}` : oneOf(labels)}`;
    });
    const matching = this.control(`${name}.match`, 'Match', () =>
      match === 'none' && targets.values.length === 0 ? `${title}: none` : '',
    );
    // "Any" is what an address without a match means.
    const options = MATCHES.map((value) => ({ value: value === 'any' ? '' : value, label: MATCH_LABELS[value] }));
    return [
      { ...targets, ...picker, multiple: true },
      { ...matching, options },
      ...(await mapInTurn(payload, (filterable) => this.for(filterable, true))).flat(),
    ];
  }

  private control(name: string, label: string, inWords: FilterControl['inWords']): FilterControl {
    return { name, id: `filter_${elementId(name)}`, label, values: this.valuesOf(name), inWords };
  }

  private valuesOf(name: string): string[] {
    return this.address.parameters.all(name).filter((value) => value !== '');
  }

  private async picker(name: string, reference: Reference): Promise<Pick<FilterControl, 'options' | 'find'>> {
    const search = searchText(this.valuesOf(beside.search(name)).at(-1));
    const picker = await loadPicker(this.db, { reference, search }, this.valuesOf(name));
    return {
      options: picker.options,
      find: picker.searchable ? { ...searchView(name, reference.target.pluralTitle, picker), search } : undefined,
    };
  }
}

function labelsOf(values: string[], options: Option[]): string[] {
  return values.map((value) => options.find((option) => option.value === value)?.label ?? value);
}
