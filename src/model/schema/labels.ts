// Chooses the inputs that name a record (its label), and those that tell apart records with the same label (its
// context). `@joinery.label` and `@joinery.context` decide; without them, both are guessed from the fields' names.

import type { Input, Model, ScalarType } from './description.js';
import { isSubset } from './joins.js';
import type { ParsedModel } from './parsed-model.js';
import { stemOf, splitWords } from './words.js';

const NAME_STEMS = ['name', 'fullname', 'displayname', 'title', 'label', 'subject'];
const IDENTIFIER_STEMS = ['username', 'email', 'slug', 'code', 'key', 'number', 'sku'];
const CONTEXT_IDENTIFIER = /^(email|emailaddress|username|sku|isbn|code)$/;
const CONTEXT_PLACE = /^(city|town|country|company)$/;

/**
 * A model's labels, best first: if one is empty for a record, the next is used. `formerLabels` holds only the guesses
 * of the first release, because imported files may still name records by those.
 */
export function describeLabels(parsed: ParsedModel): Pick<Model, 'labels' | 'formerLabels'> {
  const { model } = parsed;
  const declared = parsed.inputsNamedBy('label');
  if (declared) return { labels: [declared], formerLabels: [declared] };

  const formerLabels = pruneGuesses(guessLabels(model)).slice(0, 2);
  const hasOwnName = formerLabels[0]?.some(({ name }) => NAME_STEMS.includes(stemOf(name)) || /name$/i.test(name));
  const enumName = hasOwnName || model.join ? [] : findEnumNamed(model, [...NAME_STEMS, `${stemOf(model.name)}name`]);
  return { labels: pruneGuesses([enumName, ...formerLabels, ...fallbackLabels(model)]), formerLabels };
}

/** Drops empty and repeated guesses, and all that follow the first label that has a required input. */
function pruneGuesses(guesses: Input[][]): Input[][] {
  const labels = guesses.filter(
    ([first], index) => first && guesses.findIndex((other) => other[0] === first) === index,
  );
  const last = labels.findIndex((label) => label.some((input) => input.required));
  return last < 0 ? labels : labels.slice(0, last + 1);
}

function findEnumNamed({ inputs }: Model, stems: string[]): Input[] {
  const enums = inputs.filter(({ fields: [field] }) => field.type === 'Enum' && !field.list);
  return stems.flatMap((stem) => enums.filter(({ name }) => stemOf(name) === stem)).slice(0, 1);
}

/** Labels for a record with no name: two parents ("Gold – Front"), or one and a detail ("Ann Lee – 5 Mar 2024"). */
function fallbackLabels(model: Model): Input[][] {
  const references = model.inputs.filter(({ reference }) => reference && reference.target !== model);
  const parents = withoutImpliedParents(references);
  const required = parents.filter((parent) => parent.required).slice(0, 2);
  const kind = findEnumNamed(model, ['type', 'kind', 'role', 'action', `${stemOf(model.name)}type`]);
  const dates = eventDateInputs(model).filter(({ fields }) => !fields[0].readOnly);
  const detail = [...serialNumberInputs(model), ...dates, ...kind].find((input) => input.required);
  const details = detail && required.length < 2 ? [detail] : [];
  return [required.length > 0 ? [...required, ...details] : parents.slice(0, 2), kind];
}

/** Drops a parent that another implies: if a row points at a dataset and at its project, the project adds nothing. */
function withoutImpliedParents(inputs: Input[]): Input[] {
  const implies = ({ reference: parent }: Input, { reference: other }: Input): boolean =>
    parent?.target !== other?.target &&
    !!parent?.target.references.some(({ target, required }) => required && target === other?.target);
  return inputs.filter(
    (input) => !inputs.some((other) => (other.required || !input.required) && implies(other, input)),
  );
}

/** Integers that number a record, such as `invoiceNumber`, `version` or `year`. */
function serialNumberInputs(model: Model): Input[] {
  return scalarInputs(model, 'Int', 'BigInt').filter(
    ({ name, fields: [field] }) =>
      !(model.key.includes(field) && field.generatedBy) &&
      /^(number|no|version|year|revision)$/.test(splitWords(name).at(-1) ?? ''),
  );
}

/** Dates that say when something happened, as opposed to when a record was last changed or expires. */
function eventDateInputs(model: Model): Input[] {
  const dates = scalarInputs(model, 'DateTime');
  return dates.filter(({ name }) => !/^(updated|modified|last|expire)/.test(splitWords(name)[0] ?? ''));
}

function scalarInputs({ inputs }: Model, ...types: ScalarType[]): Input[] {
  return inputs.filter(({ reference, fields: [field] }) => !reference && !field.list && types.includes(field.type));
}

/** Candidate labels, best first. A candidate that does not apply to the model is an empty array. */
function guessLabels(model: Model): Input[][] {
  const texts = scalarInputs(model, 'String').filter(({ fields: [field] }) => !field.generatedBy);
  const first = (test: (input: Input) => boolean): Input[] => texts.filter(test).slice(0, 1);
  const named = (...stems: string[]): Input[] =>
    stems.flatMap((stem) => first((input) => stemOf(input.name) === stem)).slice(0, 1);
  const isUnique = (input: Input): boolean => model.uniques.some((unique) => isSubset(unique, input.fields));
  const isTechnicalId = (input: Input): boolean => /^(id|uuid|guid|url)$/.test(splitWords(input.name).at(-1) ?? '');
  const fullName = [...named('firstname', 'givenname'), ...named('lastname', 'familyname', 'surname')];
  const modelStem = stemOf(model.name);

  return [
    fullName.length === 2 ? fullName : [],
    named(...NAME_STEMS, `${modelStem}name`, `${modelStem}title`, modelStem),
    model.inputs.filter((input) => input.reference && model.join?.parties.includes(input.reference)),
    named(...IDENTIFIER_STEMS, `${modelStem}number`),
    first((input) => /^(name|title)$/.test(splitWords(input.name).at(-1) ?? '')),
    first((input) => isUnique(input) && !isTechnicalId(input)),
    first((input) => input.required && !input.fillsItself && !isTechnicalId(input)),
    model.inputs.filter((input) => input.reference && isUnique(input) && input.reference.target !== model).slice(0, 1),
    model.key.length === 1 ? first((input) => input.fields[0] === model.key[0]) : [],
  ];
}

/** A guessed context is a single input, so that a search does not match on values that nobody expects. */
export function describeContext(parsed: ParsedModel): Pick<Model, 'context' | 'declaresContext'> {
  const declared = parsed.inputsNamedBy('context');
  return { context: declared ?? guessContext(parsed.model).slice(0, 1), declaresContext: declared !== undefined };
}

function guessContext(model: Model): Input[] {
  const [label = []] = model.labels;
  const labelFields = label.flatMap(({ fields }) => fields);
  if (model.uniques.some((unique) => isSubset(unique, labelFields))) return [];

  const texts = (names: RegExp): Input[] =>
    model.inputs.filter(
      ({ name, reference, fields: [field] }) => !reference && field.type === 'String' && names.test(stemOf(name)),
    );
  // If the label is unique together with one other input, that input is the best context.
  const restOfUnique = model.uniques
    .filter((unique) => unique.some((field) => labelFields.includes(field)))
    .map((unique) => unique.filter((field) => !labelFields.includes(field)))
    .flatMap((rest) => model.inputs.filter(({ fields }) => isSubset(rest, fields)));
  const parents = withoutImpliedParents(model.inputs.filter(({ reference }) => reference));
  const [identifiers, places] = [texts(CONTEXT_IDENTIFIER), texts(CONTEXT_PLACE)];
  const guesses = [restOfUnique, identifiers, parents, serialNumberInputs(model), places, eventDateInputs(model)];
  return guesses.flat().filter((input) => !label.includes(input));
}
