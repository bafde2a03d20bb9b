import { findTable, type Catalogue, type ForeignKey, type KeyAction } from '../../model/schema/catalogue.js';
import { groupBy, zip } from '../../util/collections.js';
import { hasKey, isUnique, keyFields, listOf, type DraftField, type DraftModel } from './drafts.js';
import { Names, sanitised } from './names.js';

interface Relation {
  holder: DraftModel;
  key: ForeignKey;
  fields: DraftField[];
  target: DraftModel;
  targetFields: DraftField[];
}

/** Writes the relation fields into the drafts, and gives those that are left once implicit joins have become relations. */
export function addRelations(drafts: DraftModel[], catalogue: Catalogue): DraftModel[] {
  const found = drafts.flatMap((holder) => relationsOf(holder, drafts, catalogue));
  // A chain of keys takes a round for each link in it.
  for (let round = 0; round < 3; round++) found.forEach(adoptTypes);
  const relations = found.filter(({ fields, targetFields }) =>
    zip(fields, targetFields).every(([one, other]) => one.type === other.type),
  );

  const joins = drafts.flatMap((draft) => implicitJoin(draft, relations) ?? []);
  const explicit = relations.filter(({ holder }) => !joins.some(({ draft }) => draft === holder));
  const pairs = [...explicit.map(({ holder, target }) => [holder, target]), ...joins.map(({ a, b }) => [a, b])];
  const isAmbiguous = (one: DraftModel, other: DraftModel): boolean =>
    pairs.filter(([a, b]) => (a === one && b === other) || (a === other && b === one)).length > 1;

  const relationNames = new Names();
  for (const { draft, a, b } of joins) {
    const name = relationNames.take(draft.table.name.slice(1));
    for (const [owner, listed, column] of [
      [a, b, 'A'],
      [b, a, 'B'],
    ] as const) {
      const field = [listed.name, ...(isAmbiguous(a, b) ? [sanitised(name)] : []), ...(a === b ? [column] : [])].join(
        '_',
      );
      owner.relations.implicit.push(`${owner.names.take(field)} ${listed.name}[] @relation(${JSON.stringify(name)})`);
    }
  }
  for (const relation of explicit) addRelation(relation, relationNames, isAmbiguous(relation.holder, relation.target));
  return drafts.filter((draft) => !joins.some((join) => join.draft === draft));
}

function relationsOf(holder: DraftModel, drafts: DraftModel[], catalogue: Catalogue): Relation[] {
  const relations = holder.table.foreignKeys.flatMap((key) => {
    const targetTable = findTable(catalogue, key.target);
    const target = drafts.find(({ table }) => table === targetTable);
    const [fields, targetFields] = [keyFields(holder, key.columns), target && keyFields(target, key.targetColumns)];
    const isSound =
      target && fields && fields.length === targetFields?.length && hasKey(target) && isUnique(target, targetFields);
    return isSound ? [{ holder, key, fields, target, targetFields }] : [];
  });
  return [...groupBy(relations, ({ fields, target }) => target.name + listOf(fields)).values()].flatMap((twins) =>
    twins.slice(0, 1),
  );
}

/** Prisma wants both ends of a key to be of one type, and databases do not. */
function adoptTypes({ fields, targetFields }: Relation): void {
  for (const [field, target] of zip(fields, targetFields)) {
    if (field.type !== target.type || field.enum?.name !== target.enum?.name)
      Object.assign(field, { type: target.type, nativeType: undefined, enum: target.enum });
    if (field.default === 'autoincrement' && field !== target) field.default = undefined;
  }
}

/** A table that Prisma made for an implicit join. */
function implicitJoin(
  draft: DraftModel,
  relations: Relation[],
): { draft: DraftModel; a: DraftModel; b: DraftModel } | undefined {
  const [a, b] = ['A', 'B'].map((column) => {
    const end = relations.find(({ holder, key }) => holder === draft && key.columns.join() === column);
    return end?.target.id?.length === 1 && end.target.id[0] === end.targetFields[0] ? end.target : undefined;
  });
  const isJoin =
    draft.table.name.startsWith('_') &&
    draft.fields.length === 2 &&
    draft.table.indexes.some(({ unique, columns }) => unique && columns.length === 2);
  return isJoin && a && b && a.name <= b.name ? { draft, a, b } : undefined;
}

function addRelation(
  { holder, key, fields, target, targetFields }: Relation,
  relationNames: Names,
  isOneOfSeveral: boolean,
): void {
  const isAmbiguous = isOneOfSeveral || holder.fields.some(({ name }) => name === target.name);
  const name = relationNames.take(`${holder.name}_${fields.map((field) => field.name).join('_')}To${target.name}`);
  const suffix = isAmbiguous ? `_${name}` : '';
  const isRequired = fields.every(({ required }) => required);
  // Prisma refuses a rule that the columns do not allow, and the database would refuse to carry it out.
  const rule = (action: KeyAction): KeyAction => (action === 'SetNull' && isRequired ? 'Restrict' : action);
  const settings = `fields: ${listOf(fields)}, references: ${listOf(targetFields)}, onDelete: ${rule(key.onDelete)}, onUpdate: ${rule(key.onUpdate)}`;

  holder.relations.holding.push(
    `${holder.names.take(target.name + suffix)} ${target.name}${isRequired ? '' : '?'} @relation("${name}", ${settings})`,
  );
  const facing = target.names.take(`${holder === target ? 'other_' : ''}${holder.name}${suffix}`);
  (holder === target ? target.relations.holding : target.relations.facing).push(
    `${facing} ${holder.name}${isUnique(holder, fields) ? '?' : '[]'} @relation("${name}")`,
  );
}
