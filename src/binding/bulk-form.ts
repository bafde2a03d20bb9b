import { distinct } from '../collections.js';
import { canonicalKey, parseKey, type Key, type Row } from '../fields/keys.js';
import { defaultTexts, type Texts } from '../fields/texts.js';
import type { Rights } from '../policies/rights.js';
import type { Input, Link, Model } from '../schema/description.js';
import { postedText } from './bind-cells.js';
import { MalformedForm, type PostedForm } from './posted-form.js';

export interface Linking {
  verb: 'link' | 'unlink';
  link: Link;
  targets: Key[];
  /** What is asked for on behalf of every new link. */
  payload: Input[];
  texts: Texts;
}

export const TARGETS = 'Targets';
/** The `Scope` of an action that was started on the page of its one record. */
export const ONE_RECORD = 'record';
const MAX_TICKED = 500;
const MAX_TARGETS = 100;

/** The ticked records, or nothing where the action is for all that match the list's filter. */
export function bindTicked(form: PostedForm, model: Model): Row[] | undefined {
  if (form.one('Scope') === 'all') return undefined;
  const keys = distinct(form.all('Keys')).map((key) => parseKey(model.key, key));
  if (keys.includes(undefined)) throw new MalformedForm('One of the ticks is not that of a record.');
  if (keys.length > MAX_TICKED)
    throw new MalformedForm(
      `At most ${MAX_TICKED} records can be ticked. Go back and untick some, or filter the list and take all that it finds.`,
    );
  return keys.filter((key) => key !== undefined);
}

export function bindLinking(form: PostedForm, verb: Linking['verb'], link: Link, rights: Rights): Linking {
  const targets = distinct(form.all(TARGETS).map((key) => canonicalKey(link.far.targetFields, key)));
  if (targets.length > MAX_TARGETS || targets.includes(undefined))
    throw new MalformedForm(`Choose at most ${MAX_TARGETS} records to link to.`);
  const isAskedFor = (input: Input): boolean =>
    verb === 'link' &&
    input.reference !== link.far &&
    input !== link.position &&
    rights.canChange(link.join.model, input, true);
  const payload = rights.payloadOf(link).filter(isAskedFor);
  return {
    verb,
    link,
    targets: targets.filter((key) => key !== undefined),
    payload,
    texts: bindAskedFor(form, payload),
  };
}

/** Whether the form has shown what an action asks for. The list's own has not. */
function wasAsked(form: PostedForm): boolean {
  return form.has('_payload');
}

export function bindAskedFor(form: PostedForm, inputs: Input[]): Texts {
  const texts = defaultTexts(inputs);
  // Where a checkbox was not shown, its absence does not mean that it was unticked.
  for (const input of inputs) {
    const start = texts[input.name] ?? '';
    texts[input.name] = postedText(form, payloadName(input), input, wasAsked(form) ? start : undefined) ?? start;
  }
  return texts;
}

export function payloadName(input: Input): string {
  return `Payload.${input.name}`;
}
