// The record that a new one starts as a copy of, and which of its relations go with it.

import { pick, type Key, type Row } from '../../model/fields/keys.js';
import { WITHHELD } from '../../model/fields/stored.js';
import { textOf } from '../../model/fields/texts.js';
import type { Field, Input, Link, Model, Reference } from '../../model/schema/description.js';
import { formInputsOf } from '../../model/schema/inputs.js';
import { isSubset } from '../../model/schema/joins.js';
import { isOwnersOwn } from '../../model/schema/relations.js';
import { allOf, lowered, raised } from '../../model/schema/words.js';
import { labelOf } from '../../store/read/names.js';
import { readRecord } from '../../store/read/records.js';
import { Session } from '../../store/session.js';
import type { CellChange } from '../../store/write/edit.js';
import type { Editable } from '../drafts/draft.js';

export interface Original {
  key: Key;
  record: Row;
  label: string;
  /** Copied unless the person says otherwise. */
  links: Link[];
  /** Copied only on request. */
  extras: Extra[];
}

/** Children, or the rows of a join that are not part of the record, such as the sales of a track. */
export interface Extra {
  name: string;
  title: string;
  reference: Reference;
  /** What a copy of each row is given. */
  inputs: Input[];
  /** The foreign keys by which they may point at each other. */
  siblings: Reference[];
  /** Why they cannot be copied. */
  obstacle: string | undefined;
}

/** `editableOf` gives what the form of a new record may set. */
export async function readOriginal(
  db: Session,
  model: Model,
  key: Key,
  editableOf: (model: Model) => Editable,
): Promise<Original> {
  const { viewer } = db;
  const record = await readRecord(db, model, key);
  const offered = [...editableOf(model).links.keys()].filter(({ children }) => !children);
  const links = offered.filter((link) => isOwnersOwn(link) && !isExclusive(link));
  const otherRows = offered
    .filter((link) => !links.includes(link))
    .map(({ near, title }) => ({ reference: near, title }));
  const children = viewer
    .childrenOf(model)
    .filter((reference) => viewer.can(reference.model, 'create') && !reference.back.readOnly)
    .filter((reference) => editableOf(reference.model).inputs.some((input) => input.reference === reference))
    .map((reference) => ({ reference, title: reference.back.title }));
  const extras = [...otherRows, ...children].map(({ reference, title }) =>
    extraOf(reference, title, editableOf(reference.model)),
  );
  return { key, record, label: await labelOf(db, model, record), links, extras };
}

/** Whether a link holds something that no other may have: its target, as a task's one project does, or a code. */
function isExclusive({ near }: Link): boolean {
  return uniquesBeyond(near).length > 0;
}

/** What must be unique can be copied if it is so only within the parent, or fills itself in. */
function uniquesBeyond({ model, fields }: Reference): Field[][] {
  const isRenewed = (field: Field): boolean =>
    fields.includes(field) || !!field.generatedBy || field === model.join?.order?.field;
  return model.uniques.filter((unique) => !unique.some(isRenewed));
}

function extraOf(reference: Reference, title: string, editable: Editable): Extra {
  const { rights, model } = editable;
  const own = copiedInputs(editable).filter((input) => !isSubset(input.fields, reference.fields));
  const clashing = uniquesBeyond(reference).map((unique) =>
    own.filter((input) => input.fields.some((field) => unique.includes(field))),
  );
  const leftOut = clashing.flatMap((inputs) => inputs.find(({ required }) => !required) ?? []);
  const isMissed = (input: Input): boolean =>
    input.required &&
    !input.fillsItself &&
    !own.includes(input) &&
    !isSubset(input.fields, reference.fields) &&
    input.fields[0] !== model.join?.order?.field &&
    !rights.isFilled(model, input);
  const [needed] = [
    ...clashing.filter((inputs) => inputs.length > 0 && inputs.every(({ required }) => required)),
    ...formInputsOf(model)
      .filter(isMissed)
      .map((input) => [input]),
  ];
  const titles = needed?.map((input) =>
    rights.isHidden(input.reference ?? input.fields[0]) ? 'value' : lowered(input.title),
  );
  return {
    name: raised(reference.back.name),
    title,
    reference,
    inputs: own.filter((input) => !leftOut.includes(input)),
    siblings: own.flatMap((input) => (input.reference?.target === model ? [input.reference] : [])),
    obstacle: titles && `each needs its own ${allOf(titles)}`,
  };
}

/** What the person could have typed, and binary data, which nobody can. IDs, times of creation and secrets are new. */
export function copiedInputs({ rights, model, inputs }: Editable): Input[] {
  const isBinary = ({ fields: [field] }: Input): boolean =>
    field.type === 'Bytes' && !rights.isLocked(field) && !model.key.includes(field);
  return rights
    .inputsOf(model)
    .filter((input) => inputs.includes(input) || (!input.reference && isBinary(input)))
    .filter(
      ({ reference, fields: [field] }) => !!reference || (!field.generatedBy && field !== model.join?.order?.field),
    );
}

/** The values as they are stored. A foreign key to a record that the person cannot see is left empty. */
export function cellsFrom(inputs: Input[], row: Row): CellChange[] {
  return inputs
    .filter(({ fields }) => fields.every(({ name }) => row[name] !== WITHHELD))
    .map((input) => ({ input, was: undefined, text: textOf(input, row), values: pick(row, input.fields) }));
}

/** What the form of a copy starts with. */
export function startingCells({ record }: Original, editable: Editable): CellChange[] {
  return cellsFrom(
    copiedInputs(editable).filter((input) => editable.inputs.includes(input)),
    record,
  );
}
