// What a foreign key does on a delete or an update, and who sees to it. The schema's rule holds, as far as the columns
// allow. Where only the database has the key, its rule holds.

import { findTable, type ActualTable, type Catalogue, type ForeignKey, type KeyAction } from './catalogue.js';
import type { DeleteRule, Field, Model, Reference } from './description.js';
import { standInField, standInModel } from './stand-ins.js';

type Rules = Pick<Reference, 'onDelete' | 'detachesToDefault' | 'onUpdate' | 'byDatabase' | 'actual'>;

export function rulesOf(fields: Field[], onDelete: KeyAction, onUpdate: KeyAction): Rules {
  const hasDefaults = fields.every((field) => field.defaultTexts ?? field.actual?.default);
  const ruleFor = (action: KeyAction): DeleteRule => {
    if (action === 'Cascade') return 'cascade';
    const canLetGo = fields.some(isClearable) || (action === 'SetDefault' && hasDefaults);
    return action.startsWith('Set') && canLetGo ? 'detach' : 'restrict';
  };
  return {
    onDelete: ruleFor(onDelete),
    detachesToDefault: onDelete === 'SetDefault' && hasDefaults,
    onUpdate: ruleFor(onUpdate),
    byDatabase: { onDelete: true, onUpdate: true },
    actual: undefined,
  };
}

export function isClearable(field: Field): boolean {
  return !field.required && field.actual?.nullable !== false;
}

/** A foreign key of the database that no relation of the schema stands for. */
export interface StrayKey {
  table: ActualTable;
  key: ForeignKey;
}

/** Tells each reference what the database does about it, and adds a hidden dependent for each key that has none. */
export function reconcileForeignKeys(models: Model[], catalogue: Catalogue): StrayKey[] {
  const references = models.flatMap((model) => model.references);
  for (const reference of references) reconcile(reference, catalogue);
  const known = new Set(references.map(({ actual }) => actual));
  const strays = catalogue.tables
    .filter(({ obstacle }) => !obstacle)
    .flatMap((table) => table.foreignKeys.filter((key) => !known.has(key)).map((key) => ({ table, key })));

  const byTable = new Map(models.map((model) => [model.actual, model]));
  const modelOf = (table: ActualTable): Model => {
    const model = byTable.get(table) ?? standInModel({ name: table.name, namespace: table.namespace }, table);
    byTable.set(table, model);
    return model;
  };
  const [anyField] = models.flatMap(({ fields }) => fields);
  for (const { table, key } of strays) {
    const target = findTable(catalogue, key.target);
    const isSound = key.targetColumns.filter((name) => target?.columns.some((column) => column.name === name));
    if (target && anyField && isSound.length === key.columns.length)
      modelOf(target).dependents.push(strayReference(key, modelOf(table), modelOf(target), anyField));
  }
  return strays;
}

function reconcile(reference: Reference, catalogue: Catalogue): void {
  const { model, fields, target, onDelete, detachesToDefault } = reference;
  if (!model.actual) return;
  // Its rows are never written, so they cannot follow.
  if (model.actual.unsafeEngine) Object.assign(reference, rulesOf(fields, 'Restrict', 'Restrict'));
  const actual = model.actual.foreignKeys.find(
    (key) =>
      key.columns.length === fields.length &&
      fields.every((field) => key.columns.includes(field.actual?.name ?? '')) &&
      findTable(catalogue, key.target) === target.actual,
  );
  const wanted = onDelete === 'cascade' ? 'Cascade' : detachesToDefault ? 'SetDefault' : 'SetNull';
  reference.actual = actual;
  reference.byDatabase = {
    onDelete: actual?.onDelete === wanted && (wanted !== 'SetNull' || fields.every(isClearable)),
    onUpdate: actual !== undefined,
  };
}

function strayReference(key: ForeignKey, model: Model, target: Model, anyField: Field): Reference {
  // A column without a field is only ever compared within the database, so its type does not matter.
  const fieldOf = (owner: Model, column: string): Field => {
    const actual = owner.actual?.columns.find(({ name }) => name === column);
    const standIn = { ...standInField(anyField, owner.name, column, actual), required: !actual?.nullable };
    return owner.fields.find((field) => field.actual === actual) ?? standIn;
  };
  const fields = key.columns.map((column) => fieldOf(model, column));
  // Only the database would clear these columns, and it clears them all or fails.
  const onDelete = key.onDelete === 'SetNull' && !fields.every(isClearable) ? 'Restrict' : key.onDelete;
  return {
    name: key.name,
    title: target.title,
    model,
    fields,
    target,
    targetFields: key.targetColumns.map((column) => fieldOf(target, column)),
    required: false,
    ...rulesOf(fields, onDelete, key.onUpdate),
    actual: key,
    acyclic: false,
    hidden: true,
    readOnly: true,
    back: { name: '', title: model.pluralTitle, list: true, hidden: true, readOnly: true },
  };
}
