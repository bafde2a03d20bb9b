import type { ValidationChain } from 'express-validator';
import type { Field } from '../schema/description.js';

/** How one type of field is parsed, formatted, edited and validated. No method is ever passed a null value. */
export interface FieldType<Value = unknown> {
  handles(field: Field): boolean;
  /** Parses what a person typed. Throws `InvalidValue` for text that the column cannot hold. */
  parse(text: string, field: Field): Value;
  /** The text in the form control. Two values count as equal when their texts are. */
  format(value: Value, field: Field): string;
  control(field: Field, text: string): Control;
  /** The text on lists and details pages, where it differs from `format`. */
  display?(value: Value, field: Field): string;
  /** A lossless text for keys, independent of the time zone, where `format` is not. Built-in types only. */
  serialize?(value: Value, field: Field): string;
  /** The text in an export, where `format` is unsuitable. `parse` must read it back. Built-in types only. */
  exported?(value: Value, field: Field): string;
  /** Adds the validation rules for a changed value. The chain receives the parsed value. */
  rules?(chain: ValidationChain, field: Field): ValidationChain;
  /** @deprecated Never called: the column's codec decides how a value is stored. */
  fromSql?(raw: unknown, field: Field): Value;
  /** @deprecated Never called. */
  toSql?(value: Value, field: Field): unknown;
  /** Completes "not ..." in the note on an invalid stored value: "a whole number". Built-in types only. */
  noun?: string;
  /** The kind of filter on a list page. Without this, lists do not show, sort or filter by the field. */
  filter?: 'text' | 'range' | 'choice';
}

/** The form control that edits a field. */
export interface Control {
  /** The name of a template in views/fields/. */
  partial: string;
  attributes?: Record<string, string>;
  choices?: { value: string; label: string }[];
  hint?: string;
}

/** Thrown by `parse`. The message continues a sentence that starts with the field's title: "must be a number". */
export class InvalidValue extends Error {
  override readonly name = 'InvalidValue';
}
