// Binds the forms of bulk actions: which records are meant, and what to link them to or to set.

import { canonicalKey, parseKey, type Key, type Row } from '../../model/fields/keys.js';
import { defaultTexts, type FormTexts } from '../../model/fields/form-texts.js';
import type { Rights } from '../../model/policies/rights.js';
import type { Input, Link, Model } from '../../model/schema/description.js';
import { findInput, isSecret } from '../../model/schema/inputs.js';
import { isSubset } from '../../model/schema/joins.js';
import { findLink } from '../../model/schema/lookup.js';
import type { LinkTask } from '../../operations/bulk/link-records.js';
import type { SetValueTask } from '../../operations/bulk/set-value.js';
import type { Editable } from '../../operations/drafts/draft.js';
import { fieldName, DELETE_LINKS } from '../../operations/drafts/field-names.js';
import { MalformedRequest } from '../../operations/errors.js';
import { distinct } from '../../util/collections.js';
import { postedText } from './bind-cells.js';
import { payloadWithoutFarEnd } from './matrix-form.js';
import type { PostedForm } from './posted-form.js';

export const TARGETS = 'Targets';
/** The `Scope` of an action that was started on the page of its one record. */
export const ONE_RECORD = 'record';
const MAX_TICKED = 500;
const MAX_TARGETS = 100;

/** The keys of the ticked records, or undefined where the action is for all that match the list's filter. */
export function bindTicked(form: PostedForm, model: Model): Row[] | undefined {
  if (form.one('Scope') === 'all') return undefined;
  const keys = distinct(form.all('Keys')).map((key) => parseKey(model.key, key));
  if (keys.includes(undefined)) throw new MalformedRequest('One of the ticks is not that of a record.');
  if (keys.length > MAX_TICKED)
    throw new MalformedRequest(
      `At most ${MAX_TICKED} records can be ticked. Go back and untick some, or filter the list and take all that it finds.`,
    );
  return keys.filter((key) => key !== undefined);
}

export function bindLinking(form: PostedForm, verb: LinkTask['verb'], link: Link, rights: Rights): LinkTask {
  const inputs = verb === 'link' ? payloadWithoutFarEnd(link, rights.payloadOf(link)) : [];
  const payload = inputs.filter((input) => rights.canChange(link.join.model, input, true));
  return { verb, link, targets: bindTargets(form, link), payload, texts: bindActionInputs(form, payload) };
}

/** Whether the posted form showed the action's inputs. The first post, from the list page, did not. */
function showedInputs(form: PostedForm): boolean {
  return form.has('_payload');
}

export function bindActionInputs(form: PostedForm, inputs: Input[]): FormTexts {
  const texts = defaultTexts(inputs);
  // Where a checkbox was not shown, its absence does not mean that it was unticked.
  for (const input of inputs) {
    const start = texts[input.name] ?? '';
    texts[input.name] = postedText(form, payloadName(input), input, showedInputs(form) ? start : undefined) ?? start;
  }
  return texts;
}

export function payloadName(input: Input): string {
  return `Payload.${input.name}`;
}

export function settableInputs({ rights, model, inputs }: Editable): Input[] {
  return rights.can(model, 'edit') ? inputs.filter((input) => !isSecret(input) && !isUnique(model, input)) : [];
}

export function settablePayload(rights: Rights, link: Link): Input[] {
  const { model } = link.join;
  const isSettable = (input: Input): boolean => rights.canChange(model, input, false) && !isUnique(model, input);
  return payloadWithoutFarEnd(link, rights.payloadOf(link)).filter(isSettable);
}

/** Several records cannot be given the same unique value. An optional input does not count, as it can be emptied. */
function isUnique({ uniques }: Model, input: Input): boolean {
  return input.required && uniques.some((unique) => isSubset(unique, input.fields));
}

/** `path` is `AlbumId`, or `TechsLocations.Ext` for a relation's links. Returns undefined if that may not be set. */
export function bindSetting(
  form: PostedForm,
  path: string,
  editable: Editable,
  links: Link[],
): SetValueTask | undefined {
  const [first = '', second] = path.split('.');
  const link = second === undefined ? undefined : findLink(links, first);
  const inputs = second === undefined ? settableInputs(editable) : link ? settablePayload(editable.rights, link) : [];
  const input = findInput(inputs, second ?? first);
  if (!input) return undefined;
  const name = link ? payloadName(input) : fieldName(editable.model, input);
  const text = postedText(form.spelledAs([name]), name, input, showedInputs(form) ? '' : undefined);
  return { verb: 'set', input, name, text, of: link && { link, targets: bindTargets(form, link) } };
}

function bindTargets(form: PostedForm, link: Link): Key[] {
  const targets = distinct(form.all(TARGETS).map((key) => canonicalKey(link.far.targetFields, key)));
  if (targets.length > MAX_TARGETS || targets.includes(undefined))
    throw new MalformedRequest(`Choose at most ${MAX_TARGETS} records to link to.`);
  return targets.filter((key) => key !== undefined);
}

/** Whether a delete, single or bulk, is to remove the record's own links too. */
export function takesLinksAlong(form: PostedForm): boolean {
  return form.one(DELETE_LINKS) === 'remove';
}
