import type { ValidationChain } from 'express-validator';
import type { Field } from '../schema/description.js';

/** Everything that depends on the type of a field. None of it is ever given a null. */
export interface FieldType<Value = unknown> {
  handles(field: Field): boolean;
  /** Reads what a person typed. Throws `InvalidValue` for text that the column cannot hold. */
  parse(text: string, field: Field): Value;
  /** The text in the form control. Two values count as equal when their texts are. */
  format(value: Value, field: Field): string;
  control(field: Field, text: string): Control;
  /** The text on lists and details pages, where it differs from `format`. */
  display?(value: Value, field: Field): string;
  /** Text that `parse` reads back exactly and everywhere, where `format` falls short. For keys; built-in types only. */
  serialize?(value: Value, field: Field): string;
  /** The text in an export, where `format` falls short. `parse` reads it back. Built-in types only. */
  exported?(value: Value, field: Field): string;
  /** Limits that a changed value must keep. The chain sees the parsed value. */
  rules?(chain: ValidationChain, field: Field): ValidationChain;
  /** @deprecated Never called: how a value is stored is a matter of its column's codec. */
  fromSql?(raw: unknown, field: Field): Value;
  /** @deprecated Never called. */
  toSql?(value: Value, field: Field): unknown;
  /** What a stored value fails to be where it does not fit: "a whole number". Built-in types only. */
  noun?: string;
  /** How a list is filtered by such a field. Without it, lists neither show, sort nor filter by the field. */
  filter?: 'text' | 'range' | 'choice';
}

export interface Control {
  /** A template in views/fields/. */
  partial: string;
  attributes?: Record<string, string>;
  choices?: { value: string; label: string }[];
  hint?: string;
}

/** Its message continues a sentence that starts with the field's title: "must be a whole number". */
export class InvalidValue extends Error {
  override readonly name = 'InvalidValue';
}
