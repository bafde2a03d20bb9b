import { keyOf, optionalKeyOf, type Row } from '../../model/fields/keys.js';
import type { Field, Input, Model, Reference } from '../../model/schema/description.js';
import { lowered } from '../../model/schema/words.js';
import { Refusal, type CellChange, type Place } from './edit.js';

/** A value for some columns, and the foreign key (if any) on whose behalf it is given. */
export interface Assignment {
  values: Row;
  reference: Reference | undefined;
  input?: Input;
}

export function assignmentOf({ input, values }: CellChange): Assignment {
  return { values, reference: input.reference, input };
}

/**
 * Gathers assignments into the values for one row. Foreign keys can share a column (an invoice and an article, each
 * keyed by company), and then they must agree on it: with each other, and with what the row keeps of `stored`.
 */
export function combine(model: Model, assignments: Assignment[], stored: Row | undefined, at: Place): Row {
  const settled = new Map<Field, { row: Row; by: Reference | undefined }>();
  if (stored) {
    const kept = model.references.filter(
      (reference) =>
        reference.fields.length > 1 &&
        optionalKeyOf(reference.fields, stored) &&
        !assignments.some((assignment) => assignment.reference === reference),
    );
    for (const field of model.key) settled.set(field, { row: stored, by: undefined });
    for (const by of kept) for (const field of by.fields) settled.set(field, { row: stored, by });
  }

  const combined: Row = {};
  for (const { values, reference, input } of assignments) {
    for (const field of model.fields) {
      if (!(field.name in values)) continue;
      const earlier = settled.get(field);
      if (values[field.name] === null) {
        // Clearing a foreign key leaves the columns that something else still needs.
        if (!earlier && !(reference && field.required)) combined[field.name] = null;
      } else if (!earlier) {
        combined[field.name] = values[field.name];
        settled.set(field, { row: values, by: reference });
      } else if (keyOf([field], earlier.row) !== keyOf([field], values)) {
        const stray = reference && reference.fields.length > 1 ? reference : (earlier.by ?? reference);
        const message = `The chosen ${lowered(stray?.title ?? field.title)} belongs to a different ${scopeOf(model, field)}.`;
        throw new Refusal([{ at: { ...at, input }, message }]);
      }
    }
  }
  return combined;
}

function scopeOf(model: Model, field: Field): string {
  const reference = model.references.find(({ fields }) => fields.length === 1 && fields[0] === field);
  return lowered(reference?.title ?? field.title.replace(/ ID$/, ''));
}
