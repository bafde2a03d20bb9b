import type { ReferentialAction } from './catalogue.js';
import type { Field, Model, Reference } from './description.js';
import type { DmmfField } from './dmmf.js';
import { referenceRules } from './foreign-keys.js';
import type { ParsedModel, ParsedModels } from './parsed-model.js';
import { lowerFirst, stemOf, humanize } from './words.js';

/** Describes the foreign keys that a model holds. Relation fields without columns of their own are skipped. */
export function describeReferences(source: ParsedModel, models: ParsedModels): Reference[] {
  return source.relationFields.flatMap((field) => {
    const target = models.get(field.type);
    const isUsable = target && hasFields(source, field.relationFromFields) && hasFields(target, field.relationToFields);
    return isUsable ? [describeReference(source, field, target)] : [];
  });
}

/** A model may lack the fields, because a foreign key may use a column that Prisma ignores or cannot read. */
function hasFields({ model }: ParsedModel, names: readonly string[] = []): boolean {
  return names.length > 0 && names.every((name) => model.fields.some((candidate) => candidate.name === name));
}

function describeReference(source: ParsedModel, field: DmmfField, target: ParsedModel): Reference {
  const backField = target.oppositeOf(field, source);
  const annotations = source.annotationsOf(field.name);
  const backAnnotations = backField && target.annotationsOf(backField.name);
  const fields = source.fieldsNamed(field.relationFromFields ?? []);
  const targetFields = target.fieldsNamed(field.relationToFields ?? []);
  const columnTitle = fields.length === 1 ? source.annotationsOf(fields[0]?.name ?? '').text('title') : undefined;
  const title = annotations.text('title') ?? columnTitle ?? roleTitle(field.name, fields, target.model);
  const defaultOnDelete = fields.some(({ required }) => required) ? 'Restrict' : 'SetNull';
  const onDelete = (field.relationOnDelete ?? defaultOnDelete) as ReferentialAction;
  const onUpdate = (field.relationOnUpdate ?? 'Cascade') as ReferentialAction;

  return {
    name: field.name,
    title,
    model: source.model,
    fields,
    target: target.model,
    targetFields,
    // Prisma allows an optional relation on required columns, and then treats the relation as required.
    required: fields.every(({ required }) => required),
    ...referenceRules(fields, onDelete, onUpdate),
    acyclic: source === target && (annotations.has('acyclic') || backAnnotations?.has('acyclic') === true),
    hidden: annotations.has('hidden') || [...fields, ...targetFields].some((column) => column.hidden),
    readOnly: annotations.has('readOnly') || source.annotationsOf(fields.at(-1)?.name ?? '').has('readOnly'),
    back: describeBackRelation(target, backField, source.model, title),
  };
}

/** Describes the relation field of `owner` that lists `listed` records. `field` is undefined if it has `@ignore`. */
export function describeBackRelation(
  owner: ParsedModel,
  field: DmmfField | undefined,
  listed: Model,
  role: string,
): Reference['back'] {
  if (!field) return { name: '', title: listed.pluralTitle, list: true, hidden: true, readOnly: true };
  const annotations = owner.annotationsOf(field.name);
  return {
    name: field.name,
    title: annotations.text('title') ?? backTitle(field, listed, owner.model, role),
    list: field.isList,
    hidden: annotations.has('hidden'),
    readOnly: annotations.has('readOnly'),
  };
}

/** Whether introspection made up the name from a model: `Employee`, `other_Employee`, `Step_Done_oldIdToStep`. */
export function isIntrospectedName(fieldName: string, model: Model): boolean {
  const name = fieldName.replace(/^other_/, '');
  return stemOf(name) === stemOf(model.name) || (name.startsWith(`${model.name}_`) && name.includes('To'));
}

/** A relation's title. If its name only repeats the target model, the column (`supportRepId`) says more. */
function roleTitle(name: string, fields: Field[], target: Model): string {
  const [column, ...others] = fields;
  if (!column || others.length > 0 || !isIntrospectedName(name, target)) return humanize(name);
  const role = column.name.replace(/_?(id|guid|uuid|key|code)$/i, '');
  return role.length > 2 ? humanize(role) : target.title;
}

/** The title at the target's end, with the role added if that says more: "Customers (support rep)". */
function backTitle(backField: DmmfField, source: Model, target: Model, role: string): string {
  if (!isIntrospectedName(backField.name, source)) return humanize(backField.name);
  const title = backField.isList ? source.pluralTitle : source.title;
  return stemOf(role) === stemOf(target.title) ? title : `${title} (${lowerFirst(role)})`;
}
