// Most values in a `Row` are plain. A codec wraps a value in one of these classes when the plain value would lose
// something about what the column holds.

/** A value with its exact stored form, for when encoding the value again could store something different. */
export class StoredValue {
  constructor(
    /** Exactly what the column holds, in a notation that only its codec understands. */
    readonly raw: string,
    readonly value: unknown,
    /** Whether the plain value is enough to find the row again, so that a key need not hold `raw`. */
    readonly isFindableByValue = false,
  ) {}
}

/** Column content that was not parsed as the field's type. It is shown as stored, and kept until it is edited. */
export class UnparsedValue extends StoredValue {
  constructor(
    raw: string,
    readonly text: string,
    /** True if the content is valid, but parsing would change it, as with a very large number in JSON. */
    readonly isValid = false,
  ) {
    super(raw, undefined);
  }
}

/** Replaces a foreign key that points at a record hidden from the person. It equals no stored value. */
export const MASKED_VALUE = new UnparsedValue('', '', true);

/** Returns the plain value inside a `StoredValue`. An `UnparsedValue` has none, and is returned as it is. */
export function unwrapValue(value: unknown): unknown {
  return value instanceof StoredValue && !(value instanceof UnparsedValue) ? value.value : value;
}

export function unwrapRow(row: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(row).map(([name, value]) => [name, unwrapValue(value)]));
}

export function isInvalidValue(value: unknown): value is UnparsedValue {
  return value instanceof UnparsedValue && !value.isValid;
}
