// Moves the rows that point at a merge's duplicates to the survivor, a batch at a time. A moving row may itself be
// replaced, because its key changes or because it is combined with a colliding row. Whatever points at the replaced row
// then moves by the same steps, and the replaced row is deleted last.

import { keyOf, optionalKeyOf, parseValidKey, type Key, type Row } from '../../model/fields/keys.js';
import type { Field, Model, Reference } from '../../model/schema/description.js';
import { lowerFirst } from '../../model/schema/words.js';
import { readRunnerFor, readInBatches } from '../../store/read/batches.js';
import { findByKey } from '../../store/rows.js';
import { whereKeyIn } from '../../store/sql/fragments.js';
import { keySortTerms } from '../../store/sql/order.js';
import { countUpTo } from '../../store/sql/select.js';
import { blockedRefusal, withRefusalTitle } from '../../store/write/edit.js';
import { rowAfter, setsAnyOf } from '../../store/write/row-write.js';
import { fieldsToVacate } from '../../store/write/unique-swaps.js';
import { writableFieldsIn } from '../../store/write/statements.js';
import type { Writer } from '../../store/write/writer.js';
import { getOrCreate, lazyChunksOf } from '../../util/collections.js';
import { TextSet } from '../../util/packed-collections.js';
import { CollisionResolver, type Resolution } from './collision-resolver.js';
import { findCollisions } from './collisions.js';
import {
  assertCanDelete,
  assertCanMove,
  assertCollisionsAreVisible,
  assertNotMasked,
  assertPolicyAllowsMove,
  assertRepeatedKeyIsHarmless,
  assertTableIsWritable,
  assertUpdatesCascade,
} from './move-checks.js';
import { assignLastPositions, findOrdering } from './positions.js';
import { Redirects } from './redirects.js';
import { findReferencesInUse, titleOfReferringRows } from './references.js';
import type { MergeReport } from './report.js';
import type { MergeRequest } from './request.js';
import { setPlaceholders } from './values.js';

const VALUES_PER_QUERY = 200;
const ROWS_PER_BATCH = 1000;

/** The keys of the rows that have yet to move through one foreign key. */
interface MoveTask {
  reference: Reference;
  keys: TextSet;
}

export class RowMover {
  readonly redirects = new Redirects();
  /** The keys of the replaced rows that cannot be deleted until the rows that point at them have moved. */
  private readonly awaitingDeletion = new Map<Model, TextSet>();
  private readonly tasks: MoveTask[] = [];

  constructor(
    private readonly writer: Writer,
    private readonly request: MergeRequest,
    private readonly report: MergeReport,
  ) {}

  /** Notes that the rows which point at `from` are to point at `to`. Nothing is written until `moveAll`. */
  redirect(references: Reference[], from: Row, to: Row): void {
    for (const reference of references) {
      assertTableIsWritable(reference);
      this.redirects.add(reference, from, to);
    }
  }

  async moveAll(): Promise<void> {
    const { db, journal } = this.writer;
    for (let task = await this.nextTask(); task; task = await this.nextTask()) {
      const { reference, keys } = task;
      const resolver = new CollisionResolver(reference, this.request, this.report, db.viewer);
      const title = titleOfReferringRows(db.viewer, reference);
      const progress = db.job.startStage(keys.size, 'rows');
      for (const batch of lazyChunksOf(keys, ROWS_PER_BATCH)) {
        await withRefusalTitle(title, () => this.moveBatch(reference, resolver, batch));
        await journal.endPartIfFull();
        progress.done += batch.length;
      }
    }
    // Delete in reverse order, since a row that was replaced later may point at a row that was replaced earlier.
    for (const [model, keys] of [...this.awaitingDeletion].reverse()) {
      for (let end = keys.size; end > 0; end -= ROWS_PER_BATCH) {
        const batch = Array.from({ length: Math.min(end, ROWS_PER_BATCH) }, (_, index) => keys.at(end - 1 - index));
        await this.writer.hardDeleteAlone(model, await this.readRows(model, batch));
        await journal.endPartIfFull();
      }
    }
  }

  /** Parents move first. A row may point at two rows that both move, as an invoice line does within its company. */
  private async nextTask(): Promise<MoveTask | undefined> {
    const { tasks } = this;
    for (const [reference, values] of this.redirects.takeNew())
      tasks.push({ reference, keys: await this.findKeysToMove(reference, values) });
    const isReady = ({ reference: { model } }: MoveTask): boolean =>
      !tasks.some(({ reference: other }) => other.model !== model && dependsOn(model, other.model));
    // If models point at each other then no task is ready, and the first is taken.
    return tasks.splice(Math.max(tasks.findIndex(isReady), 0), 1)[0];
  }

  /** Finds the rows whose foreign key has any of these values, and checks that the person may move them. */
  private async findKeysToMove(reference: Reference, foreignKeyValues: Iterable<Row>): Promise<TextSet> {
    const { db } = this.writer;
    const { model, fields } = reference;
    const position = findOrdering(reference)?.field;
    const byPosition = position ? [...fields, position].map((field) => ({ field, asStored: true })) : [];
    const order = [...byPosition, ...keySortTerms(model)];
    const keys = new TextSet();
    for (const chunk of lazyChunksOf(foreignKeyValues, VALUES_PER_QUERY)) {
      const where = whereKeyIn(fields, chunk);
      if ((await countUpTo(db.unscoped, model, where, 1)) === 0) continue;
      await assertCanMove(db, this.request, reference, where);
      for await (const rows of readInBatches(readRunnerFor(db.unscoped), model, [], () => where, order)) {
        if (db.viewer.policy.rows.has(model)) await assertPolicyAllowsMove(this.writer, reference, rows);
        for (const key of rows.flatMap((row) => optionalKeyOf(model.key, row) ?? [])) {
          if (keys.has(key)) assertRepeatedKeyIsHarmless(db, model);
          keys.add(key);
        }
      }
    }
    return keys;
  }

  /** Takes several rounds if rows of the batch collide with each other. */
  private async moveBatch(reference: Reference, resolver: CollisionResolver, keys: Key[]): Promise<void> {
    const [{ db }, { redirects }] = [this.writer, this];
    const { model } = reference;
    const ordering = findOrdering(reference);
    for (let remaining = keys; remaining.length > 0;) {
      const moves = (await this.readRows(model, remaining))
        .filter((row) => !this.awaitingDeletion.get(model)?.has(keyOf(model.key, row)))
        .map((before) => ({ before, values: redirects.valuesFor(model, before), at: {} }))
        .filter(({ values }) => Object.keys(values).length > 0);
      const [broken] = moves.flatMap(
        ({ before, values }) => redirects.findChangedByAccident(model, before, values) ?? [],
      );
      if (broken)
        throw blockedRefusal(
          `They cannot move without their ${lowerFirst(broken.title)}, which belongs where they are now.`,
        );
      const { now, later } = await findCollisions(db.unscoped, model, moves, ordering?.field);
      await assertCollisionsAreVisible(db, model, now);
      const resolutions = now.map((planned) => resolver.resolve(planned));
      const accepted = resolutions.flatMap(({ move }) => move ?? []);
      if (ordering) await assignLastPositions(db.unscoped, ordering, accepted);
      await this.write(model, resolutions);
      remaining = later.map(({ before }) => keyOf(model.key, before));
    }
  }

  /** Deletions and updates come first, because they free the unique values that the moves need. */
  private async write(model: Model, resolutions: Resolution[]): Promise<void> {
    const { writer } = this;
    const deletions = resolutions.flatMap(({ deleted }) => (deleted ? [deleted] : []));
    const replacements = resolutions.flatMap(({ replaced }) => replaced ?? []);
    const updates = resolutions.flatMap(({ update }) => update ?? []);
    const moves = resolutions.flatMap(({ move }) => move ?? []);
    const inPlace = moves.filter((move) => !setsAnyOf(move, model.key));
    const changingKey = moves.filter((move) => setsAnyOf(move, model.key));
    const rekeyed = changingKey.map((move) => ({ from: move.before, to: rowAfter(move) }));
    if (deletions.length + replacements.length > 0) assertCanDelete(writer.db, model);
    await assertUpdatesCascade(writer.db, model, inPlace);
    await assertNotMasked(writer.db, model, [
      ...rekeyed.map(({ from }): [Model, Row] => [model, from]),
      ...resolutions.flatMap(({ update, replaced }): [{ fields: Field[] }, Row][] =>
        update && replaced ? [[{ fields: writableFieldsIn(model, update.values) }, replaced.from]] : [],
      ),
    ]);
    await writer.hardDeleteAlone(model, deletions);
    await this.removeReplaced(model, [...replacements, ...rekeyed]);
    await writer.write(model, updates);
    await writer.write(model, [...inPlace, ...rekeyed.map(({ to }) => ({ values: to, at: {} }))]);
  }

  /** Replaced rows that other rows still point at only give up their unique values here, and are deleted later. */
  private async removeReplaced(model: Model, replacements: { from: Row; to: Row }[]): Promise<void> {
    const { writer } = this;
    const rows = replacements.map(({ from }) => from);
    const references = await findReferencesInUse(writer.db, model, rows);
    if (references.length === 0) return writer.hardDeleteAlone(model, rows);
    const keys = getOrCreate(this.awaitingDeletion, model, () => new TextSet());
    for (const { from, to } of replacements) {
      this.redirect(references, await setPlaceholders(writer, model, from, fieldsToVacate(model, from, to)), to);
      keys.add(keyOf(model.key, from));
    }
  }

  /** Reads unscoped, and returns the rows in the order of the keys. */
  private async readRows(model: Model, keys: Key[]): Promise<Row[]> {
    const wanted = keys.map((key) => parseValidKey(model.key, key));
    const found = await findByKey(this.writer.db.unscoped, model, model.key, wanted);
    return keys.map((key) => found.get(key)).filter((row) => row !== undefined);
  }
}

/** Whether a chain of foreign keys leads from `model` to `other`. */
function dependsOn(model: Model, other: Model, seen = new Set<Model>()): boolean {
  seen.add(model);
  const targets = model.references.map(({ target }) => target);
  return targets.some((target) => target === other || (!seen.has(target) && dependsOn(target, other, seen)));
}
