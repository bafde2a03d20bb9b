// The names of form fields. Those without an underscore are a public contract.

import type { Input, Link, Model } from '../../model/schema/description.js';
import { postedShapeOf } from '../../model/schema/posted-shape.js';
import { raised } from '../../model/schema/words.js';

export const SELECTED = 'Selected';
/** In a row list: the key of a stored row, and the request to remove it. */
export const ROW_KEY = '_key';
export const REMOVE = '_remove';
/** In a list of children: the row is being moved here. */
export const MOVE = '_move';
/** On a submit button that changes the form instead of saving it. */
export const COMMAND = '_do';
/** On the button that saves a new record and opens the form for the next, which starts from the same query. */
export const ANOTHER = '_another';
export const PRESETS = '_presets';

/** From a script: the name of the one search whose picker is wanted of the form. */
export const ONLY = '_only';
/** In its place: no picker is wanted, but the near twins of the new record. */
export const TWINS = 'twins';

/** From a script: the browser has brought this form back with all that was typed into it. */
export const AS_SENT = '_asSent';

/** Different in every rendering of a form. */
export const FORM_ID = '_once';
/** Names the picker for which a record is being created, and starts the names of that record's fields. */
export const NEW_RECORD = '_new';

/** `JobPost` */
export function recordName(model: Model): string {
  return raised(model.name);
}

/** `JobPost.Title` */
export function fieldName(model: Model, input: Input): string {
  return `${recordName(model)}.${input.name}`;
}

/** `SelectedJobTags` for a listbox, `TechsLocations` for an editor with rows. */
export function editorName(link: Link): string {
  return postedShapeOf(link) === 'keys' ? `Selected${link.formName}` : link.formName;
}

/** `TechsLocations[0]`, or with a member `TechsLocations[0].Ext`. */
export function rowName(link: Link, index: number | string, member?: string): string {
  return `${link.formName}[${index}]${member === undefined ? '' : `.${member}`}`;
}

/** The member of a checkbox table's row that says which record the row stands for: `LocationId`. */
export function targetMember({ join, far }: Link): string {
  return join.model.inputs.find((input) => input.reference === far)?.name ?? raised(far.name);
}

/** A row being added to a row list is known by its index. No key holds a bare percent sign, so none looks like this. */
export function newRowId(index: number | string): string {
  return `%new-${index}`;
}

/** `TechsLocations_0__Ext` */
export function elementId(name: string): string {
  return name.replace(/[.[\]]/g, '_');
}

/** Joinery's own state, which travels beside a field or an editor. */
export const beside = {
  /** What the form showed, as JSON. */
  baseline: (name: string): string => `_was.${name}`,
  search: (name: string): string => `_find.${name}`,
  /** What a search held when the form was shown. Scripts take it away, since they search by themselves. */
  searched: (name: string): string => `_found.${name}`,
  page: (name: string): string => `_page.${name}`,
  /** The answer to a conflict: `mine` or `theirs`. */
  choice: (name: string): string => `_choice.${name}`,
  /** What the control held when the conflict was shown, as JSON. */
  mine: (name: string): string => `_mine.${name}`,
  /** Stands where a form that had to wait held a write-only value. */
  retype: (name: string): string => `_retype.${name}`,
  /** Further children to move here. */
  arrival: (name: string): string => `${MOVE}.${name}`,
  /** The links that may be removed although other records go with them. */
  confirmation: (name: string): string => `_confirm.${name}`,
};

/** On a delete: `remove` takes the record's own links along, where they would block it. */
export const LINKS = 'Links';
/** How many other records the delete page said would be deleted and detached. */
export const CASCADE_COUNTS = '_toll';

/** In the address of an export: `xlsx` instead of CSV, and a relation as a grid. */
export const FORMAT = '_format';
export const GRID = '_grid';

/** In the address of a Create page: the key of the record that it starts as a copy of. */
export const COPY = '_copy';
/** On that page: each relation that is ticked to be copied, and each that had such a tick. */
export const COPIED = '_copied';
export const OFFERED = '_offered';
