// Guesses which columns a list should show when neither the person nor the app has chosen any.

import { looksLikeMoney } from '../../../model/fields/money.js';
import { isListable } from '../../../model/fields/form-texts.js';
import type { Rights } from '../../../model/policies/rights.js';
import type { Input, Model, Reference } from '../../../model/schema/description.js';
import { splitWords } from '../../../model/schema/words.js';
import { visibleLabels } from '../../../store/read/names.js';
import type { CountedRelation } from '../../../store/sql/counts.js';
import { distinct } from '../../../util/collections.js';

const MAX_COLUMNS = 6;
const MAX_RELATION_COLUMNS = 2;

/** The label comes first, then the most informative fields, then links and a count of children. */
export function defaultColumnMembers(rights: Rights, model: Model): (Input | CountedRelation)[] {
  const [label = []] = visibleLabels(rights, model);
  // The first column must link to the record. If the label starts with a parent, which links elsewhere, the ID leads.
  const hasOwnLabel = label.length > 0 && (!label[0]?.reference || model.join !== undefined);
  const isReadableId = ({ reference, fields: [field] }: Input): boolean =>
    !reference && model.key.includes(field) && (label.length === 0 || field.type !== 'String' || !field.generatedBy);
  const ids = rights.inputsOf(model).filter(isReadableId);
  const first = distinct([...(hasOwnLabel ? [] : ids), ...label]);
  const children = rights.childrenOf(model).filter((reference) => reference.back.list && isIndexed(reference));
  // Where a pair can be linked many times, as with a track's sales, the linked names say little. Prefer other links.
  const links = rights
    .linksOf(model)
    .filter((link, _, all) => link.identity === 'target' || all.every(({ identity }) => identity === 'row'));
  const related = [...links, ...children.slice(0, 1)].slice(0, MAX_RELATION_COLUMNS);
  const others = mostInformativeInputs(rights, model, MAX_COLUMNS - related.length - first.length, first);
  return [...first, ...others, ...related];
}

/** Children are counted only if their foreign key is indexed. Otherwise each page would scan their whole table. */
function isIndexed({ model, fields }: Reference): boolean {
  const leadingColumns =
    model.actual?.indexes.map(({ columns }) => columns[0]) ?? model.indexes.map(([first]) => first?.column);
  return fields.some(({ actual, column }) => leadingColumns.includes(actual?.name ?? column));
}

/** The `count` fields that say most about a record, other than those already `shown`, in schema order. */
export function mostInformativeInputs(rights: Rights, model: Model, count: number, shown: Input[]): Input[] {
  const isGeneratedId = ({ fields: [field] }: Input): boolean => model.key.includes(field) && !!field.generatedBy;
  const isCandidate = (input: Input): boolean => isListable(input) && !shown.includes(input) && !isGeneratedId(input);
  const inputs = rights.inputsOf(model).filter(isCandidate);
  const best = inputs.toSorted((a, b) => scoreOf(model, b) - scoreOf(model, a)).slice(0, Math.max(count, 0));
  return inputs.filter((input) => best.includes(input));
}

/** Scores for the last word of a field's name. A field with a higher score is more likely to get a column. */
const NAME_SCORES: [RegExp, number][] = [
  [/^(email|username|status|stage|role)$/, 8],
  [/^(title|name|code|sku|number|quantity|country|company)$/, 5],
  [/^(city|phone)$/, 4],
  [
    /^(address|street|zip|postcode|state|fax|url|image|avatar|slug|id|uuid|hash|description|body|content|notes?|bytes)$/,
    1,
  ],
];

function scoreOf(model: Model, input: Input): number {
  const [field] = input.fields;
  const words = splitWords(input.name);
  if (looksLikeMoney(field) || model.context.includes(input) || model.key.includes(field)) return 9;
  if (input.reference) return 6;
  if (field.type === 'Enum') return 7;
  if (field.type === 'DateTime')
    return field.generatedBy === 'updatedAt' ? 1 : field.readOnly || !field.required ? 3 : 6;
  if (field.multiline || words.includes('postal')) return 1;
  return NAME_SCORES.find(([pattern]) => pattern.test(words.at(-1) ?? ''))?.[1] ?? (field.required ? 3 : 2);
}
