import { SetupError } from '../../util/setup-error.js';
import type { Field, Input, Link, Model, Reference } from './description.js';
import { raised } from './words.js';

/** One input for each visible foreign key, and one for each visible field that is part of none. */
export function describeInputs(model: Model): Input[] {
  const inputs = model.fields.flatMap((field) => {
    const references = model.references.filter((reference) => reference.fields.includes(field));
    if (references.length === 0) return field.hidden || field === model.softDelete ? [] : [scalarInput(model, field)];
    return references
      .filter((reference) => !reference.hidden && reference.fields.at(-1) === field)
      .map((reference) => referenceInput(model, reference));
  });
  // In a checkbox table, "Selected" is the tick.
  const taken = model.join ? [...inputs, { name: 'Selected' }] : inputs;
  return inputs.map((input) => ({ ...input, name: formName(input.name, taken) }));
}

export function describeSecrets(model: Model): Input[] {
  return model.fields
    .filter(({ writeOnly }) => writeOnly)
    .map((field) => {
      if (field.type !== 'String' || field.list || model.references.some(({ fields }) => fields.includes(field)))
        throw new SetupError(
          `${model.name}.${field.name} cannot be write-only: it must be a text, and no foreign key.`,
        );
      return { ...scalarInput(model, field), name: formName(field.name, model.inputs) };
    });
}

/** All that a form could ask for, in schema order. */
export function formInputsOf({ inputs, secrets, fields }: Model): Input[] {
  if (secrets.length === 0) return inputs;
  const place = (input: Input): number => Math.max(...input.fields.map((field) => fields.indexOf(field)));
  return [...inputs, ...secrets].sort((a, b) => place(a) - place(b));
}

function scalarInput(model: Model, field: Field): Input {
  const isOwnId = model.key.includes(field) && field.generatedBy !== undefined;
  const isSequence = field.generatedBy === 'autoincrement';
  return {
    name: field.name,
    title: field.title,
    fields: [field],
    reference: undefined,
    required: field.required,
    fillsItself: fillsItself(field),
    editable: field.readOnly || isOwnId || isSequence ? 'never' : model.key.includes(field) ? 'onCreate' : 'always',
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
    fillsItself: fields.every(fillsItself),
    editable: reference.readOnly ? 'never' : isPartOfKey ? 'onCreate' : 'always',
  };
}

export function fillsItself(field: Field): boolean {
  return field.generatedBy !== undefined || field.defaultValue !== undefined;
}

/** The first letter is raised, unless that would give two fields one name. */
export function formName(name: string, siblings: readonly { name: string }[]): string {
  return siblings.some((sibling) => sibling.name === raised(name)) ? name : raised(name);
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

/** The input for one end of a link, also where that end is hidden. */
export function inputOf({ join }: Link, end: Reference): Input {
  const input = join.model.inputs.find(({ reference }) => reference === end);
  return (
    input ?? {
      name: end.name,
      title: end.title,
      fields: end.fields as Input['fields'],
      reference: end,
      required: true,
      fillsItself: false,
      editable: 'onCreate',
    }
  );
}

export function isSecret({ fields: [field] }: Input): boolean {
  return field.writeOnly;
}
