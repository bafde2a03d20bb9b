import { keyOf, type Row } from '../../model/fields/keys.js';
import type { Field, Input, Model } from '../../model/schema/description.js';
import type { FormLocation } from './edit.js';

/** A row about to be inserted or, if it has a `before`, updated. `at` says where on the form its problems belong. */
export interface RowWrite {
  before?: Row;
  values: Row;
  at: FormLocation;
  /** Set on the second row of a symmetric link, which Joinery adds by itself. */
  isMirror?: boolean;
  /** Set if the person added a link, and this update restores its soft-deleted row instead. */
  isRestore?: boolean;
}

export type RowUpdate = RowWrite & { before: Row };

export function rowAfter({ before, values }: RowWrite): Row {
  return before ? Object.assign({}, before, values) : values;
}

export function setsAnyOf({ values }: RowWrite, fields: readonly Field[]): boolean {
  return fields.some(({ name }) => name in values);
}

/** Whether an update gives any of these fields a value that differs from the stored one. */
export function changesAnyOf(write: RowUpdate, fields: readonly Field[]): boolean {
  return setsAnyOf(write, fields) && keyOf(fields, write.before) !== keyOf(fields, rowAfter(write));
}

/** Where on the form to show a problem with these fields: at the input that set them, if there is one. */
export function locationOf(model: Model, write: RowWrite, fields: readonly Field[]): FormLocation {
  const isToBlame = (input: Input): boolean =>
    setsAnyOf(write, input.fields) && input.fields.every((field) => fields.includes(field));
  const candidates = (write.at.link?.payload ?? model.inputs).filter(isToBlame);
  return { ...write.at, input: candidates.find((input) => input.fields === fields) ?? candidates.at(-1) };
}

export function isUpdate(write: RowWrite): write is RowUpdate {
  return write.before !== undefined;
}
