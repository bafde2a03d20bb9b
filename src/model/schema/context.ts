import type { Input, Model } from './description.js';
import { isSubset } from './joins.js';
import { daysOf, nearestParents, serialsOf } from './labels.js';
import { ParsedModel } from './parsed-model.js';
import { stemOf } from './words.js';

const HANDLES = /^(email|emailaddress|username|sku|isbn|code)$/;
const PLACES = /^(city|town|country|company)$/;

/** What tells apart two records with one label. A guess is a single value, so that a search finds no surprises. */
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
  // A name that is unique together with one value is told apart by just that.
  const completing = model.uniques
    .map((unique) => unique.filter((field) => !labelFields.includes(field)))
    .filter((rest, index) => rest.length < (model.uniques[index]?.length ?? 0))
    .flatMap((rest) => model.inputs.filter(({ fields }) => isSubset(rest, fields)));
  const parents = nearestParents(model.inputs.filter(({ reference }) => reference));
  return [...completing, ...texts(HANDLES), ...parents, ...serialsOf(model), ...texts(PLACES), ...daysOf(model)].filter(
    (input) => !label.includes(input),
  );
}
