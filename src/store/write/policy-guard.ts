import { and } from '../../database/dialects/sql.js';
import { keyOf, type Row } from '../../model/fields/keys.js';
import type { Action } from '../../model/policies/resolved-policy.js';
import type { Field, Model } from '../../model/schema/description.js';
import { isSubset } from '../../model/schema/joins.js';
import { ownColumnsOf } from '../../model/schema/relations.js';
import { lowerFirst } from '../../model/schema/words.js';
import { groupBy, lazyChunksOf, mapSeries } from '../../util/collections.js';
import { TextSet } from '../../util/packed-collections.js';
import { isSameValue } from '../history/row-json.js';
import { readLabelIfVisible } from '../read/names.js';
import { permittedKeys } from '../read/records.js';
import { findByKey } from '../rows.js';
import type { Session } from '../session.js';
import { conditionToSql } from '../sql/conditions.js';
import { refersTo } from '../sql/links.js';
import { hasHiddenValues, countRows } from '../sql/select.js';
import { type AuthorizedRecord, AuthorizedRecords } from './authorized-records.js';
import { type FormLocation, type Problem, Refusal, refuseIfAny } from './edit.js';
import { changesAnyOf, isUpdate, locationOf, type RowWrite, setsAnyOf, type RowUpdate } from './row-write.js';
import type { WriteOptions } from './write-options.js';

/**
 * Checks one transaction's writes against the policies of the person who makes them, and throws a `Refusal` if they are
 * not allowed. A record is checked before its first write, and again at the end to see that it is still visible.
 */
export class PolicyGuard {
  private readonly authorized = new Map<Model, AuthorizedRecords>();
  private readonly deletable = new TextSet();

  constructor(private readonly db: Session) {}

  /** Returns the writes to make: updates with unmasked `before` rows, and inserts with the values that policies set. */
  async authorizeWrites(model: Model, writes: RowWrite[], options: WriteOptions): Promise<RowWrite[]> {
    const updatedRows = writes.filter(isUpdate).map(({ before }) => before);
    const fullRowOf = await this.readFullRows(model, updatedRows);
    const prepared = writes.map((write) => {
      if (write.before) return { ...write, before: fullRowOf(write.before) };
      return options.reinsertsRows ? write : this.withPolicyValues(model, write);
    });
    // Setting or clearing the soft-delete field takes the right to delete, not the right to edit.
    const isDeletion = (write: RowUpdate): boolean => !!model.softDelete && setsAnyOf(write, [model.softDelete]);
    const updates = groupBy(prepared.filter(isUpdate), isDeletion);
    const edits = updates.get(false) ?? [];
    const locate = ({ before, at }: RowUpdate): LocatedRecord => ({ record: before, at });
    await this.authorizeChanges(model, edits.map(locate));
    await this.requirePermission(model, (updates.get(true) ?? []).map(locate), 'delete');
    if (options.checksLockedFields) refuseIfAny(edits.flatMap((write) => this.findLockedChanges(model, write)));
    for (const write of edits) await this.checkDetachedRows(model, write);
    return prepared;
  }

  /** Checks a delete ahead of time, for work that first removes the links which give the person these records. */
  async preauthorizeDelete(model: Model, records: Row[]): Promise<void> {
    const located = records.map((record) => ({ record, at: {} }));
    await this.requirePermission(model, located, 'delete');
    for (const record of records) this.deletable.add(`${model.name} ${keyOf(model.key, record)}`);
  }

  /** Returns the rows with their hidden values included. */
  async authorizeDelete(model: Model, rows: Row[], at: FormLocation): Promise<Row[]> {
    const unchecked = rows.filter((row) => !this.deletable.has(`${model.name} ${keyOf(model.key, row)}`));
    const located = unchecked.map((record) => ({ record, at }));
    await this.requirePermission(model, located, 'delete');
    return rows.map(await this.readFullRows(model, rows));
  }

  /** Refuses unless `action` is allowed on the records, which may then be changed for the rest of the transaction. */
  async authorizeChanges(
    model: Model,
    located: LocatedRecord[],
    keyFields = model.key,
    action: Action = 'edit',
  ): Promise<void> {
    const authorized = this.authorizedIn(model);
    if (!authorized || located.length === 0) return;
    const records = located.map(({ record }) => record);
    const hasPrimaryKey = isSubset(model.key, keyFields);
    const found = hasPrimaryKey ? undefined : await findByKey(this.db.unscoped, model, keyFields, records, []);
    const unchecked = located
      .map(({ record, at }) => ({ record: found?.get(keyOf(keyFields, record)) ?? record, at }))
      .filter(({ record }) => !authorized.has(record));
    await this.requirePermission(model, unchecked, action);
    for (const { record, at } of unchecked) authorized.add({ record, at, isNew: false });
  }

  /** New records are checked only at the end, since links written later may be what puts them in the person's scope. */
  noteCreated(model: Model, added: LocatedRecord[]): void {
    const authorized = this.authorizedIn(model);
    for (const { record, at } of added) authorized?.add({ record, at, isNew: true });
  }

  wasCreated(model: Model, record: Row): boolean {
    return this.authorized.get(model)?.isNew(record) ?? false;
  }

  /** Call after the last write. Changed records must still be visible, and new ones must meet the `create` policy. */
  async checkFinalState(): Promise<void> {
    for (const [model, authorized] of this.authorized)
      for (const chunk of lazyChunksOf(authorized, RECORDS_PER_CHECK))
        for (const [isNew, records] of groupBy(chunk, (record) => record.isNew))
          await this.checkInScope(model, records, isNew);
  }

  private async checkInScope(model: Model, records: AuthorizedRecord[], isNew: boolean): Promise<void> {
    const rows = records.map(({ record }) => record);
    const permitted = await permittedKeys(this.db, model, rows, isNew ? 'create' : 'read');
    const outside = records.filter(({ record }) => !permitted.has(keyOf(model.key, record)));
    // A record that the transaction went on to delete is not a problem.
    const outsideRows = outside.map(({ record }) => record);
    const existing = await findByKey(this.db.unscoped, model, model.key, outsideRows, []);
    const noun = nounFor(model);
    const message = isNew ? `You may not add such a ${noun}.` : `That would put this ${noun} out of your reach.`;
    const refused = outside.filter(({ record }) => existing.has(keyOf(model.key, record)));
    refuseIfAny(refused.map(({ at }) => ({ at, message })));
  }

  /** Returns nothing for a model without a policy on rows, whose records need no tracking. */
  private authorizedIn(model: Model): AuthorizedRecords | undefined {
    if (!this.authorized.has(model) && this.db.viewer.policy.rows.has(model))
      this.authorized.set(model, new AuthorizedRecords(model));
    return this.authorized.get(model);
  }

  private async requirePermission(model: Model, located: LocatedRecord[], action: Action): Promise<void> {
    if (!this.db.viewer.policy.rows.has(model)) return;
    const records = located.map(({ record }) => record);
    const permitted = await permittedKeys(this.db, model, records, action);
    const refused = located.filter(({ record }) => !permitted.has(keyOf(model.key, record))).slice(0, MAX_EXPLAINED);
    const verb = action !== 'delete' ? 'change' : model.join ? 'remove' : 'delete';
    const problems = await mapSeries(refused, async ({ record, at }) => {
      const label = await readLabelIfVisible(this.db, model, record);
      const subject = label ? `the ${nounFor(model)} “${label}”` : `this ${nounFor(model)}`;
      return { at, message: `You may not ${verb} ${subject}.` };
    });
    refuseIfAny(problems);
  }

  /** Returns a lookup from a row as the person read it to the row with its hidden values, for the history and rules. */
  private async readFullRows(model: Model, rows: Row[]): Promise<(row: Row) => Row> {
    if (!hasHiddenValues(this.db, model)) return (row) => row;
    const found = await findByKey(this.db.unscoped, model, model.key, rows);
    return (row) => found.get(keyOf(model.key, row)) ?? row;
  }

  private withPolicyValues(model: Model, write: RowWrite): RowWrite {
    const fill = this.db.viewer.fillValuesOf(model);
    if (Object.keys(fill).length === 0) return write;
    // Refuse if the policy's values would overwrite a column of a chosen foreign key, and so redirect it.
    const isOverwritten = (field: Field): boolean =>
      field.name in fill && setsAnyOf(write, [field]) && keyOf([field], fill) !== keyOf([field], write.values);
    const conflicting = model.references.find(({ fields }) => fields.some(isOverwritten));
    if (!conflicting) return { ...write, values: { ...write.values, ...fill } };
    const message = `You may not add such a ${nounFor(model)}.`;
    throw new Refusal([{ at: locationOf(model, write, conflicting.fields), message }]);
  }

  /** No form binds a locked field, but an editable foreign key may share a column with one. */
  private findLockedChanges(model: Model, write: RowUpdate): Problem[] {
    const { viewer } = this.db;
    const lockedForeignKeys = model.references.filter((reference) => viewer.isLocked(reference)).flatMap(ownColumnsOf);
    const locked = [...model.fields.filter((field) => viewer.isLocked(field)), ...lockedForeignKeys];
    const written = locked.filter((field) => setsAnyOf(write, [field]));
    const isChanged = written.some((field) => !isSameValue(field, write.before, write.values));
    return isChanged ? [{ at: write.at, message: 'That would change a value that you may not change.' }] : [];
  }

  /** Changing a referenced value can detach the rows that point at it. The person must be allowed to edit them all. */
  private async checkDetachedRows(model: Model, write: RowUpdate): Promise<void> {
    const { db } = this;
    for (const reference of model.dependents) {
      const { model: other, targetFields } = reference;
      if (reference.onUpdate !== 'detach' || !changesAnyOf(write, targetFields)) continue;
      const pointing = refersTo(reference, write.before);
      const allowed = conditionToSql(db, db.viewer.extraConditionFor(other, 'edit'));
      const allowedCount = await countRows(db.withDeleted(), other, and([pointing, allowed]));
      if (allowedCount === (await countRows(db.unscoped, other, pointing))) continue;
      const message = 'This cannot be changed while records point at it that you cannot see or may not change.';
      throw new Refusal([{ at: locationOf(model, write, targetFields), message }]);
    }
  }
}

/** A record, and where on the form a message about it belongs. */
export type LocatedRecord = Omit<AuthorizedRecord, 'isNew'>;

const MAX_EXPLAINED = 20;
const RECORDS_PER_CHECK = 5000;

function nounFor({ join, title }: Model): string {
  return join ? 'link' : lowerFirst(title);
}
