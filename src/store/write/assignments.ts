import { keyOf, optionalKeyOf, type Row } from '../../model/fields/keys.js';
import type { Field, Input, Model, Reference } from '../../model/schema/description.js';
import { lowerFirst } from '../../model/schema/words.js';
import { Refusal, type CellChange, type FormLocation } from './edit.js';

/** Values for some columns of a row, and the foreign key that they set, if any. */
export interface Assignment {
  values: Row;
  reference: Reference | undefined;
  input?: Input;
}

export function toAssignment({ input, values }: CellChange): Assignment {
  return { values, reference: input.reference, input };
}

/**
 * Combines assignments into the values for one row. Foreign keys can share a column (an invoice and an article, each
 * keyed by company). They must then agree on that column, with each other and with the keys that `stored` keeps.
 */
export function combineAssignments(
  model: Model,
  assignments: Assignment[],
  stored: Row | undefined,
  at: FormLocation,
): Row {
  const fixed = new Map<Field, { row: Row; by: Reference | undefined }>();
  if (stored) {
    const unchangedReferences = model.references.filter(
      (reference) =>
        reference.fields.length > 1 &&
        optionalKeyOf(reference.fields, stored) &&
        !assignments.some((assignment) => assignment.reference === reference),
    );
    for (const field of model.key) fixed.set(field, { row: stored, by: undefined });
    for (const by of unchangedReferences) for (const field of by.fields) fixed.set(field, { row: stored, by });
  }

  const combined: Row = {};
  for (const { values, reference, input } of assignments) {
    for (const field of model.fields) {
      if (!(field.name in values)) continue;
      const earlier = fixed.get(field);
      if (values[field.name] === null) {
        // Clearing a foreign key leaves the columns that something else still needs.
        if (!earlier && !(reference && field.required)) combined[field.name] = null;
      } else if (!earlier) {
        combined[field.name] = values[field.name];
        fixed.set(field, { row: values, by: reference });
      } else if (keyOf([field], earlier.row) !== keyOf([field], values)) {
        const culprit = reference && reference.fields.length > 1 ? reference : (earlier.by ?? reference);
        const message = `The chosen ${lowerFirst(culprit?.title ?? field.title)} belongs to a different ${sharedColumnTitle(model, field)}.`;
        throw new Refusal([{ at: { ...at, input }, message }]);
      }
    }
  }
  return combined;
}

function sharedColumnTitle(model: Model, field: Field): string {
  const reference = model.references.find(({ fields }) => fields.length === 1 && fields[0] === field);
  return lowerFirst(reference?.title ?? field.title.replace(/ ID$/, ''));
}
