// Builds the labels by which pages call records, from the fields in each model's `labels`.

import { isMaskedKey, keyOf, optionalKeyOf, type Key, type Row } from '../../model/fields/keys.js';
import { toDisplayText } from '../../model/fields/form-texts.js';
import { Rights } from '../../model/policies/rights.js';
import type { Field, Input, Model, Reference } from '../../model/schema/description.js';
import { lowerFirst, truncate } from '../../model/schema/words.js';
import { distinct, zip } from '../../util/collections.js';
import { findByKey } from '../rows.js';
import type { Session } from '../session.js';
import { toReferencedKey } from '../sql/links.js';

/** A record as it is mentioned on a page. */
export interface RecordName {
  label: string;
  /** The key for a hyperlink to the record. Missing if the record has no page that the viewer could open. */
  key: Key | undefined;
}

export const MAX_LABEL_LENGTH = 120;
/** A label may include the labels of referenced records, even in a loop. This many foreign keys are followed. */
const MAX_LABEL_DEPTH = 2;

export const HIDDEN_RECORD_NAME: RecordName = { label: 'A record that you cannot see', key: undefined };

type LabelKind = 'labels' | 'formerLabels';

interface NamingOptions {
  kind: LabelKind;
  depth: number;
}

const CURRENT_NAMING: NamingOptions = { kind: 'labels', depth: 0 };
/** The labels that the first release guessed. Files that it exported still refer to records by them. */
export const LEGACY_NAMING: NamingOptions = { kind: 'formerLabels', depth: 0 };

/** The fields that must be read before a row is passed to `nameRows`. */
export function namingFields(model: Model, kind: LabelKind = 'labels'): Field[] {
  return distinct([...model.key, ...model[kind].flat().flatMap((input) => input.fields)]);
}

export async function nameRows(
  db: Session,
  model: Model,
  rows: readonly Row[],
  naming = CURRENT_NAMING,
): Promise<RecordName[]> {
  if (!db.viewer.canRead(model)) return rows.map(() => HIDDEN_RECORD_NAME);
  const { kind, depth } = naming;
  const labels = visibleLabels(db.viewer, model, kind);
  const followed = depth < MAX_LABEL_DEPTH ? labels.flat() : [];
  const referenced = await nameReferenced(db, followed, rows, { kind, depth: depth + 1 });
  return rows.map((row) => ({
    label: formatLabel(model, row, referenced, labels),
    key: model.key.length > 0 ? optionalKeyOf(model.key, row) : undefined,
  }));
}

export function visibleLabels(rights: Rights, model: Model, kind: LabelKind = 'labels'): Input[][] {
  return model[kind].map((inputs) => inputs.filter((input) => rights.canSee(input)));
}

/** Uses the first of `labels` that is not empty, or else the key. Without `referenced`, foreign keys are left out. */
export function formatLabel(model: Model, row: Row, referenced?: ReferencedNameLookup, labels = model.labels): string {
  for (const inputs of labels) {
    // Skip a label such as "parent – date" if the parent has no name, since a date or a number says little alone.
    const [first] = inputs;
    const needsParent = first?.reference && !isInLegacyLabel(model, first);
    if (needsParent && inputs.every((input) => !input.reference || !formatLabelInput(input, row, referenced))) continue;
    const label = inputs
      .map((input) => formatLabelInput(input, row, referenced, !isInLegacyLabel(model, input)))
      .filter(Boolean)
      .join(inputs.some((input) => input.reference) ? ' – ' : ' ');
    if (label) return truncate(label, MAX_LABEL_LENGTH);
  }
  return truncate(`${model.title} ${formatKey(model, row)}`.trim(), MAX_LABEL_LENGTH);
}

/** Inputs that the first release already used in labels keep the text that they had then. */
function isInLegacyLabel(model: Model, input: Input): boolean {
  return model.formerLabels.some((label) => label.includes(input));
}

/** The text that one input adds to a label. With `isBrief`, a time of midnight is left out. */
export function formatLabelInput(input: Input, row: Row, referenced?: ReferencedNameLookup, isBrief = true): string {
  const [field] = input.fields;
  const text = input.reference ? (referenced?.(input, row)?.label ?? '') : toDisplayText(field, row[field.name]);
  const brief = isBrief && !input.reference && field.type === 'DateTime' ? text.replace(/, 00:00 \S+$/, '') : text;
  return brief.replace(/\s{2,}|[^\S ]/g, ' ').trim();
}

/** The name to show for a foreign key that is null, withheld, or points at a record that does not exist. */
export function missingRecordName(model: Model, key: Key | undefined): RecordName {
  if (key !== undefined && isMaskedKey(key)) return HIDDEN_RECORD_NAME;
  return { label: key === undefined ? '(none)' : `Deleted ${lowerFirst(model.title)} (#${key})`, key: undefined };
}

export function formatKey(model: Model, row: Row): string {
  return model.key.map((field) => toDisplayText(field, row[field.name])).join(', ');
}

/** Names records by unique fields. Hidden and missing records are left out, and soft-deleted ones are marked. */
export async function findNames(
  db: Session,
  model: Model,
  keyFields: readonly Field[],
  keys: readonly Row[],
  naming = CURRENT_NAMING,
): Promise<Map<Key, RecordName>> {
  const rows = await findByKey(db, model, keyFields, keys, namingFields(model, naming.kind));
  const names = new Map(zip([...rows.keys()], await nameRows(db, model, [...rows.values()], naming)));
  if (!model.softDelete || db.showsDeleted(model)) return names;
  const missing = keys.filter((key) => !names.has(keyOf(keyFields, key)));
  for (const [key, { label }] of await findNames(db.withDeleted(), model, keyFields, missing, naming))
    names.set(key, { label: `${label} (deleted)`, key: undefined });
  return names;
}

/** Names the records that `rows` point at through one foreign key. The map's keys are the foreign key's values. */
export function nameTargets(
  db: Session,
  reference: Reference,
  rows: readonly Row[],
  naming = CURRENT_NAMING,
): Promise<Map<Key, RecordName>> {
  const keys = rows.filter((row) => optionalKeyOf(reference.fields, row)).map((row) => toReferencedKey(reference, row));
  return findNames(db, reference.target, reference.targetFields, keys, naming);
}

export type ReferencedNameLookup = (input: Input, row: Row) => RecordName | undefined;

/** Names the records that `rows` point at, with one query for each foreign key among `inputs`. */
export async function nameReferenced(
  db: Session,
  inputs: readonly Input[],
  rows: readonly Row[],
  naming = CURRENT_NAMING,
): Promise<ReferencedNameLookup> {
  const names = new Map<Input, Map<Key, RecordName>>();
  for (const input of inputs)
    if (input.reference && db.viewer.canSee(input))
      names.set(input, await nameTargets(db, input.reference, rows, naming));
  return (input, row) => names.get(input)?.get(optionalKeyOf(input.fields, row) ?? '');
}

export async function readLabel(db: Session, model: Model, row: Row): Promise<string> {
  const [name] = await nameRows(db, model, [row]);
  return name?.label ?? model.title;
}

/** For a row that was read unscoped. Returns nothing if the viewer may not see the row. */
export async function readLabelIfVisible(db: Session, model: Model, row: Row): Promise<string | undefined> {
  const [name] = db.viewer.canRead(model) ? (await findNames(db, model, model.key, [row])).values() : [];
  return name?.label;
}

export async function readTargetLabel(db: Session, reference: Reference, row: Row): Promise<string> {
  const [name] = (await nameTargets(db, reference, [row])).values();
  return name?.label ?? reference.target.title;
}
