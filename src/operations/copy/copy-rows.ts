import { and, not, TRUE } from '../../database/dialects/sql.js';
import { optionalKeyOf, pick, type Row } from '../../model/fields/keys.js';
import { textOf } from '../../model/fields/texts.js';
import type { Input, Model, Reference } from '../../model/schema/description.js';
import { identityOf, ownColumnsOf } from '../../model/schema/relations.js';
import { lowered } from '../../model/schema/words.js';
import { labelOf, nameReferenced } from '../../store/read/names.js';
import { readerOf, walk } from '../../store/read/walk.js';
import { Session } from '../../store/session.js';
import { equals } from '../../store/sql/fragments.js';
import { pointingAt, refersTo } from '../../store/sql/links.js';
import { assignmentOf, combine } from '../../store/write/combine.js';
import { explainedAs, refusalOf, type CellChange } from '../../store/write/edit.js';
import { withoutMasked } from '../../store/write/masks.js';
import { withMirroredWrites } from '../../store/write/mirrors.js';
import { touches } from '../../store/write/row-write.js';
import { whyNotLinkable } from '../../store/write/save-links.js';
import { readAgain } from '../../store/write/statements.js';
import { Writer } from '../../store/write/writer.js';
import { mapInTurn, zip } from '../../util/collections.js';
import { Forwarding } from '../merge/forwarding.js';
import { cellsFrom, type Extra } from './original.js';

/** Gives `parent` a copy of each row that points at `source`, and gives their number. */
export async function copyRows(writer: Writer, extra: Extra, source: Row, parent: Row): Promise<number> {
  const { db, journal } = writer;
  const { reference, siblings, obstacle, title } = extra;
  const { model } = reference;
  if (obstacle) throw refusalOf(`The ${lowered(title)} cannot be copied: ${obstacle}.`);
  if (optionalKeyOf(reference.targetFields, parent) === undefined) throw refusalOf(whyNotLinkable({ near: reference }));
  const home = { values: pointingAt(reference, parent), reference };
  // In a tree, the copy itself may have been put among them.
  const where = and([refersTo(reference, source), model === reference.target ? not(equals(model.key, parent)) : TRUE]);
  const originals = (): AsyncGenerator<Row[]> => walk(readerOf(db), model, model.fields, () => where);
  // One that must point somewhere does so at the original until its copy is there.
  const inputs = extra.inputs.filter(
    (input) => input.required || !siblings.some((sibling) => sibling === input.reference),
  );
  const copies = new Copies(model, siblings);

  let count = 0;
  await explainedAs(title, async () => {
    for await (const rows of originals()) {
      const cells = await liveCellsFrom(db, model, await withoutMasked(db, model, inputs, rows), rows);
      const writes = cells.map((own) => ({
        values: combine(model, [home, ...own.map(assignmentOf)], undefined, {}),
        at: {},
      }));
      for (const [row, copy] of zip(rows, await writer.write(model, await withMirroredWrites(db, model, writes))))
        copies.add(row, copy);
      await journal.endPartIfFull();
      count += rows.length;
    }
    for await (const rows of siblings.length > 0 ? originals() : []) await pointAtSiblings(writer, extra, copies, rows);
  });
  return count;
}

/** Nothing new can point at a record that has been deleted. */
async function liveCellsFrom(db: Session, model: Model, inputs: Input[], rows: Row[]): Promise<CellChange[][]> {
  const names = await nameReferenced(db, inputs, rows);
  return mapInTurn(rows, async (row) => {
    const lost = inputs.filter(
      (input) => input.reference && textOf(input, row) !== '' && names(input, row)?.key === undefined,
    );
    const needed = lost.find(({ required }) => required);
    if (needed)
      throw refusalOf(
        `“${await labelOf(db, model, row)}” cannot be copied, since its ${lowered(needed.title)} is deleted or out of your sight.`,
      );
    return cellsFrom(
      inputs.filter((input) => !lost.includes(input)),
      row,
    );
  });
}

/** Which row is the copy of which, where they may point at each other. */
class Copies {
  readonly ofRows = new Forwarding();
  readonly ofSiblings = new Forwarding();
  private readonly identity: Reference;

  constructor(
    model: Model,
    private readonly siblings: Reference[],
  ) {
    this.identity = identityOf(model);
  }

  add(row: Row, copy: Row): void {
    if (this.siblings.length > 0) this.ofRows.add(this.identity, row, copy);
    for (const sibling of this.siblings) this.ofSiblings.add(sibling, row, copy);
  }
}

/** A copy points at the copy of what its original points at, or where there is none, at the same. */
async function pointAtSiblings(
  writer: Writer,
  { reference: { model }, siblings, inputs }: Extra,
  copies: Copies,
  rows: Row[],
): Promise<void> {
  const pointing = rows.filter((row) => siblings.some(({ fields }) => optionalKeyOf(fields, row) !== undefined));
  const stored = await readAgain(
    writer.db.unscoped,
    model,
    pointing.map((row) => ({ ...row, ...copies.ofRows.valuesFor(model, row) })),
  );
  const outward = inputs.filter((input) => siblings.some((sibling) => sibling === input.reference));
  const writes = zip(pointing, stored).map(([row, before]) => {
    const same = Object.fromEntries(cellsFrom(outward, row).flatMap(({ values }) => Object.entries(values)));
    const values = { ...same, ...copies.ofSiblings.valuesFor(model, row) };
    return {
      before,
      values: pick(
        { ...before, ...row, ...values },
        siblings.filter((sibling) => touches({ values, at: {} }, sibling.fields)).flatMap(ownColumnsOf),
      ),
      at: {},
    };
  });
  // Undo then lets go of them before it deletes any.
  await writer.journal.endPartIfItHas(model, stored);
  await writer.write(
    model,
    writes.filter(({ values }) => Object.keys(values).length > 0),
  );
  await writer.journal.endPartIfFull();
}
