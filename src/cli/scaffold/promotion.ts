// For the `promote` command: turns an implicit many-to-many relation into an explicit join model, and writes the
// migration.

import { dialectForProvider } from '../../database/dialects/index.js';
import { quoteName } from '../../database/dialects/sql.js';
import { generateMigrationSql } from '../../database/migrations/schema-engine.js';
import type { Link, Model, Provider, Reference, Schema } from '../../model/schema/description.js';
import { datasourceName, MODEL_BLOCK, toSchemaSource, type SchemaFile } from '../../model/schema/source.js';
import { upperFirst, singular } from '../../model/schema/words.js';
import { SetupError } from '../../util/setup-error.js';

export interface Promotion {
  model: string;
  /** The schema lines that replace the two list fields. */
  fields: { model: string; name: string; line: string }[];
  /** The whole schema after the change. */
  files: SchemaFile[];
  migration: string;
}

interface JoinEnd {
  reference: Reference;
  /** The name of the relation field in the new model. Its foreign key is this name plus "Id". */
  role: string;
  /** The relation's name in quotes. Only a self relation needs one, to tell its two ends apart. */
  relation: string | undefined;
}

export async function planPromotion(
  link: Link,
  schema: Schema,
  files: SchemaFile[],
  provider: Provider,
  requestedName?: string,
): Promise<Promotion> {
  const { owner, target, near, far, join } = link;
  const isSelf = owner === target;
  const farRole = lowerFirst(isSelf ? singular(link.name) : target.name);
  const roles = [lowerFirst(owner.name), farRole === lowerFirst(owner.name) ? `other${upperFirst(farRole)}` : farRole];
  const name = requestedName ?? roles.map(upperFirst).join('');
  if (!/^[A-Za-z]\w*$/.test(name))
    throw new SetupError(`"${name}" cannot be the name of a model. Use letters, digits and underscores.`);
  const takenNames = schema.models.flatMap((model) => [model.name, model.table.name]);
  if (takenNames.some((taken) => taken.toLowerCase() === name.toLowerCase()))
    throw new SetupError(`The schema already has a model ${name}. Choose another name with --name.`);
  const ends = [near, far].map((reference, index): JoinEnd => {
    const role = roles[index] ?? '';
    return { reference, role, relation: isSelf ? `"${name}_${role}"` : undefined };
  });

  const model = printJoinModel(name, ends, join.model, datasourceName(files));
  const fields = ends.map(({ reference: { target: end, back }, relation }) => ({
    model: end.name,
    name: back.name,
    line: `${back.name} ${name}[]${relation ? ` @relation(${relation})` : ''}`,
  }));
  const newFiles = [
    ...files.map((file) => ({ ...file, content: replaceListFields(file.content, fields) })),
    { path: 'promoted.prisma', content: model },
  ];
  const prismaSql = await generateMigrationSql(toSchemaSource(files, provider), toSchemaSource(newFiles, provider));
  const migration = dialectForProvider(provider).syntax.toPrintable(buildMigration(prismaSql, name, ends, join.model));
  return { model, fields, files: newFiles, migration };
}

function lowerFirst(name: string): string {
  return name.charAt(0).toLowerCase() + name.slice(1);
}

function printJoinModel(name: string, ends: JoinEnd[], { table }: Model, datasource: string): string {
  const rows = ends.flatMap(({ reference: { target, targetFields }, role, relation }) => {
    const [id] = targetFields;
    const { name: native, args = [] } = id?.nativeType ?? {};
    const type = id?.type === 'Enum' ? id.enumName : id?.type;
    const nativeType = native ? `@${datasource}.${native}${args.length > 0 ? `(${args.join(', ')})` : ''}` : '';
    const settings = [relation, `fields: [${role}Id]`, `references: [${id?.name ?? ''}]`, 'onDelete: Cascade'];
    return [
      [`${role}Id`, type ?? '', nativeType],
      [role, target.name, `@relation(${settings.filter(Boolean).join(', ')})`],
    ];
  });
  const widths = [0, 1].map((index) => Math.max(...rows.map((row) => row[index]?.length ?? 0)));
  const columns = ends.map(({ role }) => `${role}Id`);
  return [
    `model ${name} {`,
    ...rows.map((row) => `  ${row.map((cell, index) => cell.padEnd(widths[index] ?? 0)).join(' ')}`.trimEnd()),
    '',
    `  @@id([${columns.join(', ')}])`,
    `  @@index([${columns[1] ?? ''}])`,
    ...(table.namespace ? [`  @@schema("${table.namespace}")`] : []),
    '}',
  ].join('\n');
}

/** Replaces the two list fields. They keep their names and comments, so annotations and form fields are unchanged. */
function replaceListFields(content: string, fields: Promotion['fields']): string {
  return content.replace(MODEL_BLOCK, (block, model: string) =>
    fields
      .filter((field) => field.model === model)
      .reduce(
        (text, { name, line }) => text.replace(new RegExp(`^([ \\t]*)${name}\\s+\\w+\\[\\].*`, 'm'), `$1${line}`),
        block,
      ),
  );
}

/** Prisma's migration would drop the old table with all its links. This one copies the links before dropping it. */
function buildMigration(prismaSql: string, name: string, ends: JoinEnd[], { table }: Model): string {
  const qualified = (tableName: string): string =>
    [table.namespace, tableName].flatMap((part) => (part ? [quoteName(part)] : [])).join('.');
  const createStatements = prismaSql
    .replace(/\/\*[^]*?\*\/|^--.*/gm, '')
    .split(';')
    .map((statement) => `${statement.trim()};`)
    .filter((statement) => /^(CREATE|ALTER TABLE \S+ ADD)/.test(statement));
  const to = ends.map(({ role }) => quoteName(`${role}Id`)).join(', ');
  const from = ends.map(({ reference }) => quoteName(reference.name)).join(', ');
  const copyLinks = `INSERT INTO ${qualified(name)} (${to})\nSELECT DISTINCT ${from} FROM ${qualified(table.name)};`;
  return ['BEGIN;', ...createStatements, copyLinks, `DROP TABLE ${qualified(table.name)};`, 'COMMIT;'].join('\n\n');
}
