import type { Input, Link } from '../../model/schema/description.js';
import { recordName } from '../../operations/drafts/field-names.js';
import { SetupError } from '../../util/setup-error.js';
import type { EditorView } from '../view-models/form/editor-view.js';
import { fieldView } from '../view-models/form/field-view.js';
import type { FormState } from '../view-models/form/form.js';
import type { LinkEditor, LinkRow } from '../view-models/form/link-editor.js';
import { listboxView } from '../view-models/form/listbox-view.js';
import { newRecordView } from '../view-models/form/new-record.js';
import { tableView } from '../view-models/form/table-view.js';
import type { Option } from '../view-models/picker.js';
import { Helpers } from './helpers.js';
import type { Templates } from './templates.js';

const HELPER_NAMES = { listbox: 'listbox', table: 'checkboxTable', rows: 'rowList' };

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
    const input = this.inputNamed(name);
    const field = fieldView(this.form, input, selected, options);
    const anchor = this.returnTo(field?.control?.id ?? '');
    return field ? this.partial('fields/frame', { field, anchor, newRecord: newRecordView(this.form, input) }) : '';
  }

  /** `ui.listbox('SelectedJobTags', AllJobTags, SelectedJobTags)` */
  listbox(name: string, all: Option[], selected: string[]): string {
    const editor = this.editorNamed(name, 'listbox');
    return editor ? this.editor('listbox', editor, listboxView(this.form, editor, all, selected)) : '';
  }

  /** `ui.checkboxTable('TechsLocations', TechsLocations)` */
  checkboxTable(name: string, rows: LinkRow[]): string {
    const editor = this.editorNamed(name, 'table');
    return editor ? this.editor('checkbox-table', editor, tableView(this.form, editor, rows)) : '';
  }

  /** `ui.rowList('Lines', Lines)` */
  rowList(name: string, rows: LinkRow[]): string {
    const editor = this.editorNamed(name, 'rows');
    return editor ? this.editor('row-list', editor, tableView(this.form, editor, rows)) : '';
  }

  /** The address for a button that gets the form back unsaved, scrolled to where the person was. */
  private returnTo(elementId: string): string {
    return `${this.action}#${elementId}`;
  }

  private editor(kind: string, { link }: LinkEditor, editor: EditorView): string {
    return this.partial('links/frame', {
      kind,
      editor,
      anchor: this.returnTo(`${editor.id}-editor`),
      newRecord: newRecordView(this.form, link),
    });
  }

  private inputNamed(name: string): Input {
    const prefix = `${recordName(this.form.model)}.`;
    return this.form.inputNamed(name.startsWith(prefix) ? name.slice(prefix.length) : name);
  }

  private editorNamed(name: string, kind: Link['editor']): LinkEditor | undefined {
    const link = this.form.linkNamed(name);
    if (link.editor !== kind) throw new SetupError(`Show ${name} with ui.${HELPER_NAMES[link.editor]}().`);
    const editor = this.form.editors.get(link);
    if (editor || !this.form.shows(link)) return editor;
    throw new SetupError(`The view shows ${name}, but its view model did not load it from the form.`);
  }
}
