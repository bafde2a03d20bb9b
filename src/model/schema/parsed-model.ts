import { Annotations } from './annotations.js';
import type { Field, Input, Model } from './description.js';
import type { DmmfField, DmmfModel } from './dmmf.js';
import { findInput } from './inputs.js';

/** Pairs a `Model` that `describeSchema` is still building with Prisma's description (DMMF) and the annotations. */
export class ParsedModel {
  readonly annotations: Annotations;
  readonly relationFields: DmmfField[];

  constructor(
    readonly model: Model,
    readonly dmmf: DmmfModel,
  ) {
    this.annotations = new Annotations(dmmf);
    this.relationFields = dmmf.fields.filter((field) => field.kind === 'object');
  }

  annotationsOf(fieldName: string): Annotations {
    return new Annotations(this.dmmf, getField(this.dmmf.fields, fieldName));
  }

  /** The inputs that a model's annotation names, or undefined if the model lacks that annotation. */
  inputsNamedBy(annotation: 'label' | 'context'): Input[] | undefined {
    const fail = (name: string): never =>
      this.annotations.fail(annotation, `names "${name}", which is no visible field of this model.`);
    return this.annotations.list(annotation)?.map((name) => findInput(this.model.inputs, name) ?? fail(name));
  }

  /** The field that has an annotation which a model may use only once. */
  fieldMarkedAs(annotation: 'position' | 'softDelete'): Field | undefined {
    const [field, second] = this.model.fields.filter(({ name }) => this.annotationsOf(name).has(annotation));
    if (field && second) this.annotationsOf(second.name).fail(annotation, `is already on ${field.name}.`);
    return field;
  }

  fieldsNamed(names: readonly string[]): Field[] {
    return names.map((name) => getField(this.model.fields, name));
  }

  /** Given a relation field of `otherModel`, finds the field of this model at the relation's other end. */
  oppositeOf(field: DmmfField, otherModel: ParsedModel): DmmfField | undefined {
    return this.relationFields.find(
      (other) => other !== field && other.relationName === field.relationName && other.type === otherModel.model.name,
    );
  }
}

export type ParsedModels = ReadonlyMap<string, ParsedModel>;

function getField<T extends { name: string }>(items: readonly T[], name: string): T {
  const item = items.find((candidate) => candidate.name === name);
  if (!item) throw new Error(`Prisma's description mentions a field ${name} that it does not describe.`);
  return item;
}
