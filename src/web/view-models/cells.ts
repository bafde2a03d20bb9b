// Small building blocks that the view models of many pages share.

import { optionalKeyOf, type Row } from '../../model/fields/keys.js';
import { padDecimals } from '../../model/fields/money.js';
import { toDisplayText, invalidValueNote, toFormText } from '../../model/fields/form-texts.js';
import type { Input, Model } from '../../model/schema/description.js';
import { lowerFirst, formatNumber, truncate } from '../../model/schema/words.js';
import { HIDDEN_RECORD_NAME, type RecordName, type ReferencedNameLookup } from '../../store/read/names.js';
import type { ViewContext } from './context.js';

export interface HiddenField {
  name: string;
  value: string;
}

/** A value as a page displays it: a text, which is a hyperlink if it has an `href`. */
export interface Cell {
  text: string;
  href?: string;
  numeric?: boolean;
  /** Set for a text that must not wrap, such as a date. */
  unbroken?: boolean;
  /** Set if the stored value does not fit its field's type, and says why: "not a whole number". */
  misfit?: string;
}

const MAX_CELL_LENGTH = 120;

export function truncateCell(cell: Cell): Cell {
  return { ...cell, text: truncate(cell.text, MAX_CELL_LENGTH) };
}

export function nameCell({ urls }: ViewContext, model: Model, { label, key }: RecordName): Cell {
  return { text: label, href: key === undefined ? undefined : urls.details(model, key) };
}

export function backToListCell(context: ViewContext, model: Model): Cell {
  return { text: `Back to ${lowerFirst(model.pluralTitle)}`, href: context.listHref(model) };
}

/** Displays one value of a row. A foreign key is shown as a link to its record, whose name comes from `names`. */
export function valueCell(context: ViewContext, input: Input, row: Row, names: ReferencedNameLookup): Cell {
  const [field] = input.fields;
  if (!input.reference)
    return {
      text: padDecimals(toDisplayText(field, row[field.name]), field),
      unbroken: field.type === 'DateTime' && !field.list,
      numeric: isNumeric(input),
      misfit: invalidValueNote(field, row[field.name]),
    };
  const name = names(input, row);
  if (name) return nameCell(context, input.reference.target, name);
  const key = optionalKeyOf(input.fields, row);
  if (key === undefined) return { text: '' };
  if (context.rights.hasHiddenRows(input.reference.target)) return { text: HIDDEN_RECORD_NAME.label };
  return { text: `${input.fields.map((column) => toDisplayText(column, row[column.name])).join(', ')} (missing)` };
}

/** The text after a list that was cut short: "and 12 more", or '' if nothing was left out. */
export function andMore(omitted: number): string {
  return omitted > 0 ? `and ${formatNumber(omitted)} more` : '';
}

/** Entries whose value is undefined are left out. */
export function toHiddenFields(entries: [name: string, value: string | undefined][]): HiddenField[] {
  return entries.flatMap(([name, value]) => (value === undefined ? [] : [{ name, value }]));
}

export function isNumeric({ reference, fields: [field] }: Input): boolean {
  return !reference && ['Int', 'BigInt', 'Float', 'Decimal'].includes(field.type);
}

/** Says why a stored value does not fit its field, as long as the control's `text` is still that value. */
export function misfitNoteForControl(input: Input, stored: Row | undefined, text: string): string | undefined {
  const [field] = input.fields;
  const note = stored && !input.reference ? invalidValueNote(field, stored[field.name]) : undefined;
  return note && stored && text === toFormText(input, stored) ? note : undefined;
}
