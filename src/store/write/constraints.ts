// Checks that the writer runs on every row before writing it. The database would refuse much of this too, but without
// saying which value is to blame or which record already has it.

import { keyOf, optionalKeyOf, type Key, type Row } from '../../model/fields/keys.js';
import type { Field, Model, Reference } from '../../model/schema/description.js';
import { formInputsOf } from '../../model/schema/inputs.js';
import { isSubset } from '../../model/schema/joins.js';
import { joinAnd, lowerFirst, joinOr } from '../../model/schema/words.js';
import { groupBy } from '../../util/collections.js';
import { endFieldsOf } from '../read/integrity-checks.js';
import { readLabel, readTargetLabel } from '../read/names.js';
import { findByKey, findRows } from '../rows.js';
import type { Session } from '../session.js';
import { isSoftDeleted } from '../soft-deletes.js';
import { toReferencedKey } from '../sql/links.js';
import type { Problem } from './edit.js';
import { locationOf, rowAfter, setsAnyOf, type RowWrite } from './row-write.js';

/**
 * Finds foreign keys that point at no record. A record hidden from the viewer counts as missing, unless they cannot see
 * the field at all, their policy filled the key in, or this transaction added the record.
 */
export async function findMissingTargets(
  db: Session,
  model: Model,
  writes: RowWrite[],
  isJustAdded?: (model: Model, record: Row) => boolean,
  wereChosenByPerson = true,
): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const reference of model.references) {
    const { fields, target, targetFields } = reference;
    const pointing = writes
      .filter((write) => setsAnyOf(write, fields) && write.at.link?.near !== reference)
      .map((write) => ({ write, key: optionalKeyOf(fields, rowAfter(write)) }))
      .filter(({ key }) => key !== undefined && !isZeroForNone(reference, key));
    const keys = pointing.map(({ write }) => toReferencedKey(reference, rowAfter(write)));
    const isVisibleTarget = db.viewer.canRead(target) && !db.viewer.isHidden(reference);
    const existing = await findByKey(isVisibleTarget ? db : db.unscoped, target, targetFields, keys, []);
    const isConfined = db.viewer.hasHiddenRows(target);
    const notVisible = isConfined ? keys.filter((key) => !existing.has(keyOf(targetFields, key))) : [];
    const policyFilledKey = optionalKeyOf(fields, db.viewer.fillValuesOf(model));
    for (const [key, record] of await findByKey(db.unscoped, target, targetFields, notVisible, []))
      if (key === policyFilledKey || isJustAdded?.(target, record)) existing.set(key, record);
    // Rows that are written together may point at each other.
    const possibleTargets = target === model ? writes : [];
    const writtenTogether = new Set(possibleTargets.map((write) => optionalKeyOf(targetFields, write.values)));
    const messageAbout = (key: Key): string =>
      wereChosenByPerson
        ? `The chosen ${lowerFirst(target.title)} no longer exists. Someone may have deleted it meanwhile.`
        : `The ${lowerFirst(target.title)} (#${key}) of one of them does not exist${fields.length > 1 ? ' where it would move to' : ''}.`;
    for (const { write, key = '' } of pointing)
      if (!existing.has(key) && !writtenTogether.has(key))
        problems.push({ at: locationOf(model, write, fields), message: messageAbout(key) });
  }
  return problems;
}

/** Checks the model's `exactlyOne` groups: sets of inputs of which just one must have a value. */
export function findExactlyOneViolations(model: Model, writes: RowWrite[]): Problem[] {
  return model.exactlyOne.flatMap((inputs) => {
    const fields = inputs.flatMap((input) => input.fields);
    const message = `Fill in exactly one of these: ${joinOr(inputs.map((input) => lowerFirst(input.title)))}.`;
    return writes
      .filter((write) => !write.before || setsAnyOf(write, fields))
      .filter((write) => inputs.filter((input) => optionalKeyOf(input.fields, rowAfter(write))).length !== 1)
      .map((write) => ({ at: { ...write.at, input: inputs[0] }, message }));
  });
}

export function findSelfLinks({ join }: Model, writes: RowWrite[]): Problem[] {
  const [first, second] = join?.symmetric ? join.parties : [];
  if (!first || !second) return [];
  const message = `A ${lowerFirst(first.target.title)} cannot be linked to itself.`;
  return writes
    .filter((write) => setsAnyOf(write, [...first.fields, ...second.fields]))
    .filter((write) => keyOf(first.fields, rowAfter(write)) === keyOf(second.fields, rowAfter(write)))
    .map((write) => ({ at: locationOf(first.model, write, second.fields), message }));
}

/** Naming the record that holds a value takes a query each time, and nobody reads more messages than this. */
const MAX_EXPLAINED = 50;

export async function findUniqueViolations(
  db: Session,
  model: Model,
  writes: RowWrite[],
  uniques: Field[][],
): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const unique of uniques) {
    const candidates = writes.filter((write) => setsAnyOf(write, unique) && optionalKeyOf(unique, rowAfter(write)));
    const holders = await findByKey(db.unscoped, model, unique, candidates.map(rowAfter));
    const releasing = new Set(
      writes.flatMap((write) => (write.before && setsAnyOf(write, unique) ? [keyOf(model.key, write.before)] : [])),
    );
    for (const [key, holder] of holders) if (releasing.has(keyOf(model.key, holder))) holders.delete(key);
    for (const [key, colliding] of groupBy(candidates, (write) => keyOf(unique, rowAfter(write)))) {
      const holder = holders.get(key);
      for (const write of holder ? colliding : colliding.slice(1)) {
        const message =
          holder && problems.length < MAX_EXPLAINED
            ? await describeCollision(db, model, unique, holder)
            : `Two ${lowerFirst(model.pluralTitle)} cannot have the same ${describeUniqueFields(db, model, unique)}.`;
        problems.push({ at: locationOf(model, write, unique), message });
      }
    }
  }
  return [...problems, ...(await findLiveUniqueViolations(db, model, writes))];
}

/**
 * A unique index that includes the soft-delete field means "unique among live rows", but the database does not enforce
 * that, since NULLs never collide. This checks those indexes, and that no pair has two live links.
 */
async function findLiveUniqueViolations(db: Session, model: Model, writes: RowWrite[]): Promise<Problem[]> {
  const { join, softDelete, uniques } = model;
  if (!softDelete) return [];
  const live = db.unscoped.withDeleted((other) => other !== model);
  const liveUniques = uniques
    .filter((unique) => unique.length > 1 && unique.includes(softDelete))
    .map((unique) => unique.filter((field) => field !== softDelete));
  const problems: Problem[] = [];
  for (const fields of [...liveUniques, ...(join && !join.needsRowList ? [endFieldsOf(join)] : [])]) {
    const watched = liveUniques.includes(fields) ? [...fields, softDelete] : [softDelete];
    const liveWrites = writes.filter((write) => setsAnyOf(write, watched) && !isSoftDeleted(model, rowAfter(write)));
    const candidates = liveWrites.filter((write) => optionalKeyOf(fields, rowAfter(write)));
    const liveRows = await findRows(live, model, fields, candidates.map(rowAfter), []);
    const holders = new Map(liveRows.map((row) => [keyOf(fields, row), keyOf(model.key, row)]));
    for (const write of candidates) {
      const [value, ownKey] = [keyOf(fields, rowAfter(write)), write.before && keyOf(model.key, write.before)];
      const message = join
        ? 'That link is there already.'
        : `Another ${lowerFirst(model.title)} already has this ${describeUniqueFields(db, model, fields)}.`;
      if (holders.has(value) && holders.get(value) !== ownKey)
        problems.push({ at: locationOf(model, write, fields), message });
      else holders.set(value, ownKey ?? '');
    }
  }
  return problems;
}

async function describeCollision(db: Session, model: Model, unique: Field[], holder: Row): Promise<string> {
  const [noun, titles] = [lowerFirst(model.title), describeUniqueFields(db, model, unique)];
  // Naming the record that holds a hidden value would reveal that value.
  const isSecret = unique.some(
    (field) => field.writeOnly || (db.viewer.isHidden(field) && !(field.name in db.viewer.fillValuesOf(model))),
  );
  const isVisible = (await findByKey(db.withDeleted(), model, model.key, [holder], [])).size > 0;
  if (isSecret || !isVisible) return `Another ${noun} already has this ${titles}.`;
  if (isSoftDeleted(model, holder))
    return `A deleted ${noun} still has this ${titles}: “${await readLabel(db, model, holder)}”. It can be restored.`;
  const parties = model.join?.parties ?? [];
  const taken = parties.find((party) => isSubset(unique, party.fields));
  const partner = parties.find((party) => party !== taken);
  if (taken && partner) {
    const takenLabel = await readTargetLabel(db, taken, holder);
    const partnerLabel = await readTargetLabel(db, partner, holder);
    return `“${takenLabel}” already belongs to the ${lowerFirst(partner.title)} “${partnerLabel}”.`;
  }
  return `Another ${noun} already has this ${titles}: “${await readLabel(db, model, holder)}”.`;
}

export function describeUniqueFields({ viewer }: Session, model: Model, unique: Field[]): string {
  const inputs = formInputsOf(model).filter((input) => isSubset(input.fields, unique));
  const visible = inputs.filter(({ reference, fields: [field] }) => !viewer.isHidden(reference ?? field));
  return joinAnd((inputs.length > 0 ? visible : unique).map(({ title }) => lowerFirst(title))) || 'value';
}

/** Where the database does not enforce a foreign key, many programs store a default of 0 to mean "no record". */
function isZeroForNone({ fields, actual }: Reference, key: Key): boolean {
  if (key !== '0' || actual) return false;
  return fields.every((field) => field.defaultTexts?.[0] === '0' || /^'?0'?$/.test(field.actual?.default ?? ''));
}
