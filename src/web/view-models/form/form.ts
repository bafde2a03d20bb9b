import { parseKey, pick, type Row } from '../../../model/fields/keys.js';
import { defaultText, toFormText, defaultValueOf } from '../../../model/fields/form-texts.js';
import { resolveChoices } from '../../../model/policies/choices.js';
import type { FormName, ModelName } from '../../../model/policies/client-types.js';
import type { Condition } from '../../../model/policies/condition.js';
import type { Input, Link, Model, Reference } from '../../../model/schema/description.js';
import { findInput, formInputsOf, isSecret } from '../../../model/schema/inputs.js';
import { linksAndChildLists } from '../../../model/schema/relations.js';
import type { Original } from '../../../operations/copy/original.js';
import type { Draft, Editable } from '../../../operations/drafts/draft.js';
import { stateField, editorName, fieldName } from '../../../operations/drafts/field-names.js';
import { validateCell } from '../../../operations/validation/validate-cell.js';
import { readLabel, nameReferenced, type RecordName, type ReferencedNameLookup } from '../../../store/read/names.js';
import { readRecord } from '../../../store/read/records.js';
import { textLabelInputs, findSimilarRecords } from '../../../store/read/similar-records.js';
import { SetupError } from '../../../util/setup-error.js';
import type { ViewContext } from '../context.js';
import { loadLinkEditor } from '../link-editors/load-editor.js';
import { loadPicker, type Option, type Picker } from '../picker.js';
import type { Feedback } from './feedback.js';
import type { LinkEditor, LinkRow } from '../link-editors/link-editor.js';

/**
 * A Create or Edit form, from which a view model loads its fields and relations. Each shows the stored record with the
 * person's unsaved changes on top. What the person may not see comes back empty, and views leave it out.
 */
export interface Form<Name extends string = string> {
  readonly isNew: boolean;
  /** The text of each named field: `form.values('Title', 'EmployerId')`. */
  values<Some extends Name>(...names: Some[]): Record<Some, string>;
  /** The choices for a foreign key: `form.options('EmployerId')`. */
  options(name: Name): Promise<Option[]>;
  /** The choices of a listbox, and the values of those that are selected: `form.listbox('JobTags')`. */
  listbox(name: Name): Promise<{ all: Option[]; selected: string[] }>;
  /** The rows of a checkbox table, a row list or a list of children: `form.rows('TechsLocations')`. */
  rows(name: Name): Promise<LinkRow[]>;
}

/** The form of one of a Prisma client's models, on which a misspelt name is a compile error. */
export type FormOf<Client, Name extends ModelName<Client>> = Form<FormName<Client, Name>>;

/** A record that is being created for one of a form's pickers. */
export interface NewRecord {
  picker: Input | Link;
  form: FormState;
}

interface Stored {
  record: Row;
  label: string;
  names: ReferencedNameLookup;
}

/** Implements `Form`, and remembers what the view model loaded, since the view's helpers need baselines and errors. */
export class FormState implements Form {
  readonly model: Model;
  readonly isNew: boolean;
  readonly pickers = new Map<Input, Picker>();
  readonly editors = new Map<Link, LinkEditor>();
  /** For each picker, the names of the controls that its choices depend on. */
  readonly dependencies = new Map<Reference | Link, string[]>();
  newRecord: NewRecord | undefined;
  /** Set for a copy. The editors of `original.links` start from the original's links. */
  original: Original | undefined;
  /** For a new record: the existing records with nearly the same name. */
  similarRecords: RecordName[] = [];
  /** Set where a script needs only the picker with this search. Other pickers come back empty. */
  onlySearch: string | undefined;
  /** Set where the address has `?links=JobTags`, and the form shows only the editor of that relation. */
  onlyLink: Link | undefined;

  constructor(
    readonly context: ViewContext,
    readonly editable: Editable,
    readonly draft: Draft,
    readonly feedback: Feedback,
    readonly stored?: Stored,
    /** The prefix of each field's name, where this form is nested in another. */
    readonly prefix = '',
  ) {
    this.model = editable.model;
    this.isNew = !stored;
  }

  static async load(context: ViewContext, editable: Editable, draft: Draft, feedback: Feedback): Promise<FormState> {
    const { model, key, inputs } = editable;
    if (key === undefined) return new FormState(context, editable, draft, feedback);
    const stored = await context.read(async (db) => {
      const record = await readRecord(db, model, key);
      const fixed = model.inputs.filter((input) => !inputs.includes(input));
      return { record, label: await readLabel(db, model, record), names: await nameReferenced(db, fixed, [record]) };
    });
    return new FormState(context, editable, draft, feedback, stored);
  }

  values<Name extends string>(...names: Name[]): Record<Name, string> {
    const entries = names.map((name) => [name, this.cellOf(this.inputNamed(name)).text]);
    return Object.fromEntries(entries) as Record<Name, string>;
  }

  async options(name: string): Promise<Option[]> {
    const input = this.inputNamed(name);
    const { reference } = input;
    if (!reference) throw new SetupError(`${this.model.name}.${name} is not a foreign key, so it has no options.`);
    if (!this.editable.inputs.includes(input) || this.skips(input.name)) return [];
    const { text, was } = this.cellOf(input);
    const choices = await this.choicesFor(reference);
    const query = { reference, scope: this.scopeOf(input), search: this.draft.searches.get(input.name), choices };
    const picker = await this.context.read((db) => loadPicker(db, query, [text, was ?? '']));
    this.pickers.set(input, picker);
    return picker.options;
  }

  async listbox(name: string): Promise<{ all: Option[]; selected: string[] }> {
    const rows = await this.rows(name);
    const selected = rows.filter((row) => row.selected).map((row) => row.id);
    return { all: rows.map(({ id, label }) => ({ value: id, label })), selected };
  }

  async rows(name: string): Promise<LinkRow[]> {
    const link = this.linkNamed(name);
    const { rights } = this.context;
    if (!this.shows(link)) return [];
    const choices = this.editable.links.has(link) ? await this.choicesFor(link) : undefined;
    const editor = await this.context.read((db) =>
      loadLinkEditor(db, {
        link,
        editable: this.editable.links.has(link),
        payload: this.editable.links.get(link) ?? rights.payloadOf(link),
        owner: this.stored?.record ?? (this.original?.links.includes(link) ? this.original.record : undefined),
        choices,
        values: { ...this.startingValues, ...this.chosenKeys(this.editable.inputs) },
        draft: this.draft,
      }),
    );
    this.editors.set(link, editor);
    return editor.rows.map(({ id, label, selected, texts }) => ({ id, label, selected, texts: { ...texts } }));
  }

  async findSimilarRecords(): Promise<void> {
    const { model, context, original } = this;
    const labelInputs = textLabelInputs(context.rights, model);
    const label = labelInputs.map((input) => this.cellOf(input).text).join(' ');
    if (this.isNew && label.trim() !== '')
      this.similarRecords = await context.read((db) => findSimilarRecords(db, model, label, [original?.key]));
  }

  shows(link: Link): boolean {
    return this.context.rights.canSeeLink(link) && !this.skips(editorName(link));
  }

  /** Whether `onlySearch` rules a picker out. A search within an editor's rows starts with that editor's name. */
  private skips(picker: string): boolean {
    return this.onlySearch !== undefined && !`${this.onlySearch}.`.startsWith(stateField.search(`${picker}.`));
  }

  inputNamed(name: string): Input {
    const inputs = formInputsOf(this.model);
    const input = inputs.find((candidate) => candidate.name === name) ?? findInput(inputs, name);
    if (!input) throw new SetupError(`${this.model.name} has no visible field named "${name}".`);
    return input;
  }

  linkNamed(name: string): Link {
    const link = linksAndChildLists(this.model).find((candidate) =>
      [candidate.formName, candidate.name, editorName(candidate)].includes(name),
    );
    if (!link) throw new SetupError(`${this.model.name} has no many-to-many or one-to-many relation named "${name}".`);
    return link;
  }

  /** A field that the person changed keeps the baseline that they started from. Other fields show the stored value. */
  cellOf(input: Input): { text: string; was: string | undefined } {
    const current = this.stored ? toFormText(input, this.stored.record) : defaultText(input);
    const [text, was] = [this.draft.texts[input.name], this.draft.was[input.name]];
    if (!this.context.rights.canSee(input)) return { text: '', was: undefined };
    return text === undefined || text === was ? { text: current, was: current } : { text, was: was ?? current };
  }

  private get startingValues(): Row {
    return this.stored?.record ?? this.context.rights.fillValuesOf(this.model);
  }

  private async choicesFor(picker: Reference | Link): Promise<Condition | undefined> {
    const { rights } = this.context;
    if (!rights.policy.choices.has(picker)) return undefined;
    const record = await this.recordAsEdited();
    const { condition, dependsOn } = await resolveChoices(rights, picker, record);
    const controls = this.editable.inputs.filter(({ fields }) => fields.some((field) => dependsOn.includes(field)));
    const names = controls.map((input) => this.prefix + fieldName(this.model, input));
    this.dependencies.set(picker, names);
    return condition;
  }

  /** The record as it is on the form, for an app's `choices`. It has hidden fields too, and null for invalid input. */
  private async recordAsEdited(): Promise<Row> {
    const { rights, model, key, inputs } = this.editable;
    const defaults = (): Row =>
      Object.fromEntries(model.fields.map((field) => [field.name, defaultValueOf(field) ?? null]));
    const record =
      key === undefined
        ? { ...defaults(), ...rights.fillValuesOf(model) }
        : await this.context.read((db) => readRecord(db.unscoped, model, key));
    for (const input of inputs.filter((other) => !isSecret(other))) {
      const text = this.draft.texts[input.name];
      if (text === undefined || text === this.draft.was[input.name]) continue;
      const { cell } = await validateCell(input, text, undefined, false);
      Object.assign(record, cell?.text ? cell.values : { [input.fields.at(-1)?.name ?? '']: null });
    }
    return record;
  }

  /** A composite foreign key must agree with the record's own key, and with the choices that come before it. */
  private scopeOf(input: Input): Row {
    if (input.fields.length === 1) return {};
    const earlier = this.editable.inputs.slice(0, this.editable.inputs.indexOf(input));
    const fixed = this.stored ? pick(this.stored.record, this.model.key) : this.startingValues;
    return { ...this.chosenKeys(earlier), ...fixed };
  }

  private chosenKeys(inputs: Input[]): Row {
    const chosen = inputs.flatMap((input) => {
      const { text } = this.cellOf(input);
      return input.reference && text ? Object.entries(parseKey(input.fields, text) ?? {}) : [];
    });
    return Object.fromEntries(chosen);
  }
}
