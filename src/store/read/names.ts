import { isWithheld, keyOf, optionalKeyOf, type Key, type Row } from '../../model/fields/keys.js';
import { displayOf } from '../../model/fields/texts.js';
import { Rights } from '../../model/policies/rights.js';
import type { Field, Input, Model, Reference } from '../../model/schema/description.js';
import { lowered, shortened } from '../../model/schema/words.js';
import { distinct, zip } from '../../util/collections.js';
import { findByKey } from '../rows.js';
import type { Session } from '../session.js';
import { pointedAt } from '../sql/links.js';

/** A record as it is mentioned on a page. */
export interface Name {
  label: string;
  /** Missing where the record has no page that the viewer could open. */
  key: Key | undefined;
}

export const MAX_LABEL_LENGTH = 120;
/** A label may quote the labels of referenced records, which may do the same, even in a circle. */
const MAX_DEPTH = 2;

export const UNSEEN: Name = { label: 'A record that you cannot see', key: undefined };

type LabelKind = 'labels' | 'formerLabels';

interface Naming {
  kind: LabelKind;
  depth: number;
}

const AS_USUAL: Naming = { kind: 'labels', depth: 0 };
export const AS_FORMERLY: Naming = { kind: 'formerLabels', depth: 0 };

/** What `nameRows` needs of a row. */
export function namingFields(model: Model, kind: LabelKind = 'labels'): Field[] {
  return distinct([...model.key, ...model[kind].flat().flatMap((input) => input.fields)]);
}

export async function nameRows(db: Session, model: Model, rows: readonly Row[], naming = AS_USUAL): Promise<Name[]> {
  if (!db.viewer.canRead(model)) return rows.map(() => UNSEEN);
  const { kind, depth } = naming;
  const labels = visibleLabels(db.viewer, model, kind);
  const referenced = await nameReferenced(db, depth < MAX_DEPTH ? labels.flat() : [], rows, { kind, depth: depth + 1 });
  return rows.map((row) => ({
    label: plainLabel(model, row, referenced, labels),
    key: model.key.length > 0 ? optionalKeyOf(model.key, row) : undefined,
  }));
}

export function visibleLabels(rights: Rights, model: Model, kind: LabelKind = 'labels'): Input[][] {
  return model[kind].map((parts) => parts.filter((part) => rights.canSee(part)));
}

/** Without `referenced`, the label leaves out the parts that other records would give. */
export function plainLabel(model: Model, row: Row, referenced?: ReferencedNames, labels = model.labels): string {
  for (const parts of labels) {
    // A date or a number says little without the parent that it is counted under.
    const [first] = parts;
    const isLastResort = first?.reference && !model.formerLabels.some((label) => label.includes(first));
    if (isLastResort && parts.every((part) => !part.reference || !labelPart(part, row, referenced))) continue;
    const label = parts
      .map((part) => labelPart(part, row, referenced, !model.formerLabels.some((label) => label.includes(part))))
      .filter(Boolean)
      .join(parts.some((part) => part.reference) ? ' – ' : ' ');
    if (label) return shortened(label, MAX_LABEL_LENGTH);
  }
  return shortened(`${model.title} ${keyText(model, row)}`.trim(), MAX_LABEL_LENGTH);
}

/** With `isBrief`, an instant at the start of a day is just that day. */
export function labelPart(input: Input, row: Row, referenced: ReferencedNames | undefined, isBrief = true): string {
  const [field] = input.fields;
  const text = input.reference ? (referenced?.(input, row)?.label ?? '') : displayOf(field, row[field.name]);
  const brief = isBrief && !input.reference && field.type === 'DateTime' ? text.replace(/, 00:00 \S+$/, '') : text;
  return brief.replace(/\s{2,}|[^\S ]/g, ' ').trim();
}

/** For a record that something points at, and that does not exist. */
export function missingName(model: Model, key: Key | undefined): Name {
  if (key !== undefined && isWithheld(key)) return UNSEEN;
  return { label: key === undefined ? '(none)' : `Deleted ${lowered(model.title)} (#${key})`, key: undefined };
}

export function keyText(model: Model, row: Row): string {
  return model.key.map((field) => displayOf(field, row[field.name])).join(', ');
}

/** Names records by fields that are unique. Those that do not exist for the viewer are left out. */
export async function findNames(
  db: Session,
  model: Model,
  by: readonly Field[],
  keys: readonly Row[],
  naming = AS_USUAL,
): Promise<Map<Key, Name>> {
  const rows = await findByKey(db, model, by, keys, namingFields(model, naming.kind));
  const names = new Map(zip([...rows.keys()], await nameRows(db, model, [...rows.values()], naming)));
  if (!model.softDelete || db.showsDeleted(model)) return names;
  const missing = keys.filter((key) => !names.has(keyOf(by, key)));
  for (const [key, { label }] of await findNames(db.withDeleted(), model, by, missing, naming))
    names.set(key, { label: `${label} (deleted)`, key: undefined });
  return names;
}

/** Names the records that some rows point at through one foreign key, by the key that they point with. */
export function nameTargets(
  db: Session,
  reference: Reference,
  rows: readonly Row[],
  naming = AS_USUAL,
): Promise<Map<Key, Name>> {
  const keys = rows.filter((row) => optionalKeyOf(reference.fields, row)).map((row) => pointedAt(reference, row));
  return findNames(db, reference.target, reference.targetFields, keys, naming);
}

export type ReferencedNames = (input: Input, row: Row) => Name | undefined;

/** One query for each foreign key among `inputs`, however many rows there are. */
export async function nameReferenced(
  db: Session,
  inputs: readonly Input[],
  rows: readonly Row[],
  naming = AS_USUAL,
): Promise<ReferencedNames> {
  const names = new Map<Input, Map<Key, Name>>();
  for (const input of inputs) {
    if (input.reference && db.viewer.canSee(input)) {
      names.set(input, await nameTargets(db, input.reference, rows, naming));
    }
  }
  return (input, row) => names.get(input)?.get(optionalKeyOf(input.fields, row) ?? '');
}

export async function labelOf(db: Session, model: Model, row: Row): Promise<string> {
  const [name] = await nameRows(db, model, [row]);
  return name?.label ?? model.title;
}

/** For a row that was read whole, and that the viewer may know nothing of. */
export async function labelIfSeen(db: Session, model: Model, row: Row): Promise<string | undefined> {
  const [name] = db.viewer.canRead(model) ? (await findNames(db, model, model.key, [row])).values() : [];
  return name?.label;
}

export async function labelOfTarget(db: Session, reference: Reference, row: Row): Promise<string> {
  const [name] = (await nameTargets(db, reference, [row])).values();
  return name?.label ?? reference.target.title;
}
