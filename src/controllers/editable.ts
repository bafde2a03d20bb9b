import type { Editable } from '../binding/draft.js';
import type { Key } from '../fields/keys.js';
import type { Input, Link, Model } from '../schema/description.js';
import { isEditable } from '../schema/inputs.js';
import { columnNamed } from '../view-models/list.js';
import type { Visit } from './visit.js';

/** What this person may change of a record: what the schema, their rights and the model's controller all allow. */
export function editableOf(
  { site, rights }: Pick<Visit, 'site' | 'rights'>,
  model: Model,
  key: Key | undefined,
): Editable {
  const allowed = site.controllerFor(model).editable?.map((name) => columnNamed(model, name));
  const isAllowed = (part: Input | Link): boolean => allowed?.includes(part) ?? true;
  const links = model.links.filter((link) => rights.canChangeLinks(link) && isAllowed(link));
  return {
    model,
    key,
    inputs: rights.inputsOf(model).filter((input) => isEditable(input, key === undefined) && isAllowed(input)),
    links: new Map(links.map((link) => [link, rights.payloadOf(link)])),
  };
}
