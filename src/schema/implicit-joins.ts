import type { Field, Model, Reference } from './description.js';
import type { DmmfField } from './dmmf.js';
import { describeInputs } from './inputs.js';
import type { ParsedModel, ParsedModels } from './parsed-model.js';
import { describeBack } from './references.js';
import { lowered, plural, singular } from './words.js';

interface End {
  parsed: ParsedModel;
  field: DmmfField;
}

/**
 * Describes the table behind each implicit join as a join model with the two columns A and B, so that the rest of
 * Joinery knows only one kind of join. Gives the joins in which `owner` has column A.
 */
export function describeImplicitJoins(owner: ParsedModel, models: ParsedModels): Model[] {
  return owner.relationFields.flatMap((field) => {
    const other = models.get(field.type);
    const opposite = other?.oppositeOf(field, owner);
    if (!other || !field.isList || !opposite?.isList) return [];
    // Prisma gives column A to the model whose name sorts first, and in a self relation to the field that does.
    const hasColumnA = owner === other ? field.name < opposite.name : owner.model.name < other.model.name;
    return hasColumnA ? [joinModel({ parsed: owner, field }, { parsed: other, field: opposite })] : [];
  });
}

function joinModel(a: End, b: End): Model {
  const name = `_${a.field.relationName ?? ''}`;
  const title = `${a.parsed.model.title}–${lowered(b.parsed.model.title)} link`;
  const columns: [Field, Field] = [columnFor(a, name, 'A'), columnFor(b, name, 'B')];
  const model: Model = {
    name,
    title,
    pluralTitle: plural(title),
    group: undefined,
    table: { name, namespace: a.parsed.model.table.namespace },
    implicit: true,
    fields: columns,
    unsupportedColumns: [],
    key: columns,
    uniques: [columns],
    indexes: [columns, [columns[1]]],
    inputs: [],
    labels: [],
    references: [],
    dependents: [],
    links: [],
    join: undefined,
    exactlyOne: [],
    hidden: true,
    whyReadOnly: undefined,
    whyNotCreatable: undefined,
  };
  const isMarked = (annotation: 'symmetric' | 'acyclic'): boolean =>
    a.parsed === b.parsed && [a, b].some(({ parsed, field }) => parsed.annotationsOf(field.name).has(annotation));

  model.references = [referenceTo(a, b, model, columns[0]), referenceTo(b, a, model, columns[1])];
  model.inputs = describeInputs(model);
  model.labels = [model.inputs];
  model.join = {
    model,
    parties: model.references,
    declared: false,
    needsRowList: false,
    order: undefined,
    symmetric: isMarked('symmetric'),
    acyclic: isMarked('acyclic'),
  };
  return model;
}

/** Prisma allows an implicit join only between models that have a single `@id` field. */
function idOf({ parsed }: End): Field {
  const [id] = parsed.fieldsNamed(parsed.dmmf.fields.filter((field) => field.isId).map((field) => field.name));
  if (!id) throw new Error(`${parsed.model.name} is part of an implicit join, yet has no @id.`);
  return id;
}

function columnFor(end: End, modelName: string, name: 'A' | 'B'): Field {
  return { ...idOf(end), name, column: name, modelName, generatedBy: undefined, defaultValue: undefined };
}

function referenceTo(end: End, otherEnd: End, model: Model, column: Field): Reference {
  const target = end.parsed.model;
  const listed = otherEnd.parsed.model;
  const role =
    target === listed ? singular(describeBack(end.parsed, otherEnd.field, target, target.title).title) : undefined;
  return {
    name: column.name,
    title: role ?? target.title,
    model,
    fields: [column],
    target,
    targetFields: [idOf(end)],
    required: true,
    onDelete: 'cascade',
    acyclic: false,
    hidden: !target.key.includes(idOf(end)),
    readOnly: false,
    back: describeBack(end.parsed, end.field, listed, target.title),
  };
}
