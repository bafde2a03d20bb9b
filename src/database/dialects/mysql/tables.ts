// The tables of a schema as Prisma creates them, with its types and its names for indexes and keys. Its schema engine has
// MySQL only in the native build, which is a download. This serves Joinery's own schemas and the model that `promote`
// writes, so it does without what Prisma's description leaves out: ignored fields and unsupported types.

import { parseSchema, type Dmmf, type DmmfField, type DmmfModel } from '../../../model/schema/dmmf.js';
import { datasourceSetting, type SchemaSource } from '../../../model/schema/source.js';
import { wordsOf } from '../../../model/schema/words.js';
import { writtenModels } from '../../../model/schema/written.js';
import { groupBy } from '../../../util/collections.js';
import { SetupError } from '../../../util/setup-error.js';
import { backticked } from './syntax.js';

interface Table {
  name: string;
  /** Its columns and indexes. */
  lines: string[];
  foreignKeys: string[];
}

/** Creates and drops whole tables. Altering one takes Prisma's own engine. */
export function difference(from: SchemaSource | undefined, to: SchemaSource): string {
  const [before, after] = [from ? tablesOf(from) : [], tablesOf(to)];
  const namesake = (tables: Table[], { name }: Table): Table | undefined => tables.find((table) => table.name === name);
  const changed = after.find((table) => JSON.stringify(namesake(before, table) ?? table) !== JSON.stringify(table));
  if (changed)
    throw new SetupError(
      `Joinery cannot write the SQL that alters ${changed.name} on MySQL. Use "prisma migrate diff --script".`,
    );
  const added = after.filter((table) => !namesake(before, table));
  return [
    ...before.filter((table) => !namesake(after, table)).map(({ name }) => `DROP TABLE ${backticked(name)};`),
    ...added.map(
      ({ name, lines }) =>
        `CREATE TABLE ${backticked(name)} (\n    ${lines.join(',\n    ')}\n) DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci;`,
    ),
    ...added.flatMap(({ name, foreignKeys }) =>
      foreignKeys.map((key) => `ALTER TABLE ${backticked(name)} ADD ${key};`),
    ),
  ].join('\n\n');
}

function tablesOf(source: SchemaSource): Table[] {
  const dmmf = parseSchema(source);
  const written = writtenModels(source);
  const models = dmmf.models.filter(({ name }) => !written.get(name)?.isView);
  const tables = [...models.map((model) => modelTable(dmmf, model)), ...implicitTables(dmmf, models)];
  const hasKeys = datasourceSetting(source.files, 'relationMode') !== '"prisma"';
  return tables.map((table) => (hasKeys ? table : { ...table, foreignKeys: [] }));
}

const storedName = ({ name, dbName }: { name: string; dbName?: string | null }): string => dbName ?? name;
const listOf = (columns: string[]): string => columns.map(backticked).join(', ');

function columnsOf(model: DmmfModel | undefined, names: readonly string[] = []): string[] {
  return names.map((name) => storedName(model?.fields.find((field) => field.name === name) ?? { name }));
}

function constraintName(table: string, columns: string[], suffix: string): string {
  return `${[table, ...columns].join('_').slice(0, 63 - suffix.length)}_${suffix}`;
}

function modelTable(dmmf: Dmmf, model: DmmfModel): Table {
  const name = storedName(model);
  const columns = model.fields
    .filter(({ kind }) => kind !== 'object')
    .map(
      (field) =>
        `${backticked(storedName(field))} ${typeOf(dmmf, field)} ${field.isRequired ? 'NOT NULL' : 'NULL'}${defaultOf(dmmf, field)}`,
    );
  const indexes = dmmf.indexes
    .filter((index) => index.model === model.name)
    .map(({ type, dbName, fields }) => {
      const indexed = columnsOf(
        model,
        fields.map((field) => field.name),
      );
      if (type === 'id') return `PRIMARY KEY (${listOf(indexed)})`;
      const indexName = backticked(dbName ?? constraintName(name, indexed, type === 'unique' ? 'key' : 'idx'));
      return `${type === 'normal' ? '' : `${type.toUpperCase()} `}INDEX ${indexName}(${listOf(indexed)})`;
    });
  const foreignKeys = model.fields
    .filter(({ relationFromFields }) => relationFromFields?.length)
    .map((field) => {
      const target = dmmf.models.find((other) => other.name === field.type);
      const isRequired = model.fields.some(
        (other) => field.relationFromFields?.includes(other.name) && other.isRequired,
      );
      const rules = [
        field.relationOnDelete ?? (isRequired ? 'Restrict' : 'SetNull'),
        field.relationOnUpdate ?? 'Cascade',
      ];
      return foreignKey(
        name,
        columnsOf(model, field.relationFromFields),
        storedName(target ?? field),
        columnsOf(target, field.relationToFields),
        rules,
      );
    });
  return { name, lines: [...columns, ...indexes], foreignKeys };
}

function foreignKey(
  table: string,
  columns: string[],
  target: string,
  targetColumns: string[],
  rules = ['Cascade', 'Cascade'],
): string {
  const [onDelete = '', onUpdate = ''] = rules.map((rule) => wordsOf(rule).join(' ').toUpperCase());
  return `CONSTRAINT ${backticked(constraintName(table, columns, 'fkey'))} FOREIGN KEY (${listOf(columns)}) REFERENCES ${backticked(target)}(${listOf(targetColumns)}) ON DELETE ${onDelete} ON UPDATE ${onUpdate}`;
}

function implicitTables(dmmf: Dmmf, models: DmmfModel[]): Table[] {
  const lists = models.flatMap((model) =>
    model.fields
      .filter(({ kind, isList }) => kind === 'object' && isList)
      .map(({ relationName }) => ({ model, relationName })),
  );
  const joins = [...groupBy(lists, ({ relationName }) => relationName)].filter(([, ends]) => ends.length === 2);
  return joins.map(([relationName = '', ends]) => {
    const name = `_${relationName}`;
    const sides = ends
      .sort((a, b) => (a.model.name < b.model.name ? -1 : 1))
      .flatMap(({ model }, index) =>
        model.fields.filter(({ isId }) => isId).map((id) => ({ column: index === 0 ? 'A' : 'B', model, id })),
      );
    return {
      name,
      lines: [
        ...sides.map(({ column, id }) => `${backticked(column)} ${typeOf(dmmf, id)} NOT NULL`),
        `UNIQUE INDEX ${backticked(`${name}_AB_unique`)}(${listOf(['A', 'B'])})`,
        `INDEX ${backticked(`${name}_B_index`)}(${listOf(['B'])})`,
      ],
      foreignKeys: sides.map(({ column, model, id }) =>
        foreignKey(name, [column], storedName(model), [storedName(id)]),
      ),
    };
  });
}

const TYPES: Record<string, string> = {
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

const literal = (text: string): string => `'${text.replace(/['\\]/g, '$&$&')}'`;

function valuesOf({ enums }: Dmmf, { type }: DmmfField): Dmmf['enums'][number]['values'] {
  return enums.find(({ name }) => name === type)?.values ?? [];
}

function typeOf(dmmf: Dmmf, field: DmmfField): string {
  if (field.kind === 'enum') return `ENUM(${valuesOf(dmmf, field).map(storedName).map(literal).join(', ')})`;
  const [native, args = []] = field.nativeType ?? [];
  if (native === undefined) return TYPES[field.type] ?? '';
  return `${native.replace(/^Unsigned(.*)/, '$1 Unsigned').toUpperCase()}${args.length > 0 ? `(${args.join(', ')})` : ''}`;
}

/** Prisma's client fills in the other kinds itself. */
function defaultOf(dmmf: Dmmf, field: DmmfField): string {
  const given = field.default;
  if (given === undefined || /JSON|TEXT|BLOB/.test(typeOf(dmmf, field))) return '';
  if (typeof given !== 'object') {
    const text = storedName(valuesOf(dmmf, field).find(({ name }) => name === given) ?? { name: String(given) });
    if (field.type === 'DateTime')
      return ` DEFAULT ${literal(new Date(text).toISOString().replace('T', ' ').slice(0, -1))}`;
    return ` DEFAULT ${field.kind === 'enum' || field.type === 'String' ? literal(text) : text}`;
  }
  const { name, args } = given as { name: string; args: unknown[] };
  if (name === 'autoincrement') return ' AUTO_INCREMENT';
  if (name === 'now') return ` DEFAULT CURRENT_TIMESTAMP(${field.nativeType ? (field.nativeType[1][0] ?? 0) : 3})`;
  return name === 'dbgenerated' && args.length > 0 ? ` DEFAULT ${String(args[0])}` : '';
}
