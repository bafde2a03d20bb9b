import { humanize } from '../../model/schema/words.js';
import { stateField } from '../../operations/drafts/field-names.js';
import type { PostedForm } from '../binding/posted-form.js';
import type { HiddenField } from './cells.js';

/** A posted form's input, for a page that cannot show the form: the database, record or sign-in is gone. */
export interface UnsavedInput {
  /** The fields that differ from their baseline, for the person to read or copy. */
  typed: { title: string; text: string }[];
  /** The whole form, ready to be posted again. */
  retry: { action: string; fields: HiddenField[] } | undefined;
}

export function toUnsavedInput(form: PostedForm, action: string, canRetry: boolean): UnsavedInput {
  const entries = form.entries();
  // A record's own fields are posted as `Model.field`.
  const isModelField = (name: string): boolean => /^[a-z]\w*\.\w+$/i.test(name);
  const isTyped = ([name, text]: [string, string]): boolean =>
    isModelField(name) && text !== '' && form.all(stateField.baseline(name))[0] !== JSON.stringify(text);
  const typed = entries.filter(isTyped).map(([name, text]) => ({ title: humanize(name.replace(/.*\./, '')), text }));
  return { typed, retry: canRetry ? { action, fields: entries.map(([name, value]) => ({ name, value })) } : undefined };
}
