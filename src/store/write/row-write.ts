import type { Row } from '../../model/fields/keys.js';
import type { Field, Input, Model } from '../../model/schema/description.js';
import type { Place } from './edit.js';

/** A row about to be inserted or, where it has a `before`, updated. */
export interface RowWrite {
  before?: Row;
  values: Row;
  at: Place;
  /** The other half of a symmetric link, which nobody chose. */
  isMirror?: boolean;
  /** A new link that has become the return of a removed one. */
  isRevival?: boolean;
}

export type Update = RowWrite & { before: Row };

export function rowAfter({ before, values }: RowWrite): Row {
  return before ? Object.assign({}, before, values) : values;
}

export function touches({ values }: RowWrite, fields: readonly Field[]): boolean {
  return fields.some(({ name }) => name in values);
}

/** The place of the input that is to blame when these fields are refused. */
export function placeOf(model: Model, write: RowWrite, fields: readonly Field[]): Place {
  const isToBlame = (input: Input): boolean =>
    touches(write, input.fields) && input.fields.every((field) => fields.includes(field));
  const candidates = (write.at.link?.payload ?? model.inputs).filter(isToBlame);
  return { ...write.at, input: candidates.find((input) => input.fields === fields) ?? candidates.at(-1) };
}

export function isUpdate(write: RowWrite): write is Update {
  return write.before !== undefined;
}
