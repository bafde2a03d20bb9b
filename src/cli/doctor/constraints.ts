// The `doctor` command's checks for missing unique constraints, indexes and cascading foreign keys.

import type { Query } from '../../database/dialects/codec.js';
import { quoteName, TRUE } from '../../database/dialects/sql.js';
import type { Field, Join, Model, Reference } from '../../model/schema/description.js';
import { isEnforcedUnique, isSubset } from '../../model/schema/joins.js';
import { joinAnd } from '../../model/schema/words.js';
import { endFieldsOf } from '../../store/read/integrity-checks.js';
import type { Session } from '../../store/session.js';
import { columnNames } from '../../store/sql/fragments.js';
import { sortTermsFor } from '../../store/sql/order.js';
import { countUpTo } from '../../store/sql/select.js';
import type { Finding } from './finding.js';

/**
 * Whether a join's pair of foreign keys should be unique in the database but is not. A schema can allow repeats on
 * purpose, with a wider unique key or with `@joinery.join` on a model that has a payload.
 */
export function lacksUniquePair(join: Join): boolean {
  const [pair, { uniques, fields }] = [endFieldsOf(join), join.model];
  const hasPayload = fields.some((field) => !pair.includes(field) && !field.generatedBy);
  if (isEnforcedUnique(join.model, pair)) return false;
  if (uniques.some((unique) => isSubset(unique, pair))) return true;
  return !uniques.some((unique) => isSubset(pair, unique)) && !(join.declared && hasPayload);
}

/** `canAdd` is false while there are duplicate rows that only a person can resolve. No SQL is offered then. */
export function reportMissingUnique(db: Session, join: Join, canAdd: boolean): Finding[] {
  const [pair, { model }] = [endFieldsOf(join), join];
  const isDeclared = model.uniques.some((unique) => isSubset(unique, pair));
  const alternative = join.needsRowList
    ? ` If they may repeat, say so with /// @joinery.join(${join.parties.map(({ name }) => name).join(', ')}).`
    : '';
  const problem = `No unique pair: nothing keeps ${columnList(pair)} from being stored twice.`;
  const fix = isDeclared
    ? 'The schema has the constraint, so give it to the database.'
    : `Add @@unique([${fieldList(pair)}]) to the model, and migrate.${alternative}`;
  return [{ model, problem, fix, sql: canAdd ? createIndexSql(db, model, pair, true) : undefined }];
}

/** The join's first end needs no index of its own if a unique index on the pair is about to be added. */
export function findMissingIndexes(db: Session, { model, parties }: Join, willHaveUniquePair: boolean): Finding[] {
  return findUnindexed(db, model, parties.slice(willHaveUniquePair ? 1 : 0), 'Missing index on', 'links');
}

function isIndexed({ actual }: Model, fields: Field[]): boolean {
  return !!actual?.indexes.some(({ columns }) => {
    const leading = columns.slice(0, fields.length).map((name) => name.toLowerCase());
    return fields.every(({ column }) => leading.includes(column.toLowerCase()));
  });
}

/** Reports each of a model's foreign keys that has no index. `lead` starts the message, and `noun` names the rows. */
function findUnindexed(db: Session, model: Model, references: Reference[], lead: string, noun: string): Finding[] {
  return references
    .filter(({ fields }) => !isIndexed(model, fields))
    .map(({ fields, target }) => {
      const problem = `${lead} ${columnList(fields)}: finding the ${noun} of one ${target.name} reads the whole table.`;
      const isDeclared = model.indexes.some((index) => isSubset(fields, index.slice(0, fields.length)));
      const fix = isDeclared
        ? 'The schema has the index, so give it to the database.'
        : `Add @@index([${fieldList(fields)}]) to the model, and migrate.`;
      return { model, problem, fix, sql: createIndexSql(db, model, fields, false) };
    });
}

export function findMissingCascades(db: Session, model: Model): Finding[] {
  const declared = model.references.filter(({ onDelete }) => onDelete === 'cascade');
  return declared.flatMap((reference): Finding[] => {
    const existing = reference.actual;
    if (reference.byDatabase.onDelete) return [];
    const problem = `Missing cascade on ${columnList(reference.fields)}: the schema deletes these rows with their ${reference.target.name}, but the database ${existing ? 'does not' : 'has no such foreign key'}.`;
    const reason = db.dialect.syntax.cannotAlterKeysReason;
    if (reason) return [{ model, problem, fix: reason }];
    const types = [reference.fields, reference.targetFields].map((fields) =>
      joinAnd(fields.map(({ actual }) => actual?.type ?? '')),
    );
    const caveat =
      existing || types[0] === types[1]
        ? ''
        : ` Its two ends are ${types.join(' against ')}, so it may want one of them changed first.`;
    const fix = `Give the database the foreign key that the schema declares.${caveat}`;
    return [{ model, problem, fix, sql: cascadeKeySql(db, reference, existing?.name) }];
  });
}

function cascadeKeySql(db: Session, reference: Reference, existingName: string | undefined): string {
  const { model, fields, target, targetFields } = reference;
  const name = existingName ?? constraintName(model, fields, 'fkey');
  const key = `FOREIGN KEY (${columnNames(fields).sql}) REFERENCES ${db.table(target).sql} (${columnNames(targetFields).sql})`;
  const add = (constraint: string): string =>
    `ADD CONSTRAINT ${quoteName(constraint)} ${key} ON DELETE CASCADE ON UPDATE CASCADE`;
  const drop = (constraint: string): string => `DROP CONSTRAINT ${quoteName(constraint)}`;
  // Without transactional DDL, the drop would remain if the add failed. A temporary key protects the rows meanwhile.
  const replacing = db.dialect.migrations.supportsTransactionalDdl
    ? [`${drop(name)}, ${add(name)}`]
    : [add('joinery_stand_in'), drop(name), add(name), drop('joinery_stand_in')];
  const changes = existingName ? replacing : [add(name)];
  return changes.map((change) => `ALTER TABLE ${db.table(model).sql} ${change};`).join(' ');
}

function createIndexSql(db: Session, model: Model, fields: Field[], unique: boolean): string {
  return `CREATE ${unique ? 'UNIQUE ' : ''}INDEX ${quoteName(constraintName(model, fields, unique ? 'key' : 'idx'))} ON ${db.table(model).sql} (${columnNames(fields).sql});`;
}

/** Returns the name that Prisma would give an index or a key, so that its next migration finds nothing to change. */
function constraintName({ table, implicit }: Model, fields: Field[], suffix: string): string {
  const names = fields.map(({ column }) => column);
  if (implicit && suffix !== 'fkey') return `${table.name}_${names.join('')}_${suffix === 'key' ? 'unique' : 'index'}`;
  return `${[table.name, ...names].join('_').slice(0, 62 - suffix.length)}_${suffix}`;
}

function columnList(fields: Field[]): string {
  return joinAnd(fields.map(({ column }) => column));
}

function fieldList(fields: Field[]): string {
  return fields.map(({ name }) => name).join(', ');
}

/** A table with fewer rows is scanned in a few milliseconds, and gets no advice. */
const LARGE_TABLE_ROWS = 10_000;

/** Suggests indexes that would speed up the pages of large tables. Lacking such an index is no fault. */
export async function adviseIndexes(db: Session): Promise<Finding[]> {
  const advice: Finding[] = [];
  for (const model of db.schema.models) {
    if (!model.actual || model.actual.isView || model.actual.obstacle) continue;
    if ((await countUpTo(db.unscoped, model, TRUE, LARGE_TABLE_ROWS)) < LARGE_TABLE_ROWS) continue;
    // The foreign keys of a join's ends are skipped, because `findMissingIndexes` reports them as faults.
    const filters = model.references.filter((reference) => !model.join?.parties.includes(reference));
    advice.push(...(await findSlowSort(db, model)), ...findUnindexed(db, model, filters, 'Slow filter by', 'records'));
  }
  return advice;
}

async function findSlowSort(db: Session, model: Model): Promise<Finding[]> {
  const [first] = sortTermsFor(model);
  if (!first || !('field' in first) || first.asStored || first.field.type !== 'String') return [];
  const { field } = first;
  const table = db.table(model);
  const query: Query = (statement) => db.query(statement);
  const expression = await db.dialect.textSearch.suggestSortIndex(query, model, table, field);
  if (expression === undefined) return [];
  // Use a suffix of our own, because an existing index on the column may already have Prisma's default name.
  const name = constraintName(model, [field], 'sort');
  const problem = `Slow sort by ${field.column}: each list and picker sorts the whole table.`;
  const fix = `Add @@index([${field.name}], map: "${name}") to the model, and make this the statement of its migration.`;
  return [{ model, problem, fix, sql: `CREATE INDEX ${quoteName(name)} ON ${table.sql} (${expression});` }];
}
