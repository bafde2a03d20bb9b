import { keyOf, optionalKeyOf, parseValidKey, type Row } from '../../model/fields/keys.js';
import type { Field, Model, Reference } from '../../model/schema/description.js';
import { isSubset } from '../../model/schema/joins.js';
import { toForeignKey } from '../../store/sql/links.js';
import { TextList, TextSet } from '../../util/packed-collections.js';

/** For one foreign key: rows that point at `from.at(n)` are to point at `to.at(n)`. */
class RedirectTable {
  readonly from = new TextSet();
  readonly to = new TextList();
  /** How many entries `takeNew` has returned so far. */
  takenCount = 0;
}

/** Maps records to the records that take their place, for rewriting foreign keys in a merge or a copy. */
export class Redirects {
  private readonly tables = new Map<Reference, RedirectTable>();

  add(reference: Reference, from: Row, to: Row): void {
    const { targetFields } = reference;
    const [fromKey, toKey] = [optionalKeyOf(targetFields, from), optionalKeyOf(targetFields, to)];
    const table = this.tables.get(reference) ?? new RedirectTable();
    // If `to` has no value to point at, the rows stay where they are, and later block the deletion of `from`.
    if (fromKey === undefined || toKey === undefined || fromKey === toKey || table.from.has(fromKey)) return;
    this.tables.set(reference, table);
    table.from.add(fromKey);
    table.to.add(toKey);
  }

  /** Returns for each foreign key the values that were redirected since the last call. */
  takeNew(): [Reference, Iterable<Row>][] {
    return [...this.tables].flatMap(([reference, table]): [Reference, Iterable<Row>][] => {
      const [start, end] = [table.takenCount, table.from.size];
      table.takenCount = end;
      function* foreignKeyValues(): Generator<Row> {
        for (let index = start; index < end; index++)
          yield toForeignKey(reference, parseValidKey(reference.targetFields, table.from.at(index)));
      }
      return start < end ? [[reference, foreignKeyValues()]] : [];
    });
  }

  /**
   * Finds a composite foreign key that `values` would change by accident, through a shared column. Moving an order to
   * another company would make (company, article code) mean another article, unless the articles are moving too.
   */
  findChangedByAccident(model: Model, row: Row, values: Row): Reference | undefined {
    const isRedirected = (reference: Reference): boolean =>
      !!this.tables.get(reference)?.from.has(optionalKeyOf(reference.fields, row) ?? '');
    const isIntended = (fields: Field[]): boolean =>
      model.references.some(
        (other) => isRedirected(other) && (isSubset(other.fields, fields) || isSubset(fields, other.fields)),
      );
    const isChanged = (fields: Field[]): boolean =>
      fields.some(({ name }) => name in values) && optionalKeyOf(fields, row) !== undefined;
    return model.references.find(({ fields }) => fields.length > 1 && isChanged(fields) && !isIntended(fields));
  }

  /** Returns the values that must change in a row, for all its foreign keys at once. */
  valuesFor(model: Model, row: Row): Row {
    const values: Row = {};
    for (const [reference, { from, to }] of this.tables) {
      const { fields, targetFields } = reference;
      const index = reference.model === model ? from.numberOf(optionalKeyOf(fields, row) ?? '') : undefined;
      if (index === undefined) continue;
      const redirected = toForeignKey(reference, parseValidKey(targetFields, to.at(index)));
      for (const field of fields)
        if (keyOf([field], redirected) !== keyOf([field], row)) values[field.name] = redirected[field.name];
    }
    return values;
  }
}
