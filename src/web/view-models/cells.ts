import { optionalKeyOf, type Row } from '../../model/fields/keys.js';
import { withItsDecimals } from '../../model/fields/money.js';
import { displayOf, misfitNote, textOf } from '../../model/fields/texts.js';
import type { Input, Model } from '../../model/schema/description.js';
import { lowered } from '../../model/schema/words.js';
import { UNSEEN, type Name, type ReferencedNames } from '../../store/read/names.js';
import type { ViewContext } from './context.js';

/** A piece of text that may lead somewhere. */
export interface Cell {
  text: string;
  href?: string;
  numeric?: boolean;
  /** Set for what must stay on one line, such as a date. */
  unbroken?: boolean;
  /** Set for a stored value that does not fit its field: "not a whole number". */
  misfit?: string;
}

export function nameCell({ urls }: ViewContext, model: Model, { label, key }: Name): Cell {
  return { text: label, href: key === undefined ? undefined : urls.details(model, key) };
}

export function wayToList(context: ViewContext, model: Model): Cell {
  return { text: `Back to ${lowered(model.pluralTitle)}`, href: context.listHref(model) };
}

export function valueCell(context: ViewContext, input: Input, row: Row, names: ReferencedNames): Cell {
  const [field] = input.fields;
  if (!input.reference)
    return {
      text: withItsDecimals(displayOf(field, row[field.name]), field),
      unbroken: field.type === 'DateTime' && !field.list,
      numeric: isNumeric(input),
      misfit: misfitNote(field, row[field.name]),
    };
  const name = names(input, row);
  if (name) return nameCell(context, input.reference.target, name);
  const key = optionalKeyOf(input.fields, row);
  if (key !== undefined && context.rights.isConfined(input.reference.target)) return { text: UNSEEN.label };
  return {
    text:
      key === undefined ? '' : `${input.fields.map((part) => displayOf(part, row[part.name])).join(', ')} (missing)`,
  };
}

export function isNumeric({ reference, fields: [field] }: Input): boolean {
  return !reference && ['Int', 'BigInt', 'Float', 'Decimal'].includes(field.type);
}

/** For the control of a value that does not fit, for as long as it holds that value. */
export function misfitAt(input: Input, stored: Row | undefined, text: string): string | undefined {
  const [field] = input.fields;
  const note = stored && !input.reference ? misfitNote(field, stored[field.name]) : undefined;
  return note && stored && text === textOf(input, stored) ? note : undefined;
}
