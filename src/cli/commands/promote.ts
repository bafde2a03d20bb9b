import { dialectForProvider, parseDatabaseUrl } from '../../database/dialects/index.js';
import { quoteName } from '../../database/dialects/sql.js';
import { generateMigrationSql } from '../../database/migrations/schema-engine.js';
import { describeSchema } from '../../model/schema/describe.js';
import type { Provider, Link, Model, Reference, Schema } from '../../model/schema/description.js';
import { getModelOrLink } from '../../model/schema/lookup.js';
import { toSchemaSource, datasourceName, MODEL_BLOCK } from '../../model/schema/source.js';
import { upperFirst, singular } from '../../model/schema/words.js';
import { zip } from '../../util/collections.js';
import { SetupError } from '../../util/setup-error.js';
import { findDatabase } from '../discovery.js';
import { findSchema, type ProjectFlags } from '../project.js';

export interface PromoteFlags extends ProjectFlags {
  name?: string;
  provider?: Provider;
  sql?: boolean;
}

/** Prints the steps that turn an implicit many-to-many relation into a join model. Changes no file and no data. */
export async function promote(relation: string, flags: PromoteFlags): Promise<void> {
  const { files } = await findSchema(flags);
  const schema = describeSchema(toSchemaSource(files));
  const { link } = getModelOrLink(schema, relation);
  if (!link) throw new SetupError(`Name a relation, as Model.field. ${relation} is a model.`);
  if (!link.join.model.implicit)
    throw new SetupError(`${relation} is explicit already. Add your fields to the model ${link.join.model.name}.`);

  const location = flags.url === undefined ? await findDatabase(files) : parseDatabaseUrl(flags.url);
  const provider = flags.provider ?? location?.dialect.provider ?? dialectForProvider(schema.provider).provider;
  const { name, ends } = nameJoin(link, schema, flags.name);
  const model = printJoinModel(name, ends, link.join.model, datasourceName(files));
  const fields = ends.map(({ reference: { target: end, back }, relation: relationName }) => ({
    model: end.name,
    name: back.name,
    line: `${back.name} ${name}[]${relationName ? ` @relation(${relationName})` : ''}`,
  }));
  const newFiles = [
    ...files.map((file) => ({ ...file, content: replaceListFields(file.content, fields) })),
    { path: 'promoted.prisma', content: model },
  ];
  const prismaSql = await generateMigrationSql(toSchemaSource(files, provider), toSchemaSource(newFiles, provider));
  const { syntax } = dialectForProvider(provider);
  const migration = syntax.toPrintable(buildMigration(prismaSql, name, ends, link.join.model));
  const steps = [
    `// 1. Add this model to the schema:\n\n${model}`,
    `// 2. Change these two fields:\n\n${fields.map((field) => `// in model ${field.model}\n${field.line}`).join('\n')}`,
    `// 3. Run "prisma migrate dev --create-only", and replace the SQL that it writes with this, for ${provider}.\n//    Prisma's own would drop every link. Add payload in a later migration.\n\n${migration}`,
  ];
  console.log(flags.sql ? migration : steps.join('\n\n'));
}

/** A schema line that replaces one of the relation's two list fields. */
type ListField = Record<'model' | 'name' | 'line', string>;

interface JoinEnd {
  reference: Reference;
  /** The name of the relation field in the new model. Its foreign key is this name plus "Id". */
  role: string;
  /** The relation's name in quotes. Only a self relation needs one, to tell its two ends apart. */
  relation: string | undefined;
}

/** Names the new model and its two ends. */
function nameJoin(link: Link, schema: Schema, requestedName: string | undefined): { name: string; ends: JoinEnd[] } {
  const { owner, target, near, far } = link;
  const isSelf = owner === target;
  const farRole = lowerFirst(isSelf ? singular(link.name) : target.name);
  const roles = [lowerFirst(owner.name), farRole === lowerFirst(owner.name) ? `other${upperFirst(farRole)}` : farRole];
  const name = requestedName ?? roles.map(upperFirst).join('');
  if (!/^[A-Za-z]\w*$/.test(name))
    throw new SetupError(`"${name}" cannot be the name of a model. Use letters, digits and underscores.`);
  const takenNames = schema.models.flatMap((model) => [model.name, model.table.name]);
  if (takenNames.some((taken) => taken.toLowerCase() === name.toLowerCase()))
    throw new SetupError(`The schema already has a model ${name}. Choose another name with --name.`);
  const relationName = (role: string): string | undefined => (isSelf ? `"${name}_${role}"` : undefined);
  const ends = zip([near, far], roles).map(([reference, role]) => ({ reference, role, relation: relationName(role) }));
  return { name, ends };
}

/** Unlike `lowerFirst` in words.ts, this also changes an acronym, so that a field differs from its model's name. */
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
function replaceListFields(content: string, fields: ListField[]): string {
  const replaceField = (block: string, { name, line }: ListField): string =>
    block.replace(new RegExp(`^([ \\t]*)${name}\\s+\\w+\\[\\].*`, 'm'), `$1${line}`);
  return content.replace(MODEL_BLOCK, (block, model: string) =>
    fields.filter((field) => field.model === model).reduce(replaceField, block),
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
