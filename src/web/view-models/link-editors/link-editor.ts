// What a form asks of a link editor, and what the editor has loaded for its widget to show.

import type { Row } from '../../../model/fields/keys.js';
import type { FormTexts } from '../../../model/fields/form-texts.js';
import type { Condition } from '../../../model/policies/condition.js';
import type { Input, Link, Reference } from '../../../model/schema/description.js';
import type { Draft } from '../../../operations/drafts/draft.js';
import type { RecordName, ReferencedNameLookup } from '../../../store/read/names.js';
import type { ViewContext } from '../context.js';
import type { Paging } from '../paging.js';
import type { Picker } from '../picker.js';
import type { Feedback } from '../form/feedback.js';

/** One record of a listbox, or one row of a checkbox table or a row list. */
export interface LinkRow {
  /** The linked record's key. In a row list, the row's own. */
  id: string;
  label: string;
  selected: boolean;
  /** The payload as text, by field: `{ JobId: '2', Ext: '4711' }`. */
  texts: FormTexts;
}

/** `was`, `confirmed` and `arrives` are as in a `RowDraft`. `stored` is the join row or child in the database. */
export interface EditorRow extends LinkRow, RecordName {
  was?: FormTexts;
  stored?: Row;
  confirmed?: boolean;
  arrives?: boolean;
}

export interface EditorRequest {
  link: Link;
  editable: boolean;
  /** The inputs of the payload that this form shows. */
  payload: Input[];
  /** The stored record whose links are shown. A new record has none, unless it is a copy. */
  owner: Row | undefined;
  /** The record as it is on the form. Where foreign keys share a column, these values limit what can be linked. */
  values: Row;
  /** The records that the `choices` of the owner's policy allow to be linked. */
  choices: Condition | undefined;
  draft: Draft;
}

export interface LinkEditor extends Pick<EditorRequest, 'link' | 'editable' | 'payload'> {
  rows: EditorRow[];
  /** The options of each dropdown in the payload. */
  pickers: Map<Input, Picker>;
  names: ReferencedNameLookup;
  search: string;
  searchable: boolean;
  /** Whether more records could be linked than are listed. */
  truncated: boolean;
  /** Set where "Add all that match" was pressed, and more than this many records match. */
  exceededAddLimit: number | undefined;
  /** Set where there are too many links to show at once. */
  paging: Paging | undefined;
  canAdd: boolean;
  /** How many empty rows to offer, in a widget that has such rows. */
  spareRows: number;
  /** For a list of children: the records that could be moved here. */
  movable: Picker | undefined;
}

/** What a widget needs of the `FormState` around it. */
export interface EditorForm {
  context: ViewContext;
  isNew: boolean;
  feedback: Feedback;
  dependencies: Map<Reference | Link, string[]>;
}
