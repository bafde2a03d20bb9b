import type { Input, Model } from './description.js';
import { findInput } from './inputs.js';
import { isSubset } from './joins.js';
import type { ParsedModel } from './parsed-model.js';
import { stemOf, wordsOf } from './words.js';

const NAMES = ['name', 'fullname', 'displayname', 'title', 'label', 'subject'];
const HANDLES = ['username', 'email', 'slug', 'code', 'key', 'number', 'sku'];

/** What to call a record, best first. */
export function describeLabels({ model, annotations }: ParsedModel): Input[][] {
  const declared = annotations
    .list('label')
    ?.map(
      (name) =>
        findInput(model.inputs, name) ??
        annotations.fail('label', `names "${name}", which is no visible field of this model.`),
    );
  if (declared) return [declared];
  const guesses = guessLabels(model).filter((label) => label.length > 0);
  const firstNeverEmpty = guesses.findIndex((label) => label.some((input) => input.required));
  return guesses.slice(0, firstNeverEmpty === 0 ? 1 : 2);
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

  const guesses = [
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
  return guesses.filter((label, index) => guesses.findIndex((other) => other[0] === label[0]) === index);
}
