import { isCheckbox, type Texts } from '../../model/fields/texts.js';
import type { Model } from '../../model/schema/description.js';
import { allOf, lowered } from '../../model/schema/words.js';
import { isPlaceholder } from '../../sheets/marks.js';
import type { ImportSetting } from './request.js';

/** The form of a new record that is to have this name, or else the reason why a name is not enough for one. */
export function formForNew(request: ImportSetting, model: Model, name: string): Texts | string {
  const { rights } = request;
  const parts = model.formerLabels[0] ?? [];
  const [first, last] = parts;
  const { inputs } = request.context.editable(model, undefined);
  if (!rights.can(model, 'create')) return `you may not add ${lowered(model.pluralTitle)}.`;
  if (/^#?\d+$|\(#.*\)$/.test(name)) return 'it looks like an ID.';
  if (isPlaceholder(name)) return 'it looks like no name at all.';
  const needed = inputs.filter(
    (input) =>
      input.required && !input.fillsItself && !isCheckbox(input) && !parts.includes(input) && !input.fields[0].list,
  );
  if (needed.length > 0) return `a new one needs its ${allOf(needed.map(({ title }) => lowered(title)))} too.`;
  if (!first || parts.length > 2 || parts.some((part) => part.reference ?? !inputs.includes(part)))
    return 'a name is not enough for a new one.';
  if (!last) return { [first.name]: name };
  const [, given = name, family = ''] = /^(.*\S)\s+(\S+)$/s.exec(name) ?? [];
  return name.includes(',')
    ? `its ${lowered(first.title)} cannot be told from its ${lowered(last.title)}.`
    : { [first.name]: given, [last.name]: family };
}
