// An input is one value on a form: a scalar field, or a foreign key of any number of columns. This file builds them.

import { SetupError } from '../../util/setup-error.js';
import type { Field, Input, Link, Model, Reference } from './description.js';
import { upperFirst } from './words.js';

/** One input for each visible foreign key, and one for each visible field that is not in a foreign key. */
export function describeInputs(model: Model): Input[] {
  const inputs = model.fields.flatMap((field) => {
    const references = model.references.filter((reference) => reference.fields.includes(field));
    if (references.length === 0) return field.hidden || field === model.softDelete ? [] : [scalarInput(model, field)];
    return references
      .filter((reference) => !reference.hidden && reference.fields.at(-1) === field)
      .map((reference) => referenceInput(model, reference));
  });
  // For a join model the name "Selected" is reserved: a table of links uses it for each row's checkbox.
  const siblings = model.join ? [...inputs, { name: 'Selected' }] : inputs;
  return inputs.map((input) => ({ ...input, name: toFormName(input.name, siblings) }));
}

/** The inputs for write-only fields. */
export function describeSecrets(model: Model): Input[] {
  return model.fields
    .filter(({ writeOnly }) => writeOnly)
    .map((field) => {
      const isForeignKey = model.references.some(({ fields }) => fields.includes(field));
      if (field.type === 'String' && !field.list && !isForeignKey)
        return { ...scalarInput(model, field), name: toFormName(field.name, model.inputs) };
      throw new SetupError(`${model.name}.${field.name} cannot be write-only: it must be a text, and no foreign key.`);
    });
}

/** Every input that a form could ask for, including the write-only ones, in schema order. */
export function formInputsOf({ inputs, secrets, fields }: Model): Input[] {
  if (secrets.length === 0) return inputs;
  const position = (input: Input): number => Math.max(...input.fields.map((field) => fields.indexOf(field)));
  return [...inputs, ...secrets].sort((a, b) => position(a) - position(b));
}

function scalarInput(model: Model, field: Field): Input {
  const isGeneratedId = model.key.includes(field) && field.generatedBy !== undefined;
  const isSequence = field.generatedBy === 'autoincrement';
  return {
    name: field.name,
    title: field.title,
    fields: [field],
    reference: undefined,
    required: field.required,
    fillsItself: hasDefault(field),
    editable:
      field.readOnly || isGeneratedId || isSequence ? 'never' : model.key.includes(field) ? 'onCreate' : 'always',
  };
}

function referenceInput(model: Model, reference: Reference): Input {
  const fields = reference.fields as Input['fields'];
  const isPartOfKey = fields.every((field) => model.key.includes(field));
  const firstOnColumn = model.references.find((other) => other.fields.length === 1 && other.fields[0] === fields[0]);
  return {
    name: firstOnColumn === reference ? fields[0].name : reference.name,
    title: reference.title,
    fields,
    reference,
    required: reference.required,
    fillsItself: fields.every(hasDefault),
    editable: reference.readOnly ? 'never' : isPartOfKey ? 'onCreate' : 'always',
  };
}

export function hasDefault(field: Field): boolean {
  return field.generatedBy !== undefined || field.defaultValue !== undefined;
}

/** The name in a form: the schema's name with a capital first letter, unless a sibling already has that name. */
export function toFormName(name: string, siblings: readonly { name: string }[]): string {
  return siblings.some((sibling) => sibling.name === upperFirst(name)) ? name : upperFirst(name);
}

/** Finds an input by any of its names in the schema or on the form: `employer`, `employerId`, `EmployerId`. */
export function findInput(inputs: readonly Input[], name: string): Input | undefined {
  return (
    inputs.find((input) => input.reference?.name === name) ??
    inputs.find((input) => input.fields.length === 1 && input.fields[0].name === name) ??
    inputs.find((input) => input.name === name)
  );
}

export function isEditable(input: Input, isNew: boolean): boolean {
  return input.editable === 'always' || (isNew && input.editable === 'onCreate');
}

/** The input for one end of a link. A hidden end has none in its model, so one is made for it. */
export function inputForEnd({ join }: Link, end: Reference): Input {
  const input = join.model.inputs.find(({ reference }) => reference === end);
  if (input) return input;
  const { name, title } = end;
  const fields = end.fields as Input['fields'];
  return { name, title, fields, reference: end, required: true, fillsItself: false, editable: 'onCreate' };
}

export function isSecret({ fields: [field] }: Input): boolean {
  return field.writeOnly;
}
