// Turns an implicit join into an explicit one: the model, the two relation fields, and the migration.

import { dialectOf } from '../../database/dialects/index.js';
import { quoted } from '../../database/dialects/sql.js';
import { sqlBetween } from '../../database/migrations/schema-engine.js';
import type { Link, Model, Provider, Reference, Schema } from '../../model/schema/description.js';
import { datasourceName, MODEL_BLOCK, schemaSource, type SchemaFile } from '../../model/schema/source.js';
import { raised, singular } from '../../model/schema/words.js';
import { SetupError } from '../../util/setup-error.js';

export interface Promotion {
  model: string;
  /** The lines that take the place of the two list fields. */
  fields: { model: string; name: string; line: string }[];
  /** The whole schema as it will be. */
  files: SchemaFile[];
  migration: string;
}

interface End {
  reference: Reference;
  /** The relation field in the new model. Its column is this and "Id". */
  role: string;
  /** A self relation needs each of its two relations named. */
  relation: string | undefined;
}

export async function promotionOf(
  link: Link,
  schema: Schema,
  files: SchemaFile[],
  provider: Provider,
  wanted?: string,
): Promise<Promotion> {
  const { owner, target, near, far, join } = link;
  const isSelf = owner === target;
  const farRole = lowerFirst(isSelf ? singular(link.name) : target.name);
  const roles = [lowerFirst(owner.name), farRole === lowerFirst(owner.name) ? `other${raised(farRole)}` : farRole];
  const name = wanted ?? roles.map(raised).join('');
  if (!/^[A-Za-z]\w*$/.test(name))
    throw new SetupError(`"${name}" cannot be the name of a model. Use letters, digits and underscores.`);
  if (
    schema.models.some((model) =>
      [model.name, model.table.name].some((other) => other.toLowerCase() === name.toLowerCase()),
    )
  ) {
    throw new SetupError(`The schema already has a model ${name}. Choose another name with --name.`);
  }
  const ends = [near, far].map((reference, index): End => {
    const role = roles[index] ?? '';
    return { reference, role, relation: isSelf ? `"${name}_${role}"` : undefined };
  });

  const model = modelText(name, ends, join.model, datasourceName(files));
  const fields = ends.map(({ reference: { target: end, back }, relation }) => ({
    model: end.name,
    name: back.name,
    line: `${back.name} ${name}[]${relation ? ` @relation(${relation})` : ''}`,
  }));
  const after = [
    ...files.map((file) => ({ ...file, content: withFields(file.content, fields) })),
    { path: 'promoted.prisma', content: model },
  ];
  const difference = await sqlBetween(schemaSource(files, provider), schemaSource(after, provider));
  return {
    model,
    fields,
    files: after,
    migration: dialectOf(provider).syntax.printed(migrationFrom(difference, name, ends, join.model)),
  };
}

function lowerFirst(name: string): string {
  return name.charAt(0).toLowerCase() + name.slice(1);
}

function modelText(name: string, ends: End[], { table }: Model, datasource: string): string {
  const rows = ends.flatMap(({ reference: { target, targetFields }, role, relation }) => {
    const [id] = targetFields;
    const { name: native, args = [] } = id?.nativeType ?? {};
    const type = id?.type === 'Enum' ? id.enumName : id?.type;
    const settings = [relation, `fields: [${role}Id]`, `references: [${id?.name ?? ''}]`, 'onDelete: Cascade'].filter(
      Boolean,
    );
    return [
      [
        `${role}Id`,
        type ?? '',
        native ? `@${datasource}.${native}${args.length > 0 ? `(${args.join(', ')})` : ''}` : '',
      ],
      [role, target.name, `@relation(${settings.join(', ')})`],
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

/** The fields keep their names and their comments, so annotations and the names on forms stay as they were. */
function withFields(content: string, fields: Promotion['fields']): string {
  return content.replace(MODEL_BLOCK, (block, model: string) =>
    fields
      .filter((field) => field.model === model)
      .reduce(
        (text, { name, line }) => text.replace(new RegExp(`^([ \\t]*)${name}\\s+\\w+\\[\\].*`, 'm'), `$1${line}`),
        block,
      ),
  );
}

/** Prisma's own migration drops the old table first, and every link with it. */
function migrationFrom(difference: string, name: string, ends: End[], { table }: Model): string {
  const qualified = (tableName: string): string =>
    [table.namespace, tableName].flatMap((part) => (part ? [quoted(part)] : [])).join('.');
  const creating = difference
    .replace(/\/\*[^]*?\*\/|^--.*/gm, '')
    .split(';')
    .map((statement) => `${statement.trim()};`)
    .filter((statement) => /^(CREATE|ALTER TABLE \S+ ADD)/.test(statement));
  const [to, from] = [ends.map(({ role }) => `${role}Id`), ends.map(({ reference }) => reference.name)].map((names) =>
    names.map(quoted).join(', '),
  );
  const copying = `INSERT INTO ${qualified(name)} (${to ?? ''})\nSELECT DISTINCT ${from ?? ''} FROM ${qualified(table.name)};`;
  return ['BEGIN;', ...creating, copying, `DROP TABLE ${qualified(table.name)};`, 'COMMIT;'].join('\n\n');
}
