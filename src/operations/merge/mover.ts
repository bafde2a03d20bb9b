// Takes everything that points at some rows to others, a batch at a time.
//
// A row that moves may itself have to go: because its key changes, or because its twin is there already. What points at
// it then moves too, by the same steps, and it is deleted once nothing does.

import { keyOf, optionalKeyOf, rowOfKey, type Key, type Row } from '../../model/fields/keys.js';
import type { Field, Model, Reference } from '../../model/schema/description.js';
import { lowered } from '../../model/schema/words.js';
import { readerOf, walk } from '../../store/read/walk.js';
import { findByKey } from '../../store/rows.js';
import { Session } from '../../store/session.js';
import { among } from '../../store/sql/fragments.js';
import { keyOrder } from '../../store/sql/order.js';
import { countUpTo } from '../../store/sql/select.js';
import { blocked, explainedAs } from '../../store/write/edit.js';
import { rowAfter, touches } from '../../store/write/row-write.js';
import { fieldsInTheWay, spareValues } from '../../store/write/spare-values.js';
import { fieldsIn } from '../../store/write/statements.js';
import { Writer } from '../../store/write/writer.js';
import { groupBy, inChunks } from '../../util/collections.js';
import { TextSet } from '../../util/packed-collections.js';
import {
  admitDropping,
  admitMoving,
  admitTable,
  admitUpdating,
  beyondReach,
  claimMoving,
  refuseMasks,
  refuseSharedKey,
} from './admission.js';
import { CollisionResolver, type Fate } from './collision-resolver.js';
import { arrivalsOf, type Arrival } from './collisions.js';
import { Forwarding } from './forwarding.js';
import { orderWithin, placeLast } from './order.js';
import { referencesInUse, titleOfPointing } from './pointers.js';
import { MergeReport } from './report.js';
import type { MergeRequest } from './request.js';
import { rewrite } from './values.js';
const POINTERS_PER_QUERY = 200;
const ROWS_PER_BATCH = 1000;

interface Job {
  reference: Reference;
  keys: TextSet;
}

export class Mover {
  readonly forwarding = new Forwarding();
  /** Rows that have a successor, and wait for what points at them to move. */
  private readonly leaving = new Map<Model, TextSet>();
  private readonly jobs: Job[] = [];

  constructor(
    private readonly writer: Writer,
    private readonly request: MergeRequest,
    private readonly report: MergeReport,
  ) {}

  forward(references: Reference[], from: Row, to: Row): void {
    for (const reference of references) {
      admitTable(reference);
      this.forwarding.add(reference, from, to);
    }
  }

  async moveAll(): Promise<void> {
    for (let job = await this.nextJob(); job; job = await this.nextJob()) {
      const { reference, keys } = job;
      const fates = new CollisionResolver(reference, this.request, this.report, this.writer.db.viewer);
      const progress = this.writer.db.job.counting(keys.size, 'rows');
      for (const batch of inChunks(keys, ROWS_PER_BATCH)) {
        await explainedAs(titleOfPointing(this.writer.db.viewer, reference), () =>
          this.moveBatch(reference, fates, batch),
        );
        await this.writer.journal.endPartIfFull();
        progress.done += batch.length;
      }
    }
    for (const [model, keys] of [...this.leaving].reverse()) {
      for (let end = keys.size; end > 0; end -= ROWS_PER_BATCH) {
        const batch = Array.from({ length: Math.min(end, ROWS_PER_BATCH) }, (_, index) => keys.at(end - 1 - index));
        await this.writer.erase(model, await this.rowsOf(model, batch));
        await this.writer.journal.endPartIfFull();
      }
    }
  }

  /** A row may point at two that both move, as an invoice's row does within its company. Those two go first. */
  private async nextJob(): Promise<Job | undefined> {
    const { jobs } = this;
    for (const [reference, pointers] of this.forwarding.takeNew())
      jobs.push({ reference, keys: await this.keysPointing(reference, pointers) });
    const waits = ({ reference: { model } }: Job): boolean =>
      jobs.some(({ reference: other }) => other.model !== model && dependsOn(model, other.model));
    return jobs.splice(
      Math.max(
        jobs.findIndex((job) => !waits(job)),
        0,
      ),
      1,
    )[0];
  }

  private async keysPointing(reference: Reference, pointers: Iterable<Row>): Promise<TextSet> {
    const { db } = this.writer;
    const { model, fields } = reference;
    const position = orderWithin(reference)?.field;
    const order = [
      ...(position ? [...fields, position].map((field) => ({ field, asStored: true })) : []),
      ...keyOrder(model),
    ];
    const keys = new TextSet();
    for (const some of inChunks(pointers, POINTERS_PER_QUERY)) {
      const where = among(fields, some);
      if ((await countUpTo(db.unscoped, model, where, 1)) === 0) continue;
      await admitMoving(db, this.request, reference, where);
      for await (const rows of walk(readerOf(db.unscoped), model, [], () => where, order)) {
        if (db.viewer.policy.rows.has(model)) await claimMoving(this.writer, reference, rows);
        for (const key of rows.flatMap((row) => optionalKeyOf(model.key, row) ?? [])) {
          if (keys.has(key)) refuseSharedKey(db, model);
          keys.add(key);
        }
      }
    }
    return keys;
  }

  private async moveBatch(reference: Reference, fates: CollisionResolver, keys: Key[]): Promise<void> {
    const { db } = this.writer;
    const { model } = reference;
    const order = orderWithin(reference);
    for (let waiting = keys; waiting.length > 0;) {
      const moves = (await this.rowsOf(model, waiting))
        .filter((row) => !this.leaving.get(model)?.has(keyOf(model.key, row)))
        .map((before) => ({ before, values: this.forwarding.valuesFor(model, before), at: {} }))
        .filter(({ values }) => Object.keys(values).length > 0);
      const [bent] = moves.flatMap(({ before, values }) => this.forwarding.bentReference(model, before, values) ?? []);
      if (bent)
        throw blocked(`They cannot move without their ${lowered(bent.title)}, which belongs where they are now.`);
      const { now, later } = await arrivalsOf(db.unscoped, model, moves, order?.field);
      await checkSightOfHolders(db, model, now);
      const decided = now.map((arrival) => fates.of(arrival));
      if (order)
        await placeLast(
          db.unscoped,
          model,
          order,
          decided.flatMap(({ move }) => move ?? []),
        );
      await this.carryOut(model, decided);
      waiting = later.map(({ before }) => keyOf(model.key, before));
    }
  }

  /** What makes room comes first. */
  private async carryOut(model: Model, fates: Fate[]): Promise<void> {
    const { writer } = this;
    const [dropped, absorbed] = [
      fates.flatMap((fate) => (fate.dropped ? [fate.dropped] : [])),
      fates.flatMap((fate) => fate.absorbed ?? []),
    ];
    const moves = groupBy(
      fates.flatMap(({ move }) => move ?? []),
      (move) => touches(move, model.key),
    );
    const renewed = (moves.get(true) ?? []).map((move) => ({ from: move.before, to: rowAfter(move) }));
    if (dropped.length + absorbed.length > 0) admitDropping(writer.db, model);
    await admitUpdating(writer.db, model, moves.get(false) ?? []);
    await refuseMasks(writer.db, model, [
      ...renewed.map(({ from }): [Model, Row] => [model, from]),
      ...fates.flatMap(({ changed, absorbed: twin }): [{ fields: Field[] }, Row][] =>
        changed && twin ? [[{ fields: fieldsIn(model, changed.values) }, twin.from]] : [],
      ),
    ]);
    await writer.erase(model, dropped);
    await this.retire(model, [...absorbed, ...renewed]);
    await writer.write(
      model,
      fates.flatMap(({ changed }) => changed ?? []),
    );
    await writer.write(model, [...(moves.get(false) ?? []), ...renewed.map(({ to }) => ({ values: to, at: {} }))]);
  }

  private async retire(model: Model, successions: { from: Row; to: Row }[]): Promise<void> {
    const { writer } = this;
    const rows = successions.map(({ from }) => from);
    const references = await referencesInUse(writer.db, model, rows);
    if (references.length === 0) return writer.erase(model, rows);
    const keys = this.leaving.get(model) ?? new TextSet();
    this.leaving.set(model, keys);
    for (const { from, to } of successions) {
      const spare = await spareValues(writer.db, model, fieldsInTheWay(model, from, to));
      this.forward(references, await rewrite(writer, model, from, spare), to);
      keys.add(keyOf(model.key, from));
    }
  }

  /** Whole, and in the order of the keys. */
  private async rowsOf(model: Model, keys: Key[]): Promise<Row[]> {
    const found = await findByKey(
      this.writer.db.unscoped,
      model,
      model.key,
      keys.map((key) => rowOfKey(model.key, key)),
    );
    return keys.map((key) => found.get(key)).filter((row) => row !== undefined);
  }
}

/** A question would tell their values. */
async function checkSightOfHolders(db: Session, model: Model, arrivals: Arrival[]): Promise<void> {
  const holders = db.viewer.isConfined(model) ? arrivals.flatMap(({ holder }) => (holder ? [holder.row] : [])) : [];
  const seen = await findByKey(db.withDeleted(), model, model.key, holders, []);
  if (holders.some((row) => !seen.has(keyOf(model.key, row)))) throw beyondReach(db, model);
}

function dependsOn(model: Model, other: Model, seen = new Set<Model>()): boolean {
  seen.add(model);
  return model.references.some(
    ({ target }) => target === other || (!seen.has(target) && dependsOn(target, other, seen)),
  );
}
