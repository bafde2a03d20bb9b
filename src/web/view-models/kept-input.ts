import { titleOf } from '../../model/schema/words.js';
import { beside } from '../../operations/drafts/field-names.js';
import type { PostedForm } from '../binding/posted-form.js';
import type { HiddenField } from './form/field-view.js';

/** A posted form on a page that cannot show the form itself, for want of a database or of the record. */
export interface KeptInput {
  /** The record's fields that the person had changed, to read or copy. */
  typed: { title: string; text: string }[];
  /** The whole form, ready to be posted again. */
  retry: { action: string; fields: HiddenField[] } | undefined;
}

export function keptInput(form: PostedForm, action: string, canRetry: boolean): KeptInput {
  const entries = form.entries();
  const typed = entries
    .filter(
      ([name, text]) =>
        /^[a-z]\w*\.\w+$/i.test(name) && text && form.all(beside.baseline(name))[0] !== JSON.stringify(text),
    )
    .map(([name, text]) => ({ title: titleOf(name.replace(/.*\./, '')), text }));
  return { typed, retry: canRetry ? { action, fields: entries.map(([name, value]) => ({ name, value })) } : undefined };
}
