import { groupBy } from '../collections.js';
import { optionalKeyOf, type Row } from '../fields/keys.js';
import { displayOf } from '../fields/texts.js';
import type { Input, Model } from '../schema/description.js';
import type { Name, ReferencedNames } from '../store/read/names.js';
import type { Context } from './context.js';

/** A piece of text that may lead somewhere. */
export interface Cell {
  text: string;
  href?: string;
  numeric?: boolean;
}

export function nameCell({ urls }: Context, model: Model, { label, key }: Name): Cell {
  return { text: label, href: key === undefined ? undefined : urls.details(model, key) };
}

export function valueCell(context: Context, input: Input, row: Row, names: ReferencedNames): Cell {
  const [field] = input.fields;
  if (!input.reference) return { text: displayOf(field, row[field.name]), numeric: isNumeric(input) };
  const name = names(input, row);
  if (name) return nameCell(context, input.reference.target, name);
  const key = optionalKeyOf(input.fields, row);
  return { text: key === undefined ? '' : `${key} (missing)` };
}

export function isNumeric({ reference, fields: [field] }: Input): boolean {
  return !reference && ['Int', 'BigInt', 'Float', 'Decimal'].includes(field.type);
}

/** Adds the key to labels that occur more than once. */
export function toldApart<T extends Name>(names: readonly T[]): T[] {
  const byLabel = groupBy(names, (name) => name.label);
  return names.map((name) => {
    const namesakes = byLabel.get(name.label) ?? [];
    const isAmbiguous =
      namesakes.length > 1 && (namesakes[0]?.key !== name.key || namesakes.some(({ key }) => key !== name.key));
    return isAmbiguous && name.key ? { ...name, label: `${name.label} (#${name.key})` } : name;
  });
}
