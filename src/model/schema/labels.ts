import type { Input, Model } from './description.js';
import { isSubset } from './joins.js';
import type { ParsedModel } from './parsed-model.js';
import { stemOf, wordsOf } from './words.js';

const NAMES = ['name', 'fullname', 'displayname', 'title', 'label', 'subject'];
const HANDLES = ['username', 'email', 'slug', 'code', 'key', 'number', 'sku'];

/** What to call a record, best first. */
export function describeLabels(parsed: ParsedModel): Pick<Model, 'labels' | 'formerLabels'> {
  const { model } = parsed;
  const declared = parsed.inputsNamedBy('label');
  if (declared) return { labels: [declared], formerLabels: [declared] };

  const formerLabels = untilNeverEmpty(guessLabels(model)).slice(0, 2);
  const hasOwnName = formerLabels[0]?.some(({ name }) => NAMES.includes(stemOf(name)) || /name$/i.test(name));
  const named = hasOwnName || model.join ? [] : choicesCalled(model, [...NAMES, `${stemOf(model.name)}name`]);
  return { labels: untilNeverEmpty([named, ...formerLabels, ...lastResorts(model)]), formerLabels };
}

function untilNeverEmpty(guesses: Input[][]): Input[][] {
  const labels = guesses.filter(
    ([first], index) => first && guesses.findIndex((other) => other[0] === first) === index,
  );
  const last = labels.findIndex((label) => label.some((input) => input.required));
  return last < 0 ? labels : labels.slice(0, last + 1);
}

function choicesCalled({ inputs }: Model, stems: string[]): Input[] {
  const choices = inputs.filter(({ fields: [field] }) => field.type === 'Enum' && !field.list);
  return stems.flatMap((stem) => choices.filter(({ name }) => stemOf(name) === stem)).slice(0, 1);
}

/** For records that have no name of their own: "Gold – Front", or under one parent "Ann Lee – 5 Mar 2024". */
function lastResorts(model: Model): Input[][] {
  const parents = nearestParents(model.inputs.filter(({ reference }) => reference && reference.target !== model));
  const required = parents.filter((parent) => parent.required).slice(0, 2);
  const kind = choicesCalled(model, ['type', 'kind', 'role', 'action', `${stemOf(model.name)}type`]);
  const [mark] = [...serialsOf(model), ...daysOf(model).filter(({ fields }) => !fields[0].readOnly), ...kind].filter(
    (input) => input.required,
  );
  const marks = mark && required.length < 2 ? [mark] : [];
  return [required.length > 0 ? [...required, ...marks] : parents.slice(0, 2), kind];
}

/** Where a row points at its dataset and at that dataset's project, the project says nothing more. */
export function nearestParents(inputs: Input[]): Input[] {
  const leadsTo = (one: Input, other: Input): boolean =>
    one.reference?.target !== other.reference?.target &&
    !!one.reference?.target.references.some(({ target, required }) => required && target === other.reference?.target);
  return inputs.filter(
    (input) => !inputs.some((other) => (other.required || !input.required) && leadsTo(other, input)),
  );
}

export function serialsOf({ inputs, key }: Model): Input[] {
  return inputs.filter(
    ({ name, reference, fields: [field] }) =>
      !reference &&
      /Int/.test(field.type) &&
      !field.list &&
      !(key.includes(field) && field.generatedBy) &&
      /^(number|no|version|year|revision)$/.test(wordsOf(name).at(-1) ?? ''),
  );
}

export function daysOf({ inputs }: Model): Input[] {
  return inputs.filter(
    ({ name, reference, fields: [field] }) =>
      !reference &&
      field.type === 'DateTime' &&
      !field.list &&
      !/^(updated|modified|last|expire)/.test(wordsOf(name)[0] ?? ''),
  );
}

function guessLabels(model: Model): Input[][] {
  const texts = model.inputs.filter(
    ({ reference, fields: [field] }) => !reference && field.type === 'String' && !field.list && !field.generatedBy,
  );
  const first = (test: (input: Input) => boolean): Input[] => texts.filter(test).slice(0, 1);
  const named = (...stems: string[]): Input[] =>
    stems.flatMap((stem) => first((input) => stemOf(input.name) === stem)).slice(0, 1);
  const isUnique = (input: Input): boolean => model.uniques.some((unique) => isSubset(unique, input.fields));
  const isPointer = (input: Input): boolean => /^(id|uuid|guid|url)$/.test(wordsOf(input.name).at(-1) ?? '');
  const fullName = [...named('firstname', 'givenname'), ...named('lastname', 'familyname', 'surname')];
  const modelStem = stemOf(model.name);

  return [
    fullName.length === 2 ? fullName : [],
    named(...NAMES, `${modelStem}name`, `${modelStem}title`, modelStem),
    model.inputs.filter((input) => input.reference && model.join?.parties.includes(input.reference)),
    named(...HANDLES, `${modelStem}number`),
    first((input) => /^(name|title)$/.test(wordsOf(input.name).at(-1) ?? '')),
    first((input) => isUnique(input) && !isPointer(input)),
    first((input) => input.required && !input.fillsItself && !isPointer(input)),
    model.inputs.filter((input) => input.reference && isUnique(input) && input.reference.target !== model).slice(0, 1),
    model.key.length === 1 ? first((input) => input.fields[0] === model.key[0]) : [],
  ];
}
