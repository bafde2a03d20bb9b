import { keyOf, optionalKeyOf, rowOfKey, type Row } from '../../model/fields/keys.js';
import type { Model, Reference } from '../../model/schema/description.js';
import { isSubset } from '../../model/schema/joins.js';
import { pointingAt } from '../../store/sql/links.js';
import { TextList, TextSet } from '../../util/packed-collections.js';

/** Where the rows that point through one foreign key are to point instead. */
class Addresses {
  readonly from = new TextSet();
  readonly to = new TextList();
  /** How many of them have been handed out. */
  taken = 0;
}

/** The rows that are going away, each with the one that takes its place. */
export class Forwarding {
  private readonly byReference = new Map<Reference, Addresses>();

  add(reference: Reference, from: Row, to: Row): void {
    const { targetFields } = reference;
    const [old, next] = [optionalKeyOf(targetFields, from), optionalKeyOf(targetFields, to)];
    const addresses = this.byReference.get(reference) ?? new Addresses();
    // Rows with nowhere to go stay, and then keep their record from being deleted.
    if (old === undefined || next === undefined || old === next || addresses.from.has(old)) return;
    this.byReference.set(reference, addresses);
    addresses.from.add(old);
    addresses.to.add(next);
  }

  /** The rows that were added since the last call, as the values that each foreign key points at them with. */
  takeNew(): [Reference, Iterable<Row>][] {
    return [...this.byReference].flatMap(([reference, addresses]): [Reference, Iterable<Row>][] => {
      const [first, end] = [addresses.taken, (addresses.taken = addresses.from.size)];
      function* pointers(): Generator<Row> {
        for (let number = first; number < end; number++)
          yield pointingAt(reference, rowOfKey(reference.targetFields, addresses.from.at(number)));
      }
      return first < end ? [[reference, pointers()]] : [];
    });
  }

  /**
   * A foreign key that shares a column with one that is forwarded, and would come to mean another record by that: an
   * article of the same code in another company. It is none where the whole company moves.
   */
  bentReference(model: Model, row: Row, values: Row): Reference | undefined {
    const isForwarded = (reference: Reference): boolean =>
      !!this.byReference.get(reference)?.from.has(optionalKeyOf(reference.fields, row) ?? '');
    return model.references.find(
      ({ fields }) =>
        fields.length > 1 &&
        fields.some(({ name }) => name in values) &&
        optionalKeyOf(fields, row) !== undefined &&
        !model.references.some(
          (other) => isForwarded(other) && (isSubset(other.fields, fields) || isSubset(fields, other.fields)),
        ),
    );
  }

  /** What has to change in a row, through all its foreign keys at once. */
  valuesFor(model: Model, row: Row): Row {
    const values: Row = {};
    for (const [reference, { from, to }] of this.byReference) {
      const { fields, targetFields } = reference;
      const number = reference.model === model ? from.numberOf(optionalKeyOf(fields, row) ?? '') : undefined;
      if (number === undefined) continue;
      const pointer = pointingAt(reference, rowOfKey(targetFields, to.at(number)));
      for (const field of fields)
        if (keyOf([field], pointer) !== keyOf([field], row)) values[field.name] = pointer[field.name];
    }
    return values;
  }
}
