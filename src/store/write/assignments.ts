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
 * keyed by company). They must then agree on that column with each other and, when the row `stored` is being updated,
 * with that row's primary key and its unchanged composite foreign keys.
 */
export function combineAssignments(
  model: Model,
  assignments: Assignment[],
  stored: Row | undefined,
  at: FormLocation,
): Row {
  const decidedColumns = new Map<Field, { row: Row; decidedBy?: Reference }>();
  if (stored) {
    const unchangedReferences = model.references.filter(
      (reference) =>
        reference.fields.length > 1 &&
        optionalKeyOf(reference.fields, stored) &&
        !assignments.some((assignment) => assignment.reference === reference),
    );
    for (const field of model.key) decidedColumns.set(field, { row: stored });
    for (const reference of unchangedReferences)
      for (const field of reference.fields) decidedColumns.set(field, { row: stored, decidedBy: reference });
  }

  const combined: Row = {};
  for (const { values, reference, input } of assignments) {
    for (const field of model.fields) {
      if (!(field.name in values)) continue;
      const earlier = decidedColumns.get(field);
      if (values[field.name] === null) {
        // Clearing a foreign key leaves a column that another key has decided, or that is required and cannot be null.
        if (!earlier && !(reference && field.required)) combined[field.name] = null;
      } else if (!earlier) {
        combined[field.name] = values[field.name];
        decidedColumns.set(field, { row: values, decidedBy: reference });
      } else if (keyOf([field], earlier.row) !== keyOf([field], values)) {
        // Name the composite key, so that the invoice "belongs to a different company", and not the company itself.
        const culprit = reference && reference.fields.length > 1 ? reference : (earlier.decidedBy ?? reference);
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
