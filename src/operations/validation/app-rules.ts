import type { ContextRunner, ValidationError } from 'express-validator';
import type { FormTexts } from '../../model/fields/form-texts.js';
import type { Input, Link, Model } from '../../model/schema/description.js';
import { formInputsOf } from '../../model/schema/inputs.js';
import { postedShapeOf } from '../../model/schema/posted-shape.js';
import { linksAndChildLists } from '../../model/schema/relations.js';
import type { FormLocation, Problem } from '../../store/write/edit.js';
import type { Draft, RowDraft } from '../drafts/draft.js';
import { editorName, recordName, targetMember } from '../drafts/field-names.js';
import { inputSpellings, linkSpellings, pathsOf, recordSpellings, resolvePath, rowInputsOf } from './rule-names.js';

/** A field or a relation of a model. */
export type Member = Input | Link;

/** What a transaction did to a stored record that is shown to the rules. */
export interface StoredChange {
  changed: Member[];
  /** Relations that the draft leaves out, to save reading them. */
  omitted: Link[];
  /** Set by `runAppRules` if a rule that counts has read one of those, so that its verdict cannot be trusted. */
  needsOmitted?: boolean;
}

/**
 * Runs an app's own express-validator chains. The chains see the form as an object, under its field names:
 * `{ JobPost: { Title }, SelectedJobTags: [...], TechsLocations: [{ LocationId, Ext }] }`, ticked rows only.
 * What their sanitizers change is what gets saved. Given `change`, a rule counts only if it reads a changed member.
 */
export async function runAppRules(
  rules: readonly ContextRunner[],
  model: Model,
  draft: Draft,
  change?: StoredChange,
): Promise<Problem[]> {
  if (rules.length === 0) return [];
  const record = { ...draft.texts };
  const body: Record<string, unknown> = { [recordName(model)]: record };
  // Sanitizers write to the copies, which are then read back into the draft.
  const copies: [FormTexts, Record<string, unknown>][] = [[draft.texts, record]];

  for (const [link, { rows, hasBaseline }] of draft.links) {
    if (!hasBaseline && rows.length === 0) continue;
    const shape = postedShapeOf(link);
    body[editorName(link)] = linkedRows(rows).map(({ id, texts }) => {
      if (shape === 'keys') return id;
      const copy = shape === 'pairs' ? { ...texts, [targetMember(link)]: id } : { ...texts };
      addSpellings(copy, rowInputsOf(link).map(inputSpellings));
      copies.push([texts, copy]);
      return copy;
    });
  }

  addSpellings(record, formInputsOf(model).map(inputSpellings));
  addSpellings(body, [recordSpellings(model), ...linksAndChildLists(model).map(linkSpellings)]);
  for (const link of linksAndChildLists(model))
    for (const name of linkSpellings(link).filter((other) => !Object.hasOwn(record, other)))
      Object.defineProperty(record, name, { get: () => body[editorName(link)] });
  const errors: ValidationError[] = [];
  const read = new Set<Member>();
  for (const member of change ? [...change.changed, ...change.omitted] : []) {
    const [holder, name] = 'join' in member ? [body, editorName(member)] : [record, member.name];
    onRead(holder, name, () => read.add(member));
  }
  for (const rule of rules) {
    read.clear();
    const found = (await rule.run({ body })).array();
    if (!change) errors.push(...found);
    else if (change.changed.some((member) => read.has(member))) {
      change.needsOmitted ||= change.omitted.some((link) => read.has(link));
      errors.push(...found.filter((error) => !isAboutUnchangedField(rule, error, model, change)));
    }
  }
  for (const [texts, copy] of copies) for (const name of Object.keys(texts)) texts[name] = toText(copy[name]);

  // Errors about a field that was not on this form are dropped, even if a sanitizer gave the field the value ''.
  const isAbsent = (path: string): boolean => {
    const { link, input } = resolvePath(model, path) ?? {};
    if (!link && input) return !(input.name in draft.texts);
    return !link && recordSpellings(model).some((name) => path.startsWith(`${name}.`));
  };
  return errors
    .filter((error) => error.type !== 'field' || (error.value !== undefined && !isAbsent(error.path)))
    .map((error) => ({
      at: error.type === 'field' ? locationOfPath(error.path, model, draft) : {},
      message: String(error.msg),
    }));
}

/** A chain for several fields, such as `body('Post.*')`, judges each alone. Only its verdicts on changed ones count. */
function isAboutUnchangedField(
  rule: ContextRunner,
  error: ValidationError,
  model: Model,
  change: StoredChange,
): boolean {
  const fields = pathsOf(rule);
  if (error.type !== 'field' || (fields.length <= 1 && !fields[0]?.includes('*'))) return false;
  const { link, input } = resolvePath(model, error.path) ?? {};
  const member = link ?? input;
  return member !== undefined && !change.changed.includes(member);
}

function onRead(holder: Record<string, unknown>, name: string, listener: () => void): void {
  let value = holder[name];
  Object.defineProperty(holder, name, { get: () => (listener(), value), set: (next: unknown) => (value = next) });
}

/** Makes each further spelling an alias of the first. An alias is not enumerable, so a wildcard finds a value once. */
function addSpellings(values: object, spellings: string[][]): void {
  for (const [name = '', ...others] of spellings) {
    for (const other of others.filter((spelling) => !Object.hasOwn(values, spelling) && spelling !== name)) {
      Object.defineProperty(values, other, {
        get: () => Reflect.get(values, name) as unknown,
        set: (value: unknown) => Reflect.set(values, name, value),
      });
    }
  }
}

function linkedRows(rows: RowDraft[]): RowDraft[] {
  return rows.filter((row) => row.linked);
}

function toText(value: unknown): string {
  if (value instanceof Date) return value.toISOString();
  return typeof value === 'string' ? value : value == null ? '' : JSON.stringify(value);
}

function locationOfPath(path: string, model: Model, draft: Draft): FormLocation {
  const { link, input, index } = resolvePath(model, path) ?? {};
  const rows = (link && draft.links.get(link)?.rows) ?? [];
  return { link, input, row: index === undefined ? undefined : linkedRows(rows)[index]?.id };
}
