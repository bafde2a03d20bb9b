import { Annotations } from './annotations.js';
import { findByName, type ActualTable, type Catalogue } from './catalogue.js';
import type { Field, Provider, ScalarType } from './description.js';
import type { Dmmf, DmmfField, DmmfModel } from './dmmf.js';
import { looksSecret } from './secret-detection.js';
import type { SourceModel } from './source.js';
import { humanize, splitWords } from './words.js';

const CREATION_TIME = /^(date_?)?(created|inserted)(_?(at|on|date|time))?$/i;

/** Everything that a description is built from. */
export interface SchemaContext {
  dmmf: Dmmf;
  provider: Provider;
  sourceModels: Map<string, SourceModel>;
  catalogue: Catalogue | undefined;
  /** The fields that a policy lists in its `secrets`, which makes them write-only. */
  secrets: string[];
}

/** Describes one scalar or enum field, from Prisma's description, its annotations and its real column. */
export function describeField(context: SchemaContext, model: DmmfModel, field: DmmfField, table?: ActualTable): Field {
  const { dmmf, provider, sourceModels, catalogue, secrets } = context;
  const actual = catalogue && findByName(catalogue, table?.columns ?? [], field.dbName ?? field.name);
  const defaultSource = sourceModels.get(model.name)?.fields.find(({ name }) => name === field.name)?.default ?? '';
  const isSecret = secrets.includes(`${model.name}.${field.name}`);
  const annotations = new Annotations(model, field);
  const [nativeName, nativeArgs = []] = field.nativeType ?? [];
  const generatedBy = annotations.has('position') ? 'position' : actual?.computed ? 'dbgenerated' : generatorOf(field);
  const isTimestamp = generatedBy === 'updatedAt' || (generatedBy === 'now' && CREATION_TIME.test(field.name));
  const enumValues = dmmf.enums.find(({ name }) => field.kind === 'enum' && name === field.type)?.values;

  const writeOnly = isSecret || annotations.has('writeOnly');
  return {
    name: field.name,
    modelName: model.name,
    column: field.dbName ?? field.name,
    actual,
    title: annotations.text('title') ?? humanize(isSecret ? withoutHashWords(field.name) : field.name),
    provider,
    type: field.kind === 'enum' ? 'Enum' : (field.type as ScalarType),
    nativeType: nativeName ? { name: nativeName, args: nativeArgs.map(Number) } : undefined,
    enumName: enumValues && field.type,
    enumValues: enumValues?.map(({ name, dbName }) => ({ name, stored: dbName ?? name })) ?? [],
    list: field.isList,
    required: field.isRequired && !field.isList,
    defaultValue: generatedBy ? undefined : field.default,
    defaultTexts: generatedBy ? undefined : defaultTextsOf(field, defaultSource),
    generatedBy,
    generatorArgument: Number(/\((\d+)\)/.exec(defaultSource)?.[1]) || undefined,
    maxLength: maxLengthOf(field, annotations),
    range: rangeOf(annotations),
    dateOnly: annotations.has('date') || nativeName === 'Date',
    multiline: annotations.has('multiline'),
    hidden:
      writeOnly ||
      (annotations.has('hidden') && !annotations.has('softDelete')) ||
      actual?.isReadDenied === true ||
      (looksSecret(field.name, field.type, model.name) && !annotations.has('visible')),
    readOnly: annotations.has('readOnly') || isTimestamp || field.type === 'Bytes' || actual?.computed === true,
    writeOnly,
  };
}

/** Drops words such as "hash" from a secret's name, because what a person types into `passwordHash` is a password. */
function withoutHashWords(name: string): string {
  const words = splitWords(name).filter((word) => !/^(hash|hashed|digest|encrypted)$/.test(word));
  return words.join(' ') || name;
}

function generatorOf(field: DmmfField): string | undefined {
  if (field.isUpdatedAt) return 'updatedAt';
  return typeof field.default === 'object' && 'name' in field.default ? field.default.name : undefined;
}

/** Prisma reports a number as a float, and not even the nearest one, so numbers are taken from the schema's text. */
function defaultTextsOf({ type, default: reported }: DmmfField, source: string): string[] | undefined {
  if (reported === undefined) return undefined;
  const numbers = /^(Int|BigInt|Float|Decimal)$/.test(type) ? source.match(/-?\d+(\.\d+)?(e[+-]?\d+)?/gi) : null;
  const items = [reported].flat() as (string | number | boolean)[];
  return items.map((item, index) => numbers?.[index] ?? String(item));
}

function maxLengthOf(field: DmmfField, annotations: Annotations): number | undefined {
  const nativeLength = field.type === 'String' ? field.nativeType?.[1][0] : undefined;
  const limits = [nativeLength, annotations.list('length')?.[0]].filter(Boolean).map(Number);
  return limits.length > 0 ? Math.min(...limits) : undefined;
}

function rangeOf(annotations: Annotations): Field['range'] {
  const [min, max] = annotations.list('range') ?? [];
  if (min === undefined || max === undefined) return undefined;
  if (Number(min) > Number(max)) annotations.fail('range', 'takes the lower bound first.');
  return { min, max };
}
