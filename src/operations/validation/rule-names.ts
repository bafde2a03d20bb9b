import type { ContextRunner, ValidationChain } from 'express-validator';
import type { Input, Link, Model } from '../../model/schema/description.js';
import { formInputsOf, inputOf } from '../../model/schema/inputs.js';
import { postedShapeOf } from '../../model/schema/posted-shape.js';
import { editorsOf } from '../../model/schema/relations.js';
import { distinct } from '../../util/collections.js';
import { editorName, recordName, targetMember } from '../drafts/field-names.js';
// An app's rules may name a field as the form does (`Project.Name`) or as the schema does (`Project.name`).

export function inputSpellings({ name, reference, fields }: Input): string[] {
  return distinct([name, ...(reference ? [reference.name] : []), ...(fields.length === 1 ? [fields[0].name] : [])]);
}

export function recordSpellings(model: Model): string[] {
  return [recordName(model), model.name];
}

export function linkSpellings(link: Link): string[] {
  return distinct([editorName(link), link.formName, link.name]);
}

/** The inputs of a row, as its rules see it. */
export function membersOf(link: Link): Input[] {
  if (postedShapeOf(link) !== 'pairs') return link.payload;
  return [...link.payload, { ...inputOf(link, link.far), name: targetMember(link) }];
}

/** Makes each further spelling another way to the first one's value. A wildcard still finds each value once. */
export function addSpellings(values: object, spellings: string[][]): void {
  for (const [name = '', ...others] of spellings) {
    for (const other of others.filter((spelling) => !Object.hasOwn(values, spelling) && spelling !== name)) {
      Object.defineProperty(values, other, {
        get: () => Reflect.get(values, name) as unknown,
        set: (value: unknown) => Reflect.set(values, name, value),
      });
    }
  }
}

export interface RulePath {
  link?: Link;
  input?: Input;
  index?: number;
}

/** What a path such as `Project.name` or `Members[0].Role` is about. Nothing, if it is about no part of the form. */
export function resolvePath(model: Model, path: string): RulePath | undefined {
  const [head = '', ...rest] = path.split(/[.[\]]+/).filter(Boolean);
  const among = (inputs: Input[], name: string): Input | undefined =>
    inputs.find((input) => input.name === name) ?? inputs.find((input) => inputSpellings(input).includes(name));
  const isOpen = (name: string | undefined): name is undefined => name === undefined || name.startsWith('*');
  if (head === '' || head.startsWith('*')) return {};

  const [first, second] = rest;
  const link = editorsOf(model).find((candidate) => linkSpellings(candidate).includes(head));
  if (recordSpellings(model).includes(head)) {
    if (isOpen(first)) return {};
    const input = among(formInputsOf(model), first);
    const named = editorsOf(model).find((candidate) => linkSpellings(candidate).includes(first));
    if (input) return { input };
    if (named) return resolvePath(model, rest.join('.'));
  }
  if (!link || (!isOpen(first) && !/^\d+$/.test(first))) return undefined;
  const index = isOpen(first) ? undefined : Number(first);
  if (isOpen(second)) return { link, index };
  const input = among(membersOf(link), second);
  return input && { link, index, input: link.payload.includes(input) ? input : undefined };
}

/** The paths in some rules that name nothing, so that their rules never apply. */
export function strayPaths(model: Model, rules: readonly ContextRunner[]): string[] {
  return rules
    .flatMap((chain) => (chain as Partial<ValidationChain>).builder?.build().fields ?? [])
    .filter((path) => !resolvePath(model, path));
}
