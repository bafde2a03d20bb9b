import type { KeyAction } from './catalogue.js';
import type { Field, Model, Reference } from './description.js';
import type { DmmfField } from './dmmf.js';
import { rulesOf } from './foreign-keys.js';
import type { ParsedModel, ParsedModels } from './parsed-model.js';
import { lowered, stemOf, titleOf } from './words.js';

export function describeReferences(holder: ParsedModel, models: ParsedModels): Reference[] {
  return holder.relationFields.flatMap((field) => {
    const target = models.get(field.type);
    return target && isReadable(field, holder, target) ? [describeReference(holder, field, target)] : [];
  });
}

/** A foreign key may rest on a column that Prisma ignores or cannot read. */
function isReadable(field: DmmfField, holder: ParsedModel, target: ParsedModel): boolean {
  const has = ({ model }: ParsedModel, names: readonly string[] = []): boolean =>
    names.length > 0 && names.every((name) => model.fields.some((candidate) => candidate.name === name));
  return has(holder, field.relationFromFields) && has(target, field.relationToFields);
}

function describeReference(holder: ParsedModel, field: DmmfField, target: ParsedModel): Reference {
  const backField = target.oppositeOf(field, holder);
  const annotations = holder.annotationsOf(field.name);
  const backAnnotations = backField && target.annotationsOf(backField.name);
  const fields = holder.fieldsNamed(field.relationFromFields ?? []);
  const targetFields = target.fieldsNamed(field.relationToFields ?? []);
  const columnTitle = fields.length === 1 ? holder.annotationsOf(fields[0]?.name ?? '').text('title') : undefined;
  const title = annotations.text('title') ?? columnTitle ?? roleTitle(field.name, fields, target.model);

  return {
    name: field.name,
    title,
    model: holder.model,
    fields,
    target: target.model,
    targetFields,
    // Prisma lets a relation be optional although its columns are not, and then goes by the columns.
    required: fields.every(({ required }) => required),
    ...rulesOf(
      fields,
      (field.relationOnDelete as KeyAction | undefined) ??
        (fields.some(({ required }) => required) ? 'Restrict' : 'SetNull'),
      (field.relationOnUpdate as KeyAction | undefined) ?? 'Cascade',
    ),
    acyclic: holder === target && (annotations.has('acyclic') || backAnnotations?.has('acyclic') === true),
    hidden: annotations.has('hidden') || [...fields, ...targetFields].some((column) => column.hidden),
    readOnly: annotations.has('readOnly') || holder.annotationsOf(fields.at(-1)?.name ?? '').has('readOnly'),
    back: describeBack(target, backField, holder.model, title),
  };
}

/** The relation field on `owner` that lists records of `listed`. It is missing where the schema ignores it. */
export function describeBack(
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

/** Introspection names a relation after its model: `Employee`, `other_Employee`, `Step_Completed_oldIdToStep`. */
export function isMachineName(fieldName: string, model: Model): boolean {
  const name = fieldName.replace(/^other_/, '');
  return stemOf(name) === stemOf(model.name) || (name.startsWith(`${model.name}_`) && name.includes('To'));
}

/** Where the relation's name only repeats its model, the column (`supportRepId`) tells the role better. */
function roleTitle(name: string, fields: Field[], target: Model): string {
  const [column, ...others] = fields;
  if (!column || others.length > 0 || !isMachineName(name, target)) return titleOf(name);
  const role = column.name.replace(/_?(id|guid|uuid|key|code)$/i, '');
  return role.length > 2 ? titleOf(role) : target.title;
}

function backTitle(backField: DmmfField, holder: Model, target: Model, role: string): string {
  if (!isMachineName(backField.name, holder)) return titleOf(backField.name);
  const title = backField.isList ? holder.pluralTitle : holder.title;
  return stemOf(role) === stemOf(target.title) ? title : `${title} (${lowered(role)})`;
}
