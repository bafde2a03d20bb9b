import { and } from '../../database/dialects/sql.js';
import { keyOf, type Row } from '../../model/fields/keys.js';
import type { Action } from '../../model/policies/resolved-policy.js';
import type { Model } from '../../model/schema/description.js';
import { isSubset } from '../../model/schema/joins.js';
import { ownColumnsOf } from '../../model/schema/relations.js';
import { lowered } from '../../model/schema/words.js';
import { groupBy, inChunks, mapInTurn } from '../../util/collections.js';
import { TextSet } from '../../util/packed-collections.js';
import { isSame } from '../history/values.js';
import { labelIfSeen } from '../read/names.js';
import { permittedKeys } from '../read/records.js';
import { findByKey } from '../rows.js';
import type { Session } from '../session.js';
import { satisfies } from '../sql/conditions.js';
import { refersTo } from '../sql/links.js';
import { isMasked } from '../sql/masks.js';
import { count } from '../sql/select.js';
import { type Claim, Claims } from './claims.js';
import { type Place, type Problem, Refusal, refuseIfAny } from './edit.js';
import { isUpdate, placeOf, rowAfter, type RowWrite, touches, type Update } from './row-write.js';
import type { WriteOptions } from './write-options.js';

/** Holds one transaction's writes to the policies of the person who makes them. */
export class Guard {
  private readonly claims = new Map<Model, Claims>();
  private readonly deletable = new TextSet();

  constructor(private readonly db: Session) {}

  /** Gives the writes as they are to be made: updates with their whole rows, and inserts filled in. */
  async admit(model: Model, writes: RowWrite[], options: WriteOptions): Promise<RowWrite[]> {
    const whole = await this.wholeRows(
      model,
      writes.flatMap(({ before }) => (before ? [before] : [])),
    );
    const admitted = writes.map((write) =>
      write.before
        ? { ...write, before: whole(write.before) }
        : options.reinsertsRows
          ? write
          : this.filled(model, write),
    );
    const updates = groupBy(
      admitted.filter(isUpdate),
      (write) => !!model.softDelete && touches(write, [model.softDelete]),
    );
    const placed = (some: Update[] = []): Placed[] => some.map(({ before, at }) => ({ record: before, at }));
    await this.claim(model, placed(updates.get(false)));
    await this.demand(model, placed(updates.get(true)), 'delete');
    if (options.checksLockedFields)
      refuseIfAny((updates.get(false) ?? []).flatMap((write) => this.lockedValues(model, write)));
    for (const write of updates.get(false) ?? []) await this.protectDetached(model, write);
    return admitted;
  }

  /** For a write that first takes away the links through which these records are the person's. */
  async claimForDelete(model: Model, records: Row[]): Promise<void> {
    await this.demand(
      model,
      records.map((record) => ({ record, at: {} })),
      'delete',
    );
    for (const record of records) this.deletable.add(`${model.name} ${keyOf(model.key, record)}`);
  }

  /** Gives the whole rows. */
  async admitDelete(model: Model, rows: Row[], at: Place): Promise<Row[]> {
    await this.demand(
      model,
      rows
        .filter((row) => !this.deletable.has(`${model.name} ${keyOf(model.key, row)}`))
        .map((record) => ({ record, at })),
      'delete',
    );
    return rows.map(await this.wholeRows(model, rows));
  }

  /**
   * Refuses unless the records may be changed, or with `action` unless that is allowed. `by` is what they are
   * known by.
   */
  async claim(model: Model, given: Placed[], by = model.key, action: Action = 'edit'): Promise<void> {
    const claims = this.claimsOn(model);
    if (!claims || given.length === 0) return;
    const keyed = isSubset(model.key, by)
      ? undefined
      : await findByKey(
          this.db.unscoped,
          model,
          by,
          given.map(({ record }) => record),
          [],
        );
    const unclaimed = given
      .map(({ record, at }) => ({ record: keyed?.get(keyOf(by, record)) ?? record, at }))
      .filter(({ record }) => !claims.has(record));
    await this.demand(model, unclaimed, action);
    for (const { record, at } of unclaimed) claims.add({ record, at, isNew: false });
  }

  /** A new record may come into the person's scope only through the links that are written after it. */
  claimNew(model: Model, added: Placed[]): void {
    const claims = this.claimsOn(model);
    for (const { record, at } of added) claims?.add({ record, at, isNew: true });
  }

  hasClaimedNew(model: Model, record: Row): boolean {
    return this.claims.get(model)?.isNew(record) ?? false;
  }

  /** To be called last: what was changed must still exist for the person. */
  async finish(): Promise<void> {
    for (const [model, claims] of this.claims) {
      for (const chunk of inChunks(claims, CLAIMS_PER_CHECK))
        for (const [isNew, some] of groupBy(chunk, (claim) => claim.isNew)) await this.checkReach(model, some, isNew);
    }
  }

  private async checkReach(model: Model, some: Claim[], isNew: boolean): Promise<void> {
    const permitted = await permittedKeys(
      this.db,
      model,
      some.map(({ record }) => record),
      isNew ? 'create' : 'read',
    );
    const outside = some.filter(({ record }) => !permitted.has(keyOf(model.key, record)));
    const remaining = await findByKey(
      this.db.unscoped,
      model,
      model.key,
      outside.map(({ record }) => record),
      [],
    );
    const message = isNew
      ? `You may not add such a ${nounFor(model)}.`
      : `That would put this ${nounFor(model)} out of your reach.`;
    refuseIfAny(
      outside.filter(({ record }) => remaining.has(keyOf(model.key, record))).map(({ at }) => ({ at, message })),
    );
  }

  /** Nothing needs keeping for a model whose policy says nothing of rows. */
  private claimsOn(model: Model): Claims | undefined {
    if (!this.claims.has(model) && this.db.viewer.policy.rows.has(model)) this.claims.set(model, new Claims(model));
    return this.claims.get(model);
  }

  private async demand(model: Model, given: Placed[], action: Action): Promise<void> {
    if (!this.db.viewer.policy.rows.has(model)) return;
    const permitted = await permittedKeys(
      this.db,
      model,
      given.map(({ record }) => record),
      action,
    );
    const refused = given.filter(({ record }) => !permitted.has(keyOf(model.key, record))).slice(0, MAX_EXPLAINED);
    const verb = action !== 'delete' ? 'change' : model.join ? 'remove' : 'delete';
    const problems = await mapInTurn(refused, async ({ record, at }) => {
      const label = await labelIfSeen(this.db, model, record);
      return {
        at,
        message: `You may not ${verb} ${label ? `the ${nounFor(model)} “${label}”` : `this ${nounFor(model)}`}.`,
      };
    });
    refuseIfAny(problems);
  }

  /** The history and the rules need what the person's own reading of a row lacks. */
  private async wholeRows(model: Model, rows: Row[]): Promise<(row: Row) => Row> {
    const found = isMasked(this.db, model) ? await findByKey(this.db.unscoped, model, model.key, rows) : undefined;
    return (row) => found?.get(keyOf(model.key, row)) ?? row;
  }

  private filled(model: Model, write: RowWrite): RowWrite {
    const fill = this.db.viewer.fillOf(model);
    if (Object.keys(fill).length === 0) return write;
    // A foreign key may share a column with what is filled in, and must not be bent to another record by it.
    const bent = model.references.find(({ fields }) =>
      fields.some(
        (field) =>
          field.name in fill && touches(write, [field]) && keyOf([field], fill) !== keyOf([field], write.values),
      ),
    );
    if (bent)
      refuseIfAny([{ at: placeOf(model, write, bent.fields), message: `You may not add such a ${nounFor(model)}.` }]);
    return { ...write, values: { ...write.values, ...fill } };
  }

  /** No form binds them, but a foreign key may share a column with one. */
  private lockedValues(model: Model, write: Update): Problem[] {
    const { viewer } = this.db;
    const locked = [
      ...model.fields.filter((field) => viewer.isLocked(field)),
      ...model.references.filter((reference) => viewer.isLocked(reference)).flatMap(ownColumnsOf),
    ];
    const isChanged = locked.some((field) => touches(write, [field]) && !isSame(field, write.before, write.values));
    return isChanged ? [{ at: write.at, message: 'That would change a value that you may not change.' }] : [];
  }

  /** Rows may let go of a record when the value that they point with changes, as they do when it is deleted. */
  private async protectDetached(model: Model, write: Update): Promise<void> {
    const { db } = this;
    for (const reference of model.dependents.filter(
      ({ onUpdate, targetFields }) => onUpdate === 'detach' && touches(write, targetFields),
    )) {
      const { model: other, targetFields } = reference;
      const [pointing, allowed] = [
        refersTo(reference, write.before),
        satisfies(db, db.viewer.narrowingFor(other, 'edit')),
      ];
      if (keyOf(targetFields, write.before) === keyOf(targetFields, rowAfter(write))) continue;
      if (
        (await count(db.withDeleted(), other, and([pointing, allowed]))) === (await count(db.unscoped, other, pointing))
      )
        continue;
      const message = 'This cannot be changed while records point at it that you cannot see or may not change.';
      throw new Refusal([{ at: placeOf(model, write, targetFields), message }]);
    }
  }
}

/** A record, and the place on the form that is about it. */
export type Placed = Omit<Claim, 'isNew'>;

const MAX_EXPLAINED = 20;
const CLAIMS_PER_CHECK = 5000;

function nounFor({ join, title }: Model): string {
  return join ? 'link' : lowered(title);
}
