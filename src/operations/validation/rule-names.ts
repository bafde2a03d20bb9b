// An app's rules may spell a field as the form does (`Project.Name`) or as the schema does (`Project.name`).

import type { ContextRunner, ValidationChain } from 'express-validator';
import type { Input, Link, Model } from '../../model/schema/description.js';
import { formInputsOf, inputForEnd } from '../../model/schema/inputs.js';
import { postedShapeOf } from '../../model/schema/posted-shape.js';
import { linksAndChildLists } from '../../model/schema/relations.js';
import { distinct } from '../../util/collections.js';
import { editorName, recordName, targetMember } from '../drafts/field-names.js';

/** The input's name on the form, its relation field and its scalar field: `OwnerId`, `owner` and `ownerId`. */
export function inputSpellings({ name, reference, fields }: Input): string[] {
  return distinct([name, ...(reference ? [reference.name] : []), ...(fields.length === 1 ? [fields[0].name] : [])]);
}

export function recordSpellings(model: Model): string[] {
  return [recordName(model), model.name];
}

export function linkSpellings(link: Link): string[] {
  return distinct([editorName(link), link.formName, link.name]);
}

/** The inputs that a rule can name in a link editor's row. A row of the shape 'pairs' also posts its target's key. */
export function rowInputsOf(link: Link): Input[] {
  if (postedShapeOf(link) !== 'pairs') return link.payload;
  return [...link.payload, { ...inputForEnd(link, link.far), name: targetMember(link) }];
}

/** Empty for a path that is valid but names nothing specific, such as `*` or `Project.*`. */
interface RulePath {
  link?: Link;
  input?: Input;
  index?: number;
}

/** What a path such as `Project.name` or `Members[0].Role` refers to, or undefined if that is not on the form. */
export function resolvePath(model: Model, path: string): RulePath | undefined {
  const [head = '', ...rest] = path.split(/[.[\]]+/).filter(Boolean);
  const findBySpelling = (inputs: Input[], name: string): Input | undefined =>
    inputs.find((input) => input.name === name) ?? inputs.find((input) => inputSpellings(input).includes(name));
  if (head === '' || head.startsWith('*')) return {};

  const [first, second] = rest.map((name) => (name.startsWith('*') ? undefined : name)); // A wildcard names nothing.
  const findLink = (name: string): Link | undefined =>
    linksAndChildLists(model).find((link) => linkSpellings(link).includes(name));
  if (recordSpellings(model).includes(head)) {
    if (first === undefined) return {};
    const input = findBySpelling(formInputsOf(model), first);
    if (input) return { input };
    if (findLink(first)) return resolvePath(model, rest.join('.'));
  }
  const link = findLink(head);
  if (!link || (first !== undefined && !/^\d+$/.test(first))) return undefined;
  const index = first === undefined ? undefined : Number(first);
  if (second === undefined) return { link, index };
  const input = findBySpelling(rowInputsOf(link), second);
  // A rule may name the target's key, but that has no control of its own, so the path refers to the whole row.
  return input && { link, index, input: link.payload.includes(input) ? input : undefined };
}

/** The paths in `rules` that name nothing on the form, so that their rules never apply. */
export function findUnknownPaths(model: Model, rules: readonly ContextRunner[]): string[] {
  return rules.flatMap(pathsOf).filter((path) => !resolvePath(model, path));
}

/** The paths that a chain selects. Other kinds of rule, such as `oneOf`, do not tell theirs. */
export function pathsOf(rule: ContextRunner): string[] {
  return (rule as Partial<ValidationChain>).builder?.build().fields ?? [];
}
