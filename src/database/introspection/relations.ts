// Turns foreign keys into Prisma relation fields, named as `prisma db pull` names them.

import { findTable, type Catalogue, type ForeignKey, type ReferentialAction } from '../../model/schema/catalogue.js';
import { groupBy, zip } from '../../util/collections.js';
import type { IntrospectedField, IntrospectedModel } from './models.js';
import { findKeyFields, hasKey, isUnique, printFieldList } from './models.js';
import { UniqueNames, sanitizeName } from './names.js';

interface Relation {
  source: IntrospectedModel;
  key: ForeignKey;
  fields: IntrospectedField[];
  target: IntrospectedModel;
  targetFields: IntrospectedField[];
}

/** A join table, and the models that its columns A and B reference. */
type ImplicitJoin = Record<'model' | 'a' | 'b', IntrospectedModel>;

/** Adds relation fields to the models. Returns the models without Prisma's implicit join tables. */
export function addRelations(models: IntrospectedModel[], catalogue: Catalogue): IntrospectedModel[] {
  const candidates = models.flatMap((source) => findRelations(source, models, catalogue));
  // A foreign key may reference another foreign key. Each round carries the types one step along such a chain.
  for (let round = 0; round < 3; round++) candidates.forEach(copyTargetTypes);
  const relations = candidates.filter(({ fields, targetFields }) =>
    zip(fields, targetFields).every(([one, other]) => one.type === other.type),
  );

  const joins = models.flatMap((model) => toImplicitJoin(model, relations) ?? []);
  const explicit = relations.filter(({ source }) => !joins.some(({ model }) => model === source));
  const pairs = [...explicit.map(({ source, target }) => [source, target]), ...joins.map(({ a, b }) => [a, b])];
  const isAmbiguous = (one: IntrospectedModel, other: IntrospectedModel): boolean =>
    pairs.filter(([a, b]) => (a === one && b === other) || (a === other && b === one)).length > 1;

  const relationNames = new UniqueNames();
  for (const { model, a, b } of joins) {
    const name = relationNames.take(model.table.name.slice(1));
    const addListField = (owner: IntrospectedModel, other: IntrospectedModel, column: string): void => {
      const nameParts = [other.name, ...(isAmbiguous(a, b) ? [sanitizeName(name)] : []), ...(a === b ? [column] : [])];
      const fieldName = owner.names.take(nameParts.join('_'));
      owner.relations.implicit.push(`${fieldName} ${other.name}[] @relation(${JSON.stringify(name)})`);
    };
    addListField(a, b, 'A');
    addListField(b, a, 'B');
  }
  for (const relation of explicit)
    addExplicitRelation(relation, relationNames, isAmbiguous(relation.source, relation.target));
  return models.filter((model) => !joins.some((join) => join.model === model));
}

function findRelations(source: IntrospectedModel, models: IntrospectedModel[], catalogue: Catalogue): Relation[] {
  const relations = source.table.foreignKeys.flatMap((key) => {
    const targetTable = findTable(catalogue, key.target);
    const target = models.find(({ table }) => table === targetTable);
    const fields = findKeyFields(source, key.columns);
    const targetFields = target && findKeyFields(target, key.targetColumns);
    const isValid =
      target && fields && fields.length === targetFields?.length && hasKey(target) && isUnique(target, targetFields);
    return isValid ? [{ source, key, fields, target, targetFields }] : [];
  });
  // A table may declare the same foreign key twice.
  const groups = groupBy(relations, ({ fields, target }) => target.name + printFieldList(fields));
  return [...groups.values()].flatMap((group) => group.slice(0, 1));
}

/** Gives a foreign key's fields the types of their targets. Prisma requires equal types, but databases do not. */
function copyTargetTypes({ fields, targetFields }: Relation): void {
  for (const [field, target] of zip(fields, targetFields)) {
    if (field.type !== target.type || field.enum?.name !== target.enum?.name)
      Object.assign(field, { type: target.type, nativeType: undefined, enum: target.enum });
    if (field.default === 'autoincrement' && field !== target) field.default = undefined;
  }
}

/** Recognises a table that Prisma created for an implicit many-to-many relation. */
function toImplicitJoin(model: IntrospectedModel, relations: Relation[]): ImplicitJoin | undefined {
  const [a, b] = ['A', 'B'].map((column) => {
    const end = relations.find(({ source, key }) => source === model && key.columns.join() === column);
    return end?.target.id?.length === 1 && end.target.id[0] === end.targetFields[0] ? end.target : undefined;
  });
  const isJoin =
    model.table.name.startsWith('_') &&
    model.fields.length === 2 &&
    model.table.indexes.some(({ unique, columns }) => unique && columns.length === 2);
  return isJoin && a && b && a.name <= b.name ? { model, a, b } : undefined;
}

function addExplicitRelation(relation: Relation, relationNames: UniqueNames, isOneOfSeveral: boolean): void {
  const { source, key, fields, target, targetFields } = relation;
  const isAmbiguous = isOneOfSeveral || source.fields.some(({ name }) => name === target.name);
  const name = relationNames.take(`${source.name}_${fields.map((field) => field.name).join('_')}To${target.name}`);
  const suffix = isAmbiguous ? `_${name}` : '';
  const isRequired = fields.every(({ required }) => required);
  // Prisma rejects SetNull on required fields. The database could not carry it out either, so it acts as Restrict.
  const allowedAction = (action: ReferentialAction): ReferentialAction =>
    action === 'SetNull' && isRequired ? 'Restrict' : action;
  const args = `fields: ${printFieldList(fields)}, references: ${printFieldList(targetFields)}, onDelete: ${allowedAction(key.onDelete)}, onUpdate: ${allowedAction(key.onUpdate)}`;

  source.relations.owning.push(
    `${source.names.take(target.name + suffix)} ${target.name}${isRequired ? '' : '?'} @relation("${name}", ${args})`,
  );
  const inverseName = target.names.take(`${source === target ? 'other_' : ''}${source.name}${suffix}`);
  (source === target ? target.relations.owning : target.relations.inverse).push(
    `${inverseName} ${source.name}${isUnique(source, fields) ? '?' : '[]'} @relation("${name}")`,
  );
}
