// The names of form fields. Those without an underscore are a public contract.

import type { Input, Link, Model } from '../../model/schema/description.js';
import { postedShapeOf } from '../../model/schema/posted-shape.js';
import { upperFirst } from '../../model/schema/words.js';

export const SELECTED = 'Selected';
/** In the posted shape `rows`: the key of a stored row, and the request to remove that row. */
export const ROW_KEY = '_key';
export const REMOVE = '_remove';
/** In a list of children: the row is being moved here. */
export const MOVE = '_move';
/** On a submit button that changes the form instead of saving it. */
export const COMMAND = '_do';
/** On the button that saves a new record and opens an empty form for the next. */
export const SAVE_AND_NEW = '_another';
/** The query that filled in a Create form. The form for the next record starts from the same query. */
export const PRESETS = '_presets';

/** Sent by a script that needs only one picker of the form. The value is the name of that picker's search. */
export const ONLY_PICKER = '_only';
/** A value of `_only`: the script needs no picker, only the records that are similar to the new one. */
export const SIMILAR_RECORDS = 'twins';

/** Sent by a script when the browser has restored a form from its history, with all that was typed into it. */
export const AS_SENT = '_asSent';

/** An id that differs each time a form is rendered, by which a repeated post is recognised. */
export const FORM_ID = '_once';
/** Names the picker for which a record is being created, and starts the names of that record's fields. */
export const NEW_RECORD = '_new';

/** `JobPost` */
export function recordName(model: Model): string {
  return upperFirst(model.name);
}

/** `JobPost.Title` */
export function fieldName(model: Model, input: Input): string {
  return `${recordName(model)}.${input.name}`;
}

/** The name that a link editor posts under: `SelectedJobTags` for the shape `keys`, or else `TechsLocations`. */
export function editorName(link: Link): string {
  return postedShapeOf(link) === 'keys' ? `Selected${link.formName}` : link.formName;
}

/** `TechsLocations[0]`, or with a member `TechsLocations[0].Ext`. */
export function rowName(link: Link, index: number | string, member?: string): string {
  return `${link.formName}[${index}]${member === undefined ? '' : `.${member}`}`;
}

/** In the posted shape `pairs`, the member that says which record a row stands for: `LocationId`. */
export function targetMember({ join, far }: Link): string {
  return join.model.inputs.find((input) => input.reference === far)?.name ?? upperFirst(far.name);
}

/** The id of a row that is not stored yet. It cannot clash with a key, since no key holds a bare percent sign. */
export function newRowId(index: number | string): string {
  return `%new-${index}`;
}

/** `TechsLocations_0__Ext` */
export function elementId(name: string): string {
  return name.replace(/[.[\]]/g, '_');
}

/** The names of the fields that carry Joinery's own state for a field or an editor. */
export const stateField = {
  /** What the form showed, as JSON. */
  baseline: (name: string): string => `_was.${name}`,
  search: (name: string): string => `_find.${name}`,
  /** What a search box held when the form was shown. Scripts remove this field, since they run searches themselves. */
  searched: (name: string): string => `_found.${name}`,
  page: (name: string): string => `_page.${name}`,
  /** The answer to a conflict: `mine` or `theirs`. */
  choice: (name: string): string => `_choice.${name}`,
  /** What the control held when the conflict was shown, as JSON. */
  mine: (name: string): string => `_mine.${name}`,
  /** Replaces a write-only value in a form that is kept for later, so that the person is asked to type it again. */
  retype: (name: string): string => `_retype.${name}`,
  /** The keys of further children to move to this parent. */
  arrival: (name: string): string => `${MOVE}.${name}`,
  /** The links that the person agreed to remove, although other records go with them. */
  confirmation: (name: string): string => `_confirm.${name}`,
};

/** On a delete: `remove` takes the record's own links along, where they would block it. */
export const DELETE_LINKS = 'Links';
/** How many other records the delete page said would be deleted and detached. */
export const CASCADE_COUNTS = '_toll';

/** In the address of an export: `xlsx` instead of CSV, and a relation as a grid. */
export const FORMAT = '_format';
export const GRID = '_grid';

/** In the address of a Create page: the key of the record that it starts as a copy of. */
export const COPY = '_copy';
/** On a copy's form: each relation that is ticked to be copied, and each relation that had a checkbox at all. */
export const COPIED = '_copied';
export const OFFERED = '_offered';
