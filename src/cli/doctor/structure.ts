// Constraints and indexes that a join should have.

import { quoted } from '../../database/dialects/sql.js';
import type { Field, Join, Model, Reference } from '../../model/schema/description.js';
import { isEnforcedUnique, isSubset } from '../../model/schema/joins.js';
import { allOf } from '../../model/schema/words.js';
import { pairOf } from '../../store/read/integrity-checks.js';
import type { Session } from '../../store/session.js';
import { columnNames } from '../../store/sql/fragments.js';
import type { Finding } from './finding.js';

function areTheColumns(names: string[], fields: Field[]): boolean {
  return (
    names.length === fields.length &&
    fields.every(({ column }) => names.some((name) => name.toLowerCase() === column.toLowerCase()))
  );
}

/** Where the schema says that a pair may repeat, by a wider key or by naming the join outright, that is no fault. */
export function lacksUnique(join: Join): boolean {
  const [pair, { uniques, fields }] = [pairOf(join), join.model];
  const hasPayload = fields.some((field) => !pair.includes(field) && !field.generatedBy);
  if (isEnforcedUnique(join.model, pair)) return false;
  return (
    uniques.some((unique) => isSubset(unique, pair)) ||
    !(uniques.some((unique) => isSubset(pair, unique)) || (join.declared && hasPayload))
  );
}

/** `canBeGiven` is false while rows repeat that only a person can judge. */
export function missingUnique(db: Session, join: Join, canBeGiven: boolean): Finding[] {
  const [pair, { model }] = [pairOf(join), join];
  const isDeclared = model.uniques.some((unique) => isSubset(unique, pair));
  const orSaySo = join.needsRowList
    ? ` If they may repeat, say so with /// @joinery.join(${join.parties.map(({ name }) => name).join(', ')}).`
    : '';
  return [
    {
      model,
      problem: `No unique pair: nothing keeps ${allOf(pair.map(({ column }) => column))} from being stored twice.`,
      fix: isDeclared
        ? 'The schema has the constraint, so give it to the database.'
        : `Add @@unique([${namesOf(pair)}]) to the model, and migrate.${orSaySo}`,
      sql: canBeGiven ? createIndex(db, model, pair, true) : undefined,
    },
  ];
}

/** The first end is served by the pair's own index, once there is one. */
export function missingIndexes(db: Session, join: Join, willHavePair: boolean): Finding[] {
  const { model, parties } = join;
  return parties
    .filter(({ fields }, place) => (place > 0 || !willHavePair) && !isIndexed(model, fields))
    .map(({ fields, target }) => {
      const problem = `Missing index on ${allOf(fields.map(({ column }) => column))}: finding the links of one ${target.name} reads the whole table.`;
      return indexFinding(db, model, fields, problem);
    });
}

export function isIndexed({ actual }: Model, fields: Field[]): boolean {
  return !!actual?.indexes.some((index) => areTheColumns(index.columns.slice(0, fields.length), fields));
}

export function indexFinding(db: Session, model: Model, fields: Field[], problem: string): Finding {
  const isDeclared = model.indexes.some((index) => isSubset(fields, index.slice(0, fields.length)));
  const fix = isDeclared
    ? 'The schema has the index, so give it to the database.'
    : `Add @@index([${namesOf(fields)}]) to the model, and migrate.`;
  return { model, problem, fix, sql: createIndex(db, model, fields, false) };
}

export function missingCascades(db: Session, model: Model): Finding[] {
  const declared = model.references.filter(({ onDelete }) => onDelete === 'cascade');
  return declared.flatMap((reference): Finding[] => {
    const existing = reference.actual;
    if (reference.byDatabase.onDelete) return [];
    const problem = `Missing cascade on ${allOf(reference.fields.map(({ column }) => column))}: the schema deletes these rows with their ${reference.target.name}, but the database ${existing ? 'does not' : 'has no such foreign key'}.`;
    const { whyKeysAreFixed } = db.dialect.syntax;
    if (whyKeysAreFixed) return [{ model, problem, fix: whyKeysAreFixed }];
    const types = [reference.fields, reference.targetFields].map((fields) =>
      allOf(fields.map(({ actual }) => actual?.type ?? '')),
    );
    const caveat =
      existing || types[0] === types[1]
        ? ''
        : ` Its two ends are ${types.join(' against ')}, so it may want one of them changed first.`;
    const fix = `Give the database the foreign key that the schema declares.${caveat}`;
    return [{ model, problem, fix, sql: alterKey(db, reference, existing?.name) }];
  });
}

function alterKey(
  db: Session,
  { model, fields, target, targetFields }: Reference,
  existing: string | undefined,
): string {
  const name = existing ?? nameFor(model, fields, 'fkey');
  const key = `FOREIGN KEY (${columnNames(fields).sql}) REFERENCES ${db.table(target).sql} (${columnNames(targetFields).sql})`;
  const add = (called: string): string => `ADD CONSTRAINT ${quoted(called)} ${key} ON DELETE CASCADE ON UPDATE CASCADE`;
  const drop = (called: string): string => `DROP CONSTRAINT ${quoted(called)}`;
  // Where a drop would stay although the rest failed, a stand-in holds the rows meanwhile.
  const replacing = db.dialect.migrations.takesScriptsBack
    ? [`${drop(name)}, ${add(name)}`]
    : [add('joinery_stand_in'), drop(name), add(name), drop('joinery_stand_in')];
  return (existing ? replacing : [add(name)])
    .map((change) => `ALTER TABLE ${db.table(model).sql} ${change};`)
    .join(' ');
}

function createIndex(db: Session, model: Model, fields: Field[], unique: boolean): string {
  return `CREATE ${unique ? 'UNIQUE ' : ''}INDEX ${quoted(nameFor(model, fields, unique ? 'key' : 'idx'))} ON ${db.table(model).sql} (${columnNames(fields).sql});`;
}

/** The name that Prisma would choose, so that its next migration finds nothing to do. */
export function nameFor({ table, implicit }: Model, fields: Field[], suffix: string): string {
  const names = fields.map(({ column }) => column);
  if (implicit && suffix !== 'fkey') return `${table.name}_${names.join('')}_${suffix === 'key' ? 'unique' : 'index'}`;
  return `${[table.name, ...names].join('_').slice(0, 62 - suffix.length)}_${suffix}`;
}

function namesOf(fields: Field[]): string {
  return fields.map(({ name }) => name).join(', ');
}
