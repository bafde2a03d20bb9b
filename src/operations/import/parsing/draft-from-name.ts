import { isCheckbox } from '../../../model/fields/form-texts.js';
import type { Input, Model } from '../../../model/schema/description.js';
import { joinAnd, lowerFirst } from '../../../model/schema/words.js';
import { isPlaceholder } from '../../../sheets/yes-no-marks.js';
import { emptyDraft, type Draft } from '../../drafts/draft.js';
import type { ImportRequest } from '../request.js';

/** Fills in the Create form for a record of which a file gives only the name, or says why a name is not enough. */
export function draftFromName(request: ImportRequest, model: Model, name: string): { draft?: Draft; reason?: string } {
  const labelInputs = model.formerLabels[0] ?? [];
  const [first, last] = labelInputs;
  const { inputs } = request.context.editable(model, undefined);
  if (!request.rights.can(model, 'create')) return { reason: `you may not add ${lowerFirst(model.pluralTitle)}.` };
  if (/^#?\d+$|\(#.*\)$/.test(name)) return { reason: 'it looks like an ID.' };
  if (isPlaceholder(name)) return { reason: 'it looks like no name at all.' };
  const mustBeTyped = (input: Input): boolean =>
    input.required && !input.fillsItself && !isCheckbox(input) && !input.fields[0].list;
  const needed = inputs.filter((input) => mustBeTyped(input) && !labelInputs.includes(input));
  if (needed.length > 0)
    return { reason: `a new one needs its ${joinAnd(needed.map(({ title }) => lowerFirst(title)))} too.` };
  if (!first || labelInputs.length > 2 || labelInputs.some((input) => input.reference ?? !inputs.includes(input)))
    return { reason: 'a name is not enough for a new one.' };
  if (!last) return { draft: { ...emptyDraft(), texts: { [first.name]: name } } };
  // A label of two fields is treated as a person's name, whose last word goes into the second field.
  if (name.includes(','))
    return { reason: `its ${lowerFirst(first.title)} cannot be told from its ${lowerFirst(last.title)}.` };
  const [, givenName = name, familyName = ''] = /^(.*\S)\s+(\S+)$/s.exec(name) ?? [];
  return { draft: { ...emptyDraft(), texts: { [first.name]: givenName, [last.name]: familyName } } };
}
