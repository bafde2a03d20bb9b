// What is typed into a write-only field is never sent back to the browser, so a form that returns asks for it again.

import type { Input, Schema } from '../../model/schema/description.js';
import type { Draft } from '../../operations/drafts/draft.js';
import { stateField, fieldName, NEW_RECORD } from '../../operations/drafts/field-names.js';
import { PostedForm } from './posted-form.js';

export const RETYPE_ADVICE = 'Type it again to save it. For safety it is never filled in for you.';

/** A write-only field that is left empty keeps its stored value. */
export function bindSecret(form: PostedForm, name: string, input: Input, draft: Draft): void {
  const typed = form.one(name);
  if (typed) draft.texts[input.name] = typed;
  else if (form.has(stateField.retype(name)))
    draft.problems.push({ at: { input }, message: `${input.title} was not kept. ${RETYPE_ADVICE}` });
}

/** A copy of a posted form that is safe to put on a page. Each secret is replaced by a marker that one was typed. */
export function withoutSecrets({ models }: Schema, form: PostedForm): PostedForm {
  const names = models.flatMap((model) => model.secrets.map((input) => fieldName(model, input)));
  const secrets = new Map(names.map((name) => [name.toLowerCase(), name]));
  return new PostedForm(
    form.entries().map(([name, value]) => {
      const secret = secrets.get(name.split('.').slice(-2).join('.').toLowerCase());
      const isTyped = secret && value !== '' && (name.startsWith(`${NEW_RECORD}.`) || !name.startsWith('_'));
      return isTyped ? [stateField.retype(name.startsWith('_') ? name : secret), 'true'] : [name, value];
    }),
  );
}
