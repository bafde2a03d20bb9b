// Writes the CREATE TABLE statements for a Prisma schema on MySQL, with Prisma's types and its names for indexes and
// keys. Prisma's schema engine supports MySQL only in its native build, which needs a download. This file serves only
// Joinery's own schemas and `promote`, so it omits what Prisma's DMMF omits: ignored fields and unsupported types.

import { parseSchema, type Dmmf, type DmmfField, type DmmfModel } from '../../../model/schema/dmmf.js';
import { datasourceSetting, type SchemaSource, parseSourceModels } from '../../../model/schema/source.js';
import { splitWords } from '../../../model/schema/words.js';
import { groupBy } from '../../../util/collections.js';
import { SetupError } from '../../../util/setup-error.js';
import { backtick } from './syntax.js';

interface Table {
  name: string;
  /** The definitions of the table's columns and indexes. */
  definitions: string[];
  foreignKeys: string[];
}

/** Returns the SQL that creates and drops whole tables. Throws if a table changed, which needs Prisma's own engine. */
export function diffTables(from: SchemaSource | undefined, to: SchemaSource): string {
  const [before, after] = [from ? describeTables(from) : [], describeTables(to)];
  const findIn = (tables: Table[], { name }: Table): Table | undefined => tables.find((table) => table.name === name);
  const changed = after.find((table) => JSON.stringify(findIn(before, table) ?? table) !== JSON.stringify(table));
  if (changed)
    throw new SetupError(
      `Joinery cannot write the SQL that alters ${changed.name} on MySQL. Use "prisma migrate diff --script".`,
    );
  const added = after.filter((table) => !findIn(before, table));
  const dropped = before.filter((table) => !findIn(after, table));
  return [
    ...dropped.map(({ name }) => `DROP TABLE ${backtick(name)};`),
    ...added.map(createTableSql),
    ...added.flatMap((table) => table.foreignKeys.map((key) => `ALTER TABLE ${backtick(table.name)} ADD ${key};`)),
  ].join('\n\n');
}

function createTableSql({ name, definitions }: Table): string {
  const options = 'DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci';
  return `CREATE TABLE ${backtick(name)} (\n    ${definitions.join(',\n    ')}\n) ${options};`;
}

function describeTables(source: SchemaSource): Table[] {
  const dmmf = parseSchema(source);
  const written = parseSourceModels(source);
  const models = dmmf.models.filter(({ name }) => !written.get(name)?.isView);
  const tables = [...models.map((model) => describeModelTable(dmmf, model)), ...describeJoinTables(dmmf, models)];
  const hasForeignKeys = datasourceSetting(source.files, 'relationMode') !== '"prisma"';
  return tables.map((table) => (hasForeignKeys ? table : { ...table, foreignKeys: [] }));
}

const dbNameOf = ({ name, dbName }: { name: string; dbName?: string | null }): string => dbName ?? name;
const columnList = (columns: string[]): string => columns.map(backtick).join(', ');
/** An index or a referenced table, followed by its columns. */
const withColumns = (name: string, columns: string[]): string => `${backtick(name)}(${columnList(columns)})`;

function columnNames(model: DmmfModel | undefined, names: readonly string[] = []): string[] {
  return names.map((name) => dbNameOf(model?.fields.find((field) => field.name === name) ?? { name }));
}

function constraintName(table: string, columns: string[], suffix: string): string {
  return `${[table, ...columns].join('_').slice(0, 63 - suffix.length)}_${suffix}`;
}

function describeModelTable(dmmf: Dmmf, model: DmmfModel): Table {
  const columns = model.fields.filter(({ kind }) => kind !== 'object').map((field) => columnSql(dmmf, field));
  const indexes = dmmf.indexes.filter((index) => index.model === model.name).map((index) => indexSql(model, index));
  const relations = model.fields.filter(({ relationFromFields }) => relationFromFields?.length);
  const foreignKeys = relations.map((field) => relationSql(dmmf, model, field));
  return { name: dbNameOf(model), definitions: [...columns, ...indexes], foreignKeys };
}

function columnSql(dmmf: Dmmf, field: DmmfField): string {
  const nullability = field.isRequired ? 'NOT NULL' : 'NULL';
  return `${backtick(dbNameOf(field))} ${typeSql(dmmf, field)} ${nullability}${defaultSql(dmmf, field)}`;
}

function indexSql(model: DmmfModel, { type, dbName, fields }: Dmmf['indexes'][number]): string {
  const fieldNames = fields.map(({ name }) => name);
  const columns = columnNames(model, fieldNames);
  if (type === 'id') return `PRIMARY KEY (${columnList(columns)})`;
  const name = dbName ?? constraintName(dbNameOf(model), columns, type === 'unique' ? 'key' : 'idx');
  return `${type === 'normal' ? '' : `${type.toUpperCase()} `}INDEX ${withColumns(name, columns)}`;
}

function relationSql(dmmf: Dmmf, model: DmmfModel, field: DmmfField): string {
  const target = dmmf.models.find((other) => other.name === field.type);
  const isRequired = model.fields.some((other) => field.relationFromFields?.includes(other.name) && other.isRequired);
  const rules = [field.relationOnDelete ?? (isRequired ? 'Restrict' : 'SetNull'), field.relationOnUpdate ?? 'Cascade'];
  const columns = columnNames(model, field.relationFromFields);
  const targetColumns = columnNames(target, field.relationToFields);
  return foreignKeySql(dbNameOf(model), columns, withColumns(dbNameOf(target ?? field), targetColumns), rules);
}

/** `target` is the referenced table with its columns, as SQL. */
function foreignKeySql(table: string, columns: string[], target: string, rules = ['Cascade', 'Cascade']): string {
  const [onDelete = '', onUpdate = ''] = rules.map((rule) => splitWords(rule).join(' ').toUpperCase());
  return `CONSTRAINT ${backtick(constraintName(table, columns, 'fkey'))} FOREIGN KEY (${columnList(columns)}) REFERENCES ${target} ON DELETE ${onDelete} ON UPDATE ${onUpdate}`;
}

/** Returns the join tables, with columns A and B, that Prisma creates for implicit many-to-many relations. */
function describeJoinTables(dmmf: Dmmf, models: DmmfModel[]): Table[] {
  const listFields = models.flatMap((model) =>
    model.fields.filter(({ kind, isList }) => kind === 'object' && isList).map((field) => ({ model, field })),
  );
  const joins = [...groupBy(listFields, ({ field }) => field.relationName)].filter(([, ends]) => ends.length === 2);
  return joins.map(([relationName = '', ends]) => {
    const name = `_${relationName}`;
    const sides = ends
      .sort((a, b) => (a.model.name < b.model.name ? -1 : 1))
      .flatMap(({ model }, index) =>
        model.fields
          .filter(({ isId }) => isId)
          .map((id) => ({ column: index ? 'B' : 'A', table: dbNameOf(model), id })),
      );
    return {
      name,
      definitions: [
        ...sides.map(({ column, id }) => `${backtick(column)} ${typeSql(dmmf, id)} NOT NULL`),
        `UNIQUE INDEX ${withColumns(`${name}_AB_unique`, ['A', 'B'])}`,
        `INDEX ${withColumns(`${name}_B_index`, ['B'])}`,
      ],
      foreignKeys: sides.map(({ column, table, id }) =>
        foreignKeySql(name, [column], withColumns(table, [dbNameOf(id)])),
      ),
    };
  });
}

const DEFAULT_TYPES: Record<string, string> = {
  String: 'VARCHAR(191)',
  Boolean: 'BOOLEAN',
  Int: 'INTEGER',
  BigInt: 'BIGINT',
  Float: 'DOUBLE',
  Decimal: 'DECIMAL(65, 30)',
  DateTime: 'DATETIME(3)',
  Json: 'JSON',
  Bytes: 'LONGBLOB',
};

const stringLiteral = (text: string): string => `'${text.replace(/['\\]/g, '$&$&')}'`;

function enumValuesOf({ enums }: Dmmf, { type }: DmmfField): Dmmf['enums'][number]['values'] {
  return enums.find(({ name }) => name === type)?.values ?? [];
}

function typeSql(dmmf: Dmmf, field: DmmfField): string {
  if (field.kind === 'enum') return `ENUM(${enumValuesOf(dmmf, field).map(dbNameOf).map(stringLiteral).join(', ')})`;
  const [native, args = []] = field.nativeType ?? [];
  if (native === undefined) return DEFAULT_TYPES[field.type] ?? '';
  return `${native.replace(/^Unsigned(.*)/, '$1 Unsigned').toUpperCase()}${args.length > 0 ? `(${args.join(', ')})` : ''}`;
}

/** Returns the DEFAULT clause. Defaults such as `uuid()` get none, because Prisma's client generates them. */
function defaultSql(dmmf: Dmmf, field: DmmfField): string {
  const declared = field.default;
  if (declared === undefined || /JSON|TEXT|BLOB/.test(typeSql(dmmf, field))) return '';
  if (typeof declared !== 'object') {
    const enumValue = enumValuesOf(dmmf, field).find(({ name }) => name === declared);
    const text = enumValue ? dbNameOf(enumValue) : String(declared);
    if (field.type === 'DateTime')
      return ` DEFAULT ${stringLiteral(new Date(text).toISOString().replace('T', ' ').slice(0, -1))}`;
    return ` DEFAULT ${field.kind === 'enum' || field.type === 'String' ? stringLiteral(text) : text}`;
  }
  const { name, args } = declared as { name: string; args: unknown[] };
  if (name === 'autoincrement') return ' AUTO_INCREMENT';
  if (name === 'now') return ` DEFAULT CURRENT_TIMESTAMP(${field.nativeType ? (field.nativeType[1][0] ?? 0) : 3})`;
  return name === 'dbgenerated' && args.length > 0 ? ` DEFAULT ${String(args[0])}` : '';
}
