import { postedShapeOf, type PostedShape } from '../../model/schema/posted-shape.js';
import { recordName } from '../../operations/drafts/field-names.js';
import { SetupError } from '../../util/setup-error.js';
import type { FormState } from '../view-models/form/form.js';
import { HELPER_NAMES } from '../view-models/form/generic-form.js';
import type { LinkRow } from '../view-models/link-editors/link-editor.js';
import { newRecordView } from '../view-models/form/new-record.js';
import { fieldView } from '../view-models/form/record-field.js';
import { widgetOf } from '../view-models/link-editors/widgets/registry.js';
import type { Option } from '../view-models/picker.js';
import { Helpers } from './helpers.js';
import type { Templates } from './templates.js';

/** `ui` in a form's view. Each helper takes the name that its control posts under, and adds its errors and baseline. */
export class FormHelpers extends Helpers {
  constructor(
    templates: Templates,
    private readonly form: FormState,
    private readonly action: string,
  ) {
    super(templates);
  }

  /** `ui.field('JobPost.Title', JobPost.Title)` */
  field(name: string, text?: string): string {
    return this.dropdown(name, undefined, text);
  }

  /** `ui.dropdown('JobPost.EmployerId', AllEmployers, JobPost.EmployerId)` */
  dropdown(name: string, options?: Option[], selected?: string): string {
    const prefix = `${recordName(this.form.model)}.`;
    const input = this.form.inputNamed(name.startsWith(prefix) ? name.slice(prefix.length) : name);
    const field = fieldView(this.form, input, selected, options);
    const anchor = this.returnTo(field?.control?.id ?? '');
    return field ? this.partial('fields/frame', { field, anchor, newRecord: newRecordView(this.form, input) }) : '';
  }

  /** `ui.listbox('SelectedJobTags', AllJobTags, SelectedJobTags)` */
  listbox(name: string, all: Option[], selected: string[]): string {
    return this.linkEditor(name, 'keys', () => {
      const chosen = new Set(selected);
      // Spreading thousands of options into larger objects is several times slower than this.
      const toRow = ({ value }: Option): Omit<LinkRow, 'label'> => ({
        id: value,
        selected: chosen.has(value),
        texts: {},
      });
      return all.map((option) => Object.assign({}, option, toRow(option)));
    });
  }

  /** `ui.checkboxTable('TechsLocations', TechsLocations)` */
  checkboxTable(name: string, rows: LinkRow[]): string {
    return this.linkEditor(name, 'pairs', () => rows);
  }

  /** `ui.rowList('Lines', Lines)` */
  rowList(name: string, rows: LinkRow[]): string {
    return this.linkEditor(name, 'rows', () => rows);
  }

  /** The address for a button that gets the form back unsaved, scrolled to the element that the person was using. */
  private returnTo(elementId: string): string {
    return `${this.action}#${elementId}`;
  }

  /** `getRows` is called only once the checks have passed, since a view that fails them may have no rows to give. */
  private linkEditor(name: string, helperShape: PostedShape, getRows: () => LinkRow[]): string {
    const link = this.form.linkNamed(name);
    const shape = postedShapeOf(link);
    if (shape !== helperShape) throw new SetupError(`Show ${name} with ui.${HELPER_NAMES[shape]}().`);
    const loaded = this.form.editors.get(link);
    if (!loaded && !this.form.shows(link)) return '';
    if (!loaded) throw new SetupError(`The view shows ${name}, but its view model did not load it from the form.`);

    const widget = widgetOf(link);
    const editor = widget.view(this.form, loaded, getRows());
    const anchor = this.returnTo(`${editor.id}-editor`);
    const newRecord = newRecordView(this.form, link);
    return this.partial('links/frame', { kind: widget.template, editor, anchor, newRecord });
  }
}
