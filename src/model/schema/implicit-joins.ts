import { findByName, findTable, type Catalogue } from './catalogue.js';
import type { Field, Model, Reference } from './description.js';
import type { DmmfField } from './dmmf.js';
import { placeholderReference, referenceRules } from './foreign-keys.js';
import { describeInputs } from './inputs.js';
import { plainJoin } from './joins.js';
import type { ParsedModel, ParsedModels } from './parsed-model.js';
import { describeBackRelation } from './references.js';
import { placeholderField, placeholderModel } from './placeholders.js';
import { lowerFirst, singular } from './words.js';

interface End {
  parsed: ParsedModel;
  field: DmmfField;
}

/**
 * Describes the table behind each implicit join as a join model with the two columns A and B, so that the rest of
 * Joinery knows only one kind of join. Returns the joins in which `owner` has column A, so each is described once.
 */
export function describeImplicitJoins(owner: ParsedModel, models: ParsedModels, catalogue?: Catalogue): Model[] {
  return owner.relationFields.flatMap((field) => {
    const other = models.get(field.type);
    const opposite = other?.oppositeOf(field, owner);
    if (!other || !field.isList || !opposite?.isList) return [];
    // Prisma gives column A to the model whose name sorts first, and in a self relation to the field that does.
    const hasColumnA = owner === other ? field.name < opposite.name : owner.model.name < other.model.name;
    return hasColumnA ? [joinModel({ parsed: owner, field }, { parsed: other, field: opposite }, catalogue)] : [];
  });
}

/** The schema declares none of this, so each piece starts from the defaults that a `placeholder...` function gives. */
function joinModel(a: End, b: End, catalogue: Catalogue | undefined): Model {
  const name = `_${a.field.relationName ?? ''}`;
  const title = `${a.parsed.model.title}–${lowerFirst(b.parsed.model.title)} link`;
  const table = { name, namespace: a.parsed.model.table.namespace };
  const dbTable = catalogue && findTable(catalogue, table);
  const columnFor = (end: End, column: string): Field =>
    placeholderField(idFieldOf(end), name, column, catalogue && findByName(catalogue, dbTable?.columns ?? [], column));
  const columns: [Field, Field] = [columnFor(a, 'A'), columnFor(b, 'B')];
  const model: Model = {
    ...placeholderModel(table, dbTable, title),
    implicit: true,
    fields: columns,
    key: columns,
    uniques: [columns],
    indexes: [columns, [columns[1]]],
  };
  const isMarked = (annotation: 'symmetric' | 'acyclic'): boolean =>
    a.parsed === b.parsed && [a, b].some(({ parsed, field }) => parsed.annotationsOf(field.name).has(annotation));

  const foreignKeys = [referenceTo(a, b, model, columns[0]), referenceTo(b, a, model, columns[1])];
  model.references = foreignKeys;
  model.inputs = describeInputs(model);
  model.labels = model.formerLabels = [model.inputs]; // A link has only one possible label: its two ends.
  model.join = { ...plainJoin(model, foreignKeys), symmetric: isMarked('symmetric'), acyclic: isMarked('acyclic') };
  return model;
}

/** Prisma allows an implicit join only between models that have a single `@id` field. */
function idFieldOf({ parsed }: End): Field {
  const [id] = parsed.fieldsNamed(parsed.dmmf.fields.filter((field) => field.isId).map((field) => field.name));
  if (!id) throw new Error(`${parsed.model.name} is part of an implicit join, yet has no @id.`);
  return id;
}

function referenceTo(end: End, otherEnd: End, model: Model, column: Field): Reference {
  const target = end.parsed.model;
  const otherModel = otherEnd.parsed.model;
  const { title: targetListTitle } = describeBackRelation(otherEnd.parsed, otherEnd.field, target, target.title);
  return {
    ...placeholderReference(model, [column], target, [idFieldOf(end)]),
    ...referenceRules([column], 'Cascade', 'Cascade'),
    name: column.name,
    // In a self relation, an end is named after the field that lists it: "Followers" gives "Follower".
    title: target === otherModel ? singular(targetListTitle) : target.title,
    // The @id is not the key if it may not be shown, since keys appear in URLs. This column would reveal that @id.
    hidden: !target.key.includes(idFieldOf(end)),
    readOnly: false,
    back: describeBackRelation(end.parsed, end.field, otherModel, target.title),
  };
}
