// Reads the record that is being copied, and works out which of its values and relations a copy can have.

import { pick, type Key, type Row } from '../../model/fields/keys.js';
import { MASKED_VALUE } from '../../model/fields/stored-value.js';
import { toFormText } from '../../model/fields/form-texts.js';
import type { Field, Input, Link, Model, Reference } from '../../model/schema/description.js';
import { formInputsOf } from '../../model/schema/inputs.js';
import { isSubset } from '../../model/schema/joins.js';
import { belongsToOwner } from '../../model/schema/relations.js';
import { joinAnd, lowerFirst, upperFirst } from '../../model/schema/words.js';
import { readLabel } from '../../store/read/names.js';
import { readRecord } from '../../store/read/records.js';
import type { Session } from '../../store/session.js';
import type { CellChange } from '../../store/write/edit.js';
import type { Editable } from '../drafts/draft.js';

export interface Original {
  key: Key;
  record: Row;
  label: string;
  /** The relations that are copied unless the person says otherwise. */
  links: Link[];
  /** The relations that are copied only on request. */
  extras: ExtraRelation[];
}

/** A record's children, or join rows that do not belong to the record itself, such as the sales of a track. */
export interface ExtraRelation {
  name: string;
  title: string;
  /** The foreign key from those rows to the record. */
  reference: Reference;
  /** The inputs whose values are copied. */
  inputs: Input[];
  /** The foreign keys by which the rows can point at each other. */
  selfReferences: Reference[];
  /** Why the rows cannot be copied, if they cannot. */
  obstacle: string | undefined;
}

/** `editableOf` returns what the Create form of a model may set. */
export async function readOriginal(
  db: Session,
  model: Model,
  key: Key,
  editableOf: (model: Model) => Editable,
): Promise<Original> {
  const { viewer } = db;
  const record = await readRecord(db, model, key);
  const editableLinks = [...editableOf(model).links.keys()].filter(({ children }) => !children);
  // A link cannot be copied if it holds something unique: a code, or a target that can have only one owner.
  const links = editableLinks.filter((link) => belongsToOwner(link) && uniquesBrokenByCopy(link.near).length === 0);
  const joinRows = editableLinks
    .filter((link) => !links.includes(link))
    .map(({ near, title }) => toExtraRelation(near, title, editableOf(near.model)));
  const children = viewer
    .childrenOf(model)
    .filter((reference) => viewer.can(reference.model, 'create') && !reference.back.readOnly)
    .filter((reference) => editableOf(reference.model).inputs.some((input) => input.reference === reference))
    .map((reference) => toExtraRelation(reference, reference.back.title, editableOf(reference.model)));
  return { key, record, label: await readLabel(db, model, record), links, extras: [...joinRows, ...children] };
}

/** A copied row breaks each unique key that includes neither its parent, nor a generated value, nor its position. */
function uniquesBrokenByCopy({ model, fields }: Reference): Field[][] {
  const getsNewValue = (field: Field): boolean =>
    fields.includes(field) || !!field.generatedBy || field === model.join?.order?.field;
  return model.uniques.filter((unique) => !unique.some(getsNewValue));
}

function toExtraRelation(reference: Reference, title: string, editable: Editable): ExtraRelation {
  const { rights, model } = editable;
  const copied = copiedInputs(editable).filter((input) => !isSubset(input.fields, reference.fields));
  const brokenUniques = uniquesBrokenByCopy(reference).map((unique) =>
    copied.filter((input) => input.fields.some((field) => unique.includes(field))),
  );
  // Leaving one optional input of a unique key empty is enough to keep the copy from breaking that key.
  const leftEmpty = brokenUniques.flatMap((inputs) => inputs.find(({ required }) => !required) ?? []);
  const isRequiredButNotCopied = (input: Input): boolean =>
    input.required &&
    !input.fillsItself &&
    !copied.includes(input) &&
    !isSubset(input.fields, reference.fields) &&
    input.fields[0] !== model.join?.order?.field &&
    !rights.isFilled(model, input);
  const missing = formInputsOf(model).find(isRequiredButNotCopied);
  const requiredUnique = brokenUniques.find((inputs) => inputs.length > 0 && inputs.every(({ required }) => required));
  const blockingTitles = (requiredUnique ?? (missing && [missing]))?.map((input) =>
    rights.isHidden(input.reference ?? input.fields[0]) ? 'value' : lowerFirst(input.title),
  );
  return {
    name: upperFirst(reference.back.name),
    title,
    reference,
    inputs: copied.filter((input) => !leftEmpty.includes(input)),
    selfReferences: copied.flatMap((input) => (input.reference?.target === model ? [input.reference] : [])),
    obstacle: blockingTitles && `each needs its own ${joinAnd(blockingTitles)}`,
  };
}

/** A copy gets what the person could have typed, and binary data. Generated values, positions and secrets are new. */
export function copiedInputs({ rights, model, inputs }: Editable): Input[] {
  const isBinary = ({ reference, fields: [field] }: Input): boolean =>
    !reference && field.type === 'Bytes' && !rights.isLocked(field) && !model.key.includes(field);
  const getsNewValue = ({ reference, fields: [field] }: Input): boolean =>
    !reference && (!!field.generatedBy || field === model.join?.order?.field);
  return rights.inputsOf(model).filter((input) => (inputs.includes(input) || isBinary(input)) && !getsNewValue(input));
}

/** The changes that give a new row the stored values of `row`. A foreign key to a hidden record is left out. */
export function toCellChanges(inputs: Input[], row: Row): CellChange[] {
  return inputs
    .filter(({ fields }) => fields.every(({ name }) => row[name] !== MASKED_VALUE))
    .map((input) => ({ input, was: undefined, text: toFormText(input, row), values: pick(row, input.fields) }));
}

/** The values with which the form of a copy starts. */
export function initialFormCells({ record }: Original, editable: Editable): CellChange[] {
  const onForm = copiedInputs(editable).filter((input) => editable.inputs.includes(input));
  return toCellChanges(onForm, record);
}
