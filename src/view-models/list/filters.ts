import { searchText } from '../../binding/bind.js';
import { DELETED, filterablePayload, MATCHES } from '../../binding/list-query.js';
import { beside, elementId } from '../../binding/names.js';
import { mapInTurn } from '../../collections.js';
import { typeOf } from '../../fields/registry.js';
import { controlOf, isListable } from '../../fields/texts.js';
import type { Input, Link, Model, Reference } from '../../schema/description.js';
import { allOf, lowered, oneOf } from '../../schema/words.js';
import type { Session } from '../../store/session.js';
import type { Context } from '../context.js';
import { loadPicker, type Option } from '../picker.js';
import type { ListAddress } from './address.js';

export interface FilterPanel {
  groups: { title: string; controls: FilterControl[] }[];
  /** The filters in force, in words, each with the address of the list without it. */
  active: { text: string; removeHref: string }[];
  /** What the filter form must carry along. */
  keeps: [string, string][];
  /** Open while someone is searching one of its pickers. */
  open: boolean;
  clearHref: string;
}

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
  find?: { name: string; search: string };
  /** How the filter reads once it is set. */
  inWords(values: string[]): string;
}

const MATCH_LABELS = { any: 'Any of these', all: 'All of these', none: 'None of these' };
/** Each picker costs queries, on a page that is mostly opened for its records. Others work through the address. */
const MAX_LINK_FILTERS = 6;

export async function loadFilterPanel(
  context: Context,
  db: Session,
  model: Model,
  address: ListAddress,
): Promise<FilterPanel> {
  const { rights } = context;
  const controls = new FilterControls(db, address);
  const isUsed = (name: string): boolean =>
    address.entries.some(([used]) => used === name || used.startsWith(`${name}.`));
  const inputs = rights
    .inputsOf(model)
    .filter(
      (input) =>
        isListable(input) && (isUsed(input.name) || !model.key.includes(input.fields[0]) || input.editable !== 'never'),
    );
  const links = rights.linksOf(model).filter((link, index) => index < MAX_LINK_FILTERS || isUsed(link.formName));

  const groups = [
    ...(await mapInTurn(inputs, async (input) => ({ title: input.title, controls: await controls.forInput(input) }))),
    ...(await mapInTurn(links, async (link) => ({
      title: link.title,
      controls: await controls.forLink(link, filterablePayload(link, rights)),
    }))),
  ];
  const active = groups
    .flatMap((group) => group.controls)
    .map((control) => ({ control, text: control.values.length > 0 ? control.inWords(control.values) : '' }))
    .filter(({ text }) => text)
    .map(({ control: { name }, text }) => ({ text, removeHref: address.without(name, `${name}.match`).href }));
  const unfiltered = address.keeping((name) => ['q', 'sort', DELETED].includes(name));

  return {
    groups,
    active,
    keeps: unfiltered.entries,
    open: address.parameters.has('_open'),
    clearHref: unfiltered.href,
  };
}

class FilterControls {
  constructor(
    private readonly db: Session,
    private readonly address: ListAddress,
  ) {}

  async forInput(input: Input, link?: Link): Promise<FilterControl[]> {
    const name = link ? `${link.formName}.${input.name}` : input.name;
    const { title } = input;
    const labelled = (test: string): string => (link ? `${title} ${lowered(test)}` : test);
    const { choices, attributes } = controlOf(input, '');
    const picker = input.reference ? await this.picker(name, input.reference) : choices && { options: choices };
    if (picker) {
      const inWords = (values: string[]): string => `${title}: ${oneOf(labelsOf(values, picker.options ?? []))}`;
      return [{ ...this.control(name, labelled('Is'), inWords), ...picker }];
    }

    const typed = (suffix: string, test: string): FilterControl => ({
      ...this.control(name + suffix, labelled(test), (values) => `${title} ${lowered(test)} ${oneOf(values)}`),
      type: attributes?.type ?? 'text',
    });
    const [field] = input.fields;
    if (typeOf(field).filter === 'text') return [typed('', 'Contains')];
    const isMoment = attributes?.type === 'datetime-local' && !this.address.parameters.has(name);
    return [...(isMoment ? [] : [typed('', 'Is')]), typed('.from', 'From'), typed('.to', 'Up to')];
  }

  async forLink(link: Link, payload: Input[]): Promise<FilterControl[]> {
    const { formName, title } = link;
    const picker = await this.picker(formName, link.far);
    const match = this.address.parameters.all(`${formName}.match`).at(-1);
    const targets = this.control(formName, 'Linked to', (values) => {
      const labels = labelsOf(values, picker.options ?? []);
      return `${title}: ${match === 'all' ? allOf(labels) : match === 'none' ? `not ${oneOf(labels)}` : oneOf(labels)}`;
    });
    const matching = this.control(`${formName}.match`, 'Match', () =>
      match === 'none' && targets.values.length === 0 ? `${title}: none` : '',
    );
    // "Any" is what an address without a match means.
    const options = MATCHES.map((value) => ({ value: value === 'any' ? '' : value, label: MATCH_LABELS[value] }));
    return [
      { ...targets, ...picker, multiple: true },
      { ...matching, options },
      ...(await mapInTurn(payload, (input) => this.forInput(input, link))).flat(),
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
    const { options, searchable } = await loadPicker(this.db, { reference, search }, this.valuesOf(name));
    return { options, find: searchable ? { name: beside.search(name), search } : undefined };
  }
}

function labelsOf(values: string[], options: Option[]): string[] {
  return values.map((value) => options.find((option) => option.value === value)?.label ?? value);
}
