import { Annotations } from './annotations.js';
import type { Field, Input, Model } from './description.js';
import type { DmmfField, DmmfModel } from './dmmf.js';
import { findInput } from './inputs.js';

/** A model while it is being described, beside what Prisma says of it. */
export class ParsedModel {
  readonly annotations: Annotations;
  readonly relationFields: DmmfField[];

  constructor(
    readonly model: Model,
    readonly dmmf: DmmfModel,
  ) {
    this.annotations = Annotations.ofModel(dmmf);
    this.relationFields = dmmf.fields.filter((field) => field.kind === 'object');
  }

  annotationsOf(fieldName: string): Annotations {
    return Annotations.ofField(this.model.name, named(this.dmmf.fields, fieldName));
  }

  /** The inputs that an annotation on the model names, if it is there. */
  inputsNamedBy(annotation: 'label' | 'context'): Input[] | undefined {
    const fail = (name: string): never =>
      this.annotations.fail(annotation, `names "${name}", which is no visible field of this model.`);
    return this.annotations.list(annotation)?.map((name) => findInput(this.model.inputs, name) ?? fail(name));
  }

  fieldsNamed(names: readonly string[]): Field[] {
    return names.map((name) => named(this.model.fields, name));
  }

  /** The field on this model at the other end of a relation. */
  oppositeOf(field: DmmfField, on: ParsedModel): DmmfField | undefined {
    return this.relationFields.find(
      (other) => other !== field && other.relationName === field.relationName && other.type === on.model.name,
    );
  }
}

export type ParsedModels = ReadonlyMap<string, ParsedModel>;

function named<T extends { name: string }>(items: readonly T[], name: string): T {
  const item = items.find((candidate) => candidate.name === name);
  if (!item) throw new Error(`Prisma's description mentions a field ${name} that it does not describe.`);
  return item;
}
