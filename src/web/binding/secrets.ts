// A write-only field goes one way. What was typed into it is never sent back, so a form that returns asks for it again.

import type { Input, Schema } from '../../model/schema/description.js';
import type { Draft } from '../../operations/drafts/draft.js';
import { beside, fieldName, NEW_RECORD } from '../../operations/drafts/field-names.js';
import { PostedForm } from './posted-form.js';

export const RETYPE_ADVICE = 'Type it again to save it. For safety it is never filled in for you.';

/** Left empty, it stays as it is. */
export function bindSecret(form: PostedForm, name: string, input: Input, draft: Draft): void {
  const typed = form.one(name);
  if (typed) draft.texts[input.name] = typed;
  else if (form.has(beside.retype(name)))
    draft.problems.push({ at: { input }, message: `${input.title} was not kept. ${RETYPE_ADVICE}` });
}

/** A posted form that may be put on a page again. Where a secret was, it says that there was one. */
export function withoutSecrets({ models }: Schema, form: PostedForm): PostedForm {
  const secrets = new Map(
    models.flatMap((model) =>
      model.secrets.map((input) => [fieldName(model, input).toLowerCase(), fieldName(model, input)]),
    ),
  );
  return new PostedForm(
    form.entries().map(([name, value]) => {
      const secret = secrets.get(name.split('.').slice(-2).join('.').toLowerCase());
      const isTyped = secret && value !== '' && (name.startsWith(`${NEW_RECORD}.`) || !name.startsWith('_'));
      return isTyped ? [beside.retype(name.startsWith('_') ? name : secret), 'true'] : [name, value];
    }),
  );
}
