import type { Key } from '../fields/keys.js';
import type { Rights } from '../policies/rights.js';
import type { Input, Link, Model } from '../schema/description.js';
import { formInputsOf } from '../schema/inputs.js';
import { partNamed } from '../schema/lookup.js';
import type { Editable } from './draft.js';

/** What a person may change of a record: what the schema and their rights allow, and of that only `names` if given. */
export function editableOf(rights: Rights, model: Model, key: Key | undefined, names?: readonly string[]): Editable {
  const allowed = names?.map((name) => partNamed(model, name));
  const isAllowed = (part: Input | Link): boolean => allowed?.includes(part) ?? true;
  const links = model.links.filter((link) => rights.canChangeLinks(link) && isAllowed(link));
  return {
    rights,
    model,
    key,
    inputs: formInputsOf(model).filter(
      (input) => rights.canChange(model, input, key === undefined) && isAllowed(input),
    ),
    links: new Map(links.map((link) => [link, rights.payloadOf(link)])),
  };
}
