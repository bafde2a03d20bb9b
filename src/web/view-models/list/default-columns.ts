// Guesses what is worth a column, where nobody has chosen.

import { looksLikeMoney } from '../../../model/fields/money.js';
import { isListable } from '../../../model/fields/texts.js';
import type { Rights } from '../../../model/policies/rights.js';
import type { Input, Model, Reference } from '../../../model/schema/description.js';
import { wordsOf } from '../../../model/schema/words.js';
import { visibleLabels } from '../../../store/read/names.js';
import type { Countable } from '../../../store/sql/counts.js';
import { distinct } from '../../../util/collections.js';

const MAX_COLUMNS = 6;

const MAX_RELATED = 2;

/** The label first, then the most telling values, links and a number of children. */
export function defaultParts(rights: Rights, model: Model): (Input | Countable)[] {
  const [label = []] = visibleLabels(rights, model);
  // The first column leads to the record, and that of a parent would lead to the parent.
  const hasOwnName = label.length > 0 && (!label[0]?.reference || model.join !== undefined);
  const isReadableId = ({ reference, fields: [field] }: Input): boolean =>
    !reference && model.key.includes(field) && (label.length === 0 || field.type !== 'String' || !field.generatedBy);
  const ids = rights.inputsOf(model).filter(isReadableId);
  const first = distinct([...(hasOwnName ? [] : ids), ...label]);
  const children = rights.childrenOf(model).filter((reference) => reference.back.list && isIndexed(reference));
  // The rows of a row list, such as the sales of a track, say little by the names at their other ends.
  const links = rights
    .linksOf(model)
    .filter((link, _, all) => link.identity === 'target' || all.every(({ identity }) => identity === 'row'));
  const related = [...links, ...children.slice(0, 1)].slice(0, MAX_RELATED);
  return [...first, ...tellingInputs(rights, model, MAX_COLUMNS - related.length - first.length, first), ...related];
}

/** Without an index, counting would read a whole table for each page. */
function isIndexed({ model, fields }: Reference): boolean {
  const leading =
    model.actual?.indexes.map(({ columns }) => columns[0]) ?? model.indexes.map(([first]) => first?.column);
  return fields.some(({ actual, column }) => leading.includes(actual?.name ?? column));
}

function isGeneratedId({ key }: Model, { fields: [field] }: Input): boolean {
  return key.includes(field) && !!field.generatedBy;
}

/** The few values that say most about a record beside those `shown` anyway, in the order of the schema. */
export function tellingInputs(rights: Rights, model: Model, count: number, shown: Input[]): Input[] {
  const inputs = rights
    .inputsOf(model)
    .filter((input) => isListable(input) && !shown.includes(input) && !isGeneratedId(model, input));
  const best = inputs.toSorted((a, b) => worthOf(model, b) - worthOf(model, a)).slice(0, Math.max(count, 0));
  return inputs.filter((input) => best.includes(input));
}

/** By the last word of a name. */
const WORTH: [RegExp, number][] = [
  [/^(email|username|status|stage|role)$/, 8],
  [/^(title|name|code|sku|number|quantity|country|company)$/, 5],
  [/^(city|phone)$/, 4],
  [
    /^(address|street|zip|postcode|state|fax|url|image|avatar|slug|id|uuid|hash|description|body|content|notes?|bytes)$/,
    1,
  ],
];

function worthOf(model: Model, input: Input): number {
  const [field] = input.fields;
  const words = wordsOf(input.name);
  if (looksLikeMoney(field) || model.context.includes(input) || model.key.includes(field)) return 9;
  if (input.reference) return 6;
  if (field.type === 'Enum') return 7;
  if (field.type === 'DateTime')
    return field.generatedBy === 'updatedAt' ? 1 : field.readOnly || !field.required ? 3 : 6;
  if (field.multiline || words.includes('postal')) return 1;
  return WORTH.find(([pattern]) => pattern.test(words.at(-1) ?? ''))?.[1] ?? (field.required ? 3 : 2);
}
