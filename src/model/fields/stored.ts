// Most values say all there is to say about how they are stored. These two classes are for the others.

/** A value together with its stored form, for when writing the value anew could give another form. */
export class Stored {
  constructor(
    /** Exactly what the column holds, in a notation that only its codec understands. */
    readonly raw: string,
    readonly value: unknown,
    /** Whether the value alone is enough to find it again. */
    readonly isUsual = false,
  ) {}
}

/** What a column holds where that is no value of its field. It is shown as stored, and left alone until edited. */
export class UnparsedValue extends Stored {
  constructor(
    raw: string,
    readonly text: string,
    /** Set where nothing is wrong with it, but reading it would change it. */
    readonly fits = false,
  ) {
    super(raw, undefined);
  }
}

/** Stands in a foreign key that points at a record which does not exist for the person. It equals no stored value. */
export const WITHHELD = new UnparsedValue('', '', true);

/** The value as a field type knows it. An unread one stays as it is. */
export function plain(value: unknown): unknown {
  return value instanceof Stored && !(value instanceof UnparsedValue) ? value.value : value;
}

export function plainRow(row: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(row).map(([name, value]) => [name, plain(value)]));
}

export function isMisfit(value: unknown): value is UnparsedValue {
  return value instanceof UnparsedValue && !value.fits;
}
