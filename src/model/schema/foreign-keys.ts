// Works out what each foreign key does on a delete or an update, and whether the database or Joinery enforces that. The
// schema's rule applies as far as the columns allow. For a key that only the database has, its own rule applies.

import { getOrCreate } from '../../util/collections.js';
import { findTable, type ActualTable, type Catalogue, type ForeignKey, type ReferentialAction } from './catalogue.js';
import type { DeleteRule, Field, Model, Reference } from './description.js';
import { placeholderField, placeholderModel } from './placeholders.js';

type KeyRules = Pick<Reference, 'onDelete' | 'detachesToDefault' | 'onUpdate' | 'byDatabase' | 'actual'>;

/** Translates Prisma's referential actions. "SetNull" on columns that cannot be null becomes `restrict`. */
export function referenceRules(fields: Field[], onDelete: ReferentialAction, onUpdate: ReferentialAction): KeyRules {
  const hasDefaults = fields.every((field) => field.defaultTexts ?? field.actual?.default);
  const ruleFor = (action: ReferentialAction): DeleteRule => {
    if (action === 'Cascade') return 'cascade';
    const canDetach = fields.some(isNullable) || (action === 'SetDefault' && hasDefaults);
    return action.startsWith('Set') && canDetach ? 'detach' : 'restrict';
  };
  return {
    onDelete: ruleFor(onDelete),
    detachesToDefault: onDelete === 'SetDefault' && hasDefaults,
    onUpdate: ruleFor(onUpdate),
    byDatabase: { onDelete: true, onUpdate: true },
    actual: undefined,
  };
}

/** A foreign key that the Prisma schema does not declare. Callers override what they know. */
export function placeholderReference(model: Model, fields: Field[], target: Model, targetFields: Field[]): Reference {
  return {
    name: '',
    title: target.title,
    model,
    fields,
    target,
    targetFields,
    required: true,
    ...referenceRules(fields, 'Restrict', 'Restrict'),
    acyclic: false,
    hidden: false,
    readOnly: true,
    back: { name: '', title: model.pluralTitle, list: true, hidden: true, readOnly: true },
  };
}

export function isNullable(field: Field): boolean {
  return !field.required && field.actual?.nullable !== false;
}

/** A foreign key in the database that has no relation in the schema. */
export interface UnmappedForeignKey {
  table: ActualTable;
  key: ForeignKey;
}

/**
 * Matches each reference with its real foreign key, and returns the foreign keys that are left over. Each of those is
 * added to its target as a hidden dependent, so that deletes still respect it.
 */
export function reconcileForeignKeys(models: Model[], catalogue: Catalogue): UnmappedForeignKey[] {
  const references = models.flatMap((model) => model.references);
  for (const reference of references) matchForeignKey(reference, catalogue);
  const mapped = new Set(references.map(({ actual }) => actual));
  const unmapped = catalogue.tables
    .filter(({ obstacle }) => !obstacle)
    .flatMap((table) => table.foreignKeys.filter((key) => !mapped.has(key)).map((key) => ({ table, key })));

  const byTable = new Map(models.map((model) => [model.actual, model]));
  const modelOf = (table: ActualTable): Model =>
    getOrCreate(byTable, table, () => placeholderModel({ name: table.name, namespace: table.namespace }, table));
  const [anyField] = models.flatMap(({ fields }) => fields);
  for (const { table, key } of unmapped) {
    const target = findTable(catalogue, key.target);
    const existingColumns = key.targetColumns.filter((name) => target?.columns.some((column) => column.name === name));
    if (target && anyField && existingColumns.length === key.columns.length)
      modelOf(target).dependents.push(toHiddenReference(key, modelOf(table), modelOf(target), anyField));
  }
  return unmapped;
}

function matchForeignKey(reference: Reference, catalogue: Catalogue): void {
  const { model, fields, target, onDelete, detachesToDefault } = reference;
  if (!model.actual) return;
  // A table that cannot roll back is never written, so a delete or update cannot cascade to its rows.
  if (model.actual.nonTransactionalEngine) Object.assign(reference, referenceRules(fields, 'Restrict', 'Restrict'));
  const actual = model.actual.foreignKeys.find(
    (key) =>
      key.columns.length === fields.length &&
      fields.every((field) => key.columns.includes(field.actual?.name ?? '')) &&
      findTable(catalogue, key.target) === target.actual,
  );
  const expectedAction = onDelete === 'cascade' ? 'Cascade' : detachesToDefault ? 'SetDefault' : 'SetNull';
  reference.actual = actual;
  reference.byDatabase = {
    onDelete: actual?.onDelete === expectedAction && (expectedAction !== 'SetNull' || fields.every(isNullable)),
    onUpdate: actual !== undefined,
  };
}

function toHiddenReference(key: ForeignKey, model: Model, target: Model, anyField: Field): Reference {
  // A column without a field is only ever compared inside the database, so it can borrow the type of any field.
  const fieldOf = (owner: Model, column: string): Field => {
    const actual = owner.actual?.columns.find(({ name }) => name === column);
    const placeholder = { ...placeholderField(anyField, owner.name, column, actual), required: !actual?.nullable };
    return owner.fields.find((field) => field.actual === actual) ?? placeholder;
  };
  const fields = key.columns.map((column) => fieldOf(model, column));
  // Only the database would set these columns to null, and it fails unless all of them are nullable.
  const onDelete = key.onDelete === 'SetNull' && !fields.every(isNullable) ? 'Restrict' : key.onDelete;
  const targetFields = key.targetColumns.map((column) => fieldOf(target, column));
  const reference = placeholderReference(model, fields, target, targetFields);
  const rules = referenceRules(fields, onDelete, key.onUpdate);
  return { ...reference, ...rules, name: key.name, actual: key, required: false, hidden: true };
}
