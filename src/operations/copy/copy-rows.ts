// When a record is copied, this copies the rows that point at it, such as the lines of an invoice.

import { and, not, TRUE } from '../../database/dialects/sql.js';
import { optionalKeyOf, pick, type Row } from '../../model/fields/keys.js';
import { toFormText } from '../../model/fields/form-texts.js';
import type { Input, Model } from '../../model/schema/description.js';
import { selfReferenceOf, ownColumnsOf } from '../../model/schema/relations.js';
import { lowerFirst } from '../../model/schema/words.js';
import { readLabel, nameReferenced } from '../../store/read/names.js';
import { readRunnerFor, readInBatches } from '../../store/read/batches.js';
import type { Session } from '../../store/session.js';
import { whereEqual } from '../../store/sql/fragments.js';
import { toForeignKey, refersTo } from '../../store/sql/links.js';
import { toAssignment, combineAssignments } from '../../store/write/assignments.js';
import { withRefusalTitle, toRefusal, type CellChange } from '../../store/write/edit.js';
import { withoutMasked } from '../../store/write/masks.js';
import { withMirroredWrites } from '../../store/write/symmetric-links.js';
import { setsAnyOf } from '../../store/write/row-write.js';
import { whyNotLinkable } from '../../store/write/save-links.js';
import { reloadRows } from '../../store/write/statements.js';
import type { Writer } from '../../store/write/writer.js';
import { mapSeries, zip } from '../../util/collections.js';
import { Redirects } from '../merge/redirects.js';
import { toCellChanges, type ExtraRelation } from './original.js';

/** Gives `parentCopy` a copy of each row that points at `parent`. Returns the number of rows. */
export async function copyRows(writer: Writer, relation: ExtraRelation, parent: Row, parentCopy: Row): Promise<number> {
  const { db, journal } = writer;
  const { reference, selfReferences, obstacle, title } = relation;
  const { model } = reference;
  if (obstacle) throw toRefusal(`The ${lowerFirst(title)} cannot be copied: ${obstacle}.`);
  if (optionalKeyOf(reference.targetFields, parentCopy) === undefined)
    throw toRefusal(whyNotLinkable({ near: reference }));
  const newParent = { values: toForeignKey(reference, parentCopy), reference };
  // In a tree, the person may have made the copy a child of its original, and it must not be copied again.
  const isNotParentCopy = model === reference.target ? not(whereEqual(model.key, parentCopy)) : TRUE;
  const where = and([refersTo(reference, parent), isNotParentCopy]);
  const readOriginals = (): AsyncGenerator<Row[]> => readInBatches(readRunnerFor(db), model, model.fields, () => where);
  // Self-references are set in a second pass. Until then, a required one points where the original's does.
  const inputs = relation.inputs.filter((input) => input.required || !isSelfReference(input, relation));
  const identity = selfReferenceOf(model);
  const copies: Copies = { byKey: new Redirects(), bySelfReference: new Redirects() };

  let count = 0;
  await withRefusalTitle(title, async () => {
    for await (const rows of readOriginals()) {
      const cellsByRow = await cellsToCopy(db, model, await withoutMasked(db, model, inputs, rows), rows);
      const inserts = cellsByRow.map((cells) => ({
        values: combineAssignments(model, [newParent, ...cells.map(toAssignment)], undefined, {}),
        at: {},
      }));
      for (const [row, copy] of zip(rows, await writer.write(model, await withMirroredWrites(db, model, inserts)))) {
        if (selfReferences.length > 0) copies.byKey.add(identity, row, copy);
        for (const selfReference of selfReferences) copies.bySelfReference.add(selfReference, row, copy);
      }
      await journal.endPartIfFull();
      count += rows.length;
    }
    if (selfReferences.length === 0) return;
    for await (const rows of readOriginals()) await copySelfReferences(writer, relation, copies, rows);
  });
  return count;
}

/** Leads from each original row to its copy. Filled only if the rows can point at each other. */
interface Copies {
  byKey: Redirects;
  bySelfReference: Redirects;
}

function isSelfReference(input: Input, { selfReferences }: ExtraRelation): boolean {
  return selfReferences.some((reference) => reference === input.reference);
}

/** A new row cannot point at a deleted or hidden record, so that foreign key is left empty, or refused if required. */
async function cellsToCopy(db: Session, model: Model, inputs: Input[], rows: Row[]): Promise<CellChange[][]> {
  const findName = await nameReferenced(db, inputs, rows);
  return mapSeries(rows, async (row) => {
    const isDangling = (input: Input): boolean =>
      !!input.reference && toFormText(input, row) !== '' && findName(input, row)?.key === undefined;
    const needed = inputs.find((input) => input.required && isDangling(input));
    if (needed) {
      const [label, title] = [await readLabel(db, model, row), lowerFirst(needed.title)];
      throw toRefusal(`“${label}” cannot be copied, since its ${title} is deleted or out of your sight.`);
    }
    const copied = inputs.filter((input) => !isDangling(input));
    return toCellChanges(copied, row);
  });
}

/** Points each copy at the copy of the row that its original points at, or at that same row if it was not copied. */
async function copySelfReferences(writer: Writer, relation: ExtraRelation, copies: Copies, rows: Row[]): Promise<void> {
  const { reference, selfReferences } = relation;
  const { model } = reference;
  const originals = rows.filter((row) => selfReferences.some(({ fields }) => optionalKeyOf(fields, row) !== undefined));
  const keysOfCopies = originals.map((row) => ({ ...row, ...copies.byKey.valuesFor(model, row) }));
  const storedCopies = await reloadRows(writer.db.unscoped, model, keysOfCopies);
  const inputs = relation.inputs.filter((input) => isSelfReference(input, relation));
  const updates = zip(originals, storedCopies).flatMap(([original, before]) => {
    const originalValues = toCellChanges(inputs, original).flatMap(({ values }) => Object.entries(values));
    const wanted = { ...Object.fromEntries(originalValues), ...copies.bySelfReference.valuesFor(model, original) };
    const changed = selfReferences.filter(({ fields }) => setsAnyOf({ values: wanted, at: {} }, fields));
    const values = pick({ ...before, ...original, ...wanted }, changed.flatMap(ownColumnsOf));
    return Object.keys(values).length > 0 ? [{ before, values, at: {} }] : [];
  });
  // Record the updates in a later part of the history than the inserts, so that an undo clears them before it deletes.
  await writer.journal.endPartIfContains(model, storedCopies);
  await writer.write(model, updates);
  await writer.journal.endPartIfFull();
}
