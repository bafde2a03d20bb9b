import type { Field, Join, Model, Reference } from './description.js';
import { hasDefault } from './inputs.js';
import type { ParsedModel, ParsedModels } from './parsed-model.js';
import { stemOf } from './words.js';

/** Decides whether a model's rows are links between other records. docs/relation-shapes.md gives the rules. */
export function describeJoin(parsed: ParsedModel, models: ParsedModels): Join | undefined {
  const { model } = parsed;
  const parties = declaredParties(parsed) ?? (parsed.annotations.has('entity') ? undefined : guessParties(model));
  const order = orderOf(parsed, parties);
  if (!parties) return undefined;

  const partyFields = fieldsOf(parties);
  const isUnique = uniquesOfLiveRows(model).some((unique) => isSubset(unique, partyFields));
  const hasPayload = payloadFields(model, partyFields).length > 0;
  const isSelfJoin = parties.length === 2 && parties[0]?.target === parties[1]?.target;
  const isMarked = (name: 'symmetric' | 'acyclic'): boolean =>
    isSelfJoin &&
    parties.some(
      ({ name: fieldName, back, target }) =>
        parsed.annotationsOf(fieldName).has(name) ||
        (back.name !== '' && models.get(target.name)?.annotationsOf(back.name).has(name)),
    );

  return {
    model,
    parties,
    declared: parsed.annotations.has('join'),
    needsRowList: parties.length > 2 || (!isUnique && (hasPayload || order !== undefined)),
    order,
    symmetric: isMarked('symmetric'),
    acyclic: isMarked('acyclic'),
  };
}

/** A join that no annotation affects, and whose rows are identified by their ends. Callers override what they know. */
export function plainJoin(model: Model, parties: Reference[]): Join {
  return { model, parties, declared: false, needsRowList: false, order: undefined, symmetric: false, acyclic: false };
}

function declaredParties({ model, annotations }: ParsedModel): Reference[] | undefined {
  const names = annotations.list('join');
  if (!names) return undefined;
  if (annotations.has('entity')) annotations.fail('join', 'contradicts @joinery.entity. Keep one of them.');
  if (model.key.length === 0) annotations.fail('join', 'needs a model with a key.');
  const parties = names.map(
    (name) =>
      findReference(model.references, name) ??
      annotations.fail('join', `names "${name}", which is no foreign key of this model.`),
  );
  if (new Set(parties).size < parties.length) annotations.fail('join', 'names one foreign key twice.');
  return parties;
}

function findReference(references: Reference[], name: string): Reference | undefined {
  return references.find(
    (reference) => reference.name === name || (reference.fields.length === 1 && reference.fields[0]?.name === name),
  );
}

function guessParties(model: Model): Reference[] | undefined {
  if (model.key.length === 0) return undefined;
  const required = model.references.filter((reference) => reference.required);
  // A foreign key that is part of a wider one (the company, of a company's invoice) only sets the scope.
  const isWithin = ({ fields }: Reference, wider: Reference): boolean =>
    wider.fields.length > fields.length && isSubset(fields, wider.fields);
  const candidates = required.filter((reference) => !required.some((other) => isWithin(reference, other)));

  for (const unique of [model.key, ...uniquesOfLiveRows(model)]) {
    const parties = candidates.filter((reference) => isSubset(reference.fields, unique));
    const hasOtherFields = !isSubset(unique, fieldsOf(parties));
    if (parties.length >= 2 && !(hasOtherFields && hasOwnName(model))) return parties;
  }

  const named = candidates.filter((party) => stemOf(model.name).includes(stemOf(party.target.name)));
  const isNamedAfterItsEnds = new Set(named.map((party) => party.target)).size >= 2;
  if (hasOwnName(model)) return undefined;
  if (isNamedAfterItsEnds) return named;
  return looksLikeJoin(model, candidates) ? candidates : undefined;
}

/** The unique keys without the soft-delete field. A pair that is unique with that field is meant to be live once. */
function uniquesOfLiveRows({ uniques, softDelete }: Model): Field[][] {
  return uniques.map((unique) => unique.filter((field) => field !== softDelete)).filter(({ length }) => length > 0);
}

function hasOwnName(model: Model): boolean {
  return model.fields.some((field) => field.type === 'String' && /^(name|title|subject|slug)$/i.test(field.name));
}

/** The last guess, where keys and names say nothing: a link has no text to fill in, and nothing points at it. */
function looksLikeJoin(model: Model, parties: Reference[]): boolean {
  const values = payloadFields(model, fieldsOf(parties));
  const isSubtype = parties.some((party) => isSubset(model.key, party.fields));
  const hasContent = values.some(
    (field) => field.required && !hasDefault(field) && ['String', 'Json', 'Bytes'].includes(field.type),
  );
  if (parties.length < 2 || parties.length > 3 || model.dependents.length > 0) return false;
  return values.length === 0 || (!isSubtype && !hasContent && values.length <= 4);
}

/** The fields that a person fills in, other than the ends of the link. */
function payloadFields(model: Model, partyFields: Field[]): Field[] {
  return model.fields.filter(
    (field) => !partyFields.includes(field) && !field.generatedBy && field !== model.softDelete,
  );
}

function orderOf(parsed: ParsedModel, parties: Reference[] | undefined): Join['order'] {
  const field = parsed.fieldMarkedAs('position');
  if (!field) return undefined;
  const annotations = parsed.annotationsOf(field.name);
  if (!parties) return annotations.fail('position', 'belongs on a join. Mark the model with @joinery.join(a, b).');

  const [name] = annotations.list('position') ?? [];
  const indexed = parties.find((party) =>
    parsed.model.indexes.some(
      (index) => index.length === party.fields.length + 1 && isSubset([...party.fields, field], index),
    ),
  );
  const within = name ? findReference(parties, name) : (indexed ?? parties[1]);
  if (!within) return annotations.fail('position', `names "${name ?? ''}", which is no end of this join.`);
  return { field, within };
}

function fieldsOf(references: Reference[]): Field[] {
  return references.flatMap((reference) => reference.fields);
}

export function isSubset(some: readonly Field[], all: readonly Field[]): boolean {
  return some.every((field) => all.includes(field));
}

/** Whether the database itself keeps two rows from having the same values in these fields. */
export function isEnforcedUnique({ actual }: Model, fields: readonly Field[]): boolean {
  const isAmong = (name: string): boolean => fields.some((field) => field.actual?.name === name);
  return actual?.indexes.some(({ columns, unique }) => unique && columns.every(isAmong)) ?? false;
}
