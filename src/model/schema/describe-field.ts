import { Annotations } from './annotations.js';
import type { ActualColumn } from './catalogue.js';
import type { Field, Provider, ScalarType } from './description.js';
import type { Dmmf, DmmfField } from './dmmf.js';
import { looksSecret } from './secrets.js';
import { titleOf, wordsOf } from './words.js';

const CREATION_TIME = /^(date_?)?(created|inserted)(_?(at|on|date|time))?$/i;

export interface FieldSetting {
  modelName: string;
  dmmf: Dmmf;
  provider: Provider;
  actual: ActualColumn | undefined;
  /** What stands in its `@default()`. */
  writtenDefault: string | undefined;
  /** Whether a policy names it among its `secrets`. */
  isSecret: boolean;
}

export function describeField(field: DmmfField, setting: FieldSetting): Field {
  const { modelName, dmmf, provider, actual, writtenDefault = '', isSecret } = setting;
  const annotations = Annotations.ofField(modelName, field);
  const [nativeName, nativeArgs = []] = field.nativeType ?? [];
  const generatedBy = annotations.has('position') ? 'position' : actual?.computed ? 'dbgenerated' : generatorOf(field);
  const isTimestamp = generatedBy === 'updatedAt' || (generatedBy === 'now' && CREATION_TIME.test(field.name));
  const enumValues = dmmf.enums.find(({ name }) => field.kind === 'enum' && name === field.type)?.values;

  const writeOnly = isSecret || annotations.has('writeOnly');
  return {
    name: field.name,
    modelName,
    column: field.dbName ?? field.name,
    actual,
    title: annotations.text('title') ?? titleOf(isSecret ? typedName(field.name) : field.name),
    provider,
    type: field.kind === 'enum' ? 'Enum' : (field.type as ScalarType),
    nativeType: nativeName ? { name: nativeName, args: nativeArgs.map(Number) } : undefined,
    enumName: enumValues && field.type,
    enumValues: enumValues?.map(({ name, dbName }) => ({ name, stored: dbName ?? name })) ?? [],
    list: field.isList,
    required: field.isRequired && !field.isList,
    defaultValue: generatedBy ? undefined : field.default,
    defaultTexts: generatedBy ? undefined : defaultTextsOf(field, writtenDefault),
    generatedBy,
    generatorArgument: Number(/\((\d+)\)/.exec(writtenDefault)?.[1]) || undefined,
    maxLength: maxLengthOf(field, annotations),
    range: rangeOf(annotations),
    dateOnly: annotations.has('date') || nativeName === 'Date',
    multiline: annotations.has('multiline'),
    hidden:
      writeOnly ||
      (annotations.has('hidden') && !annotations.has('softDelete')) ||
      actual?.isWithheld === true ||
      (looksSecret(field.name, field.type, modelName) && !annotations.has('visible')),
    readOnly: annotations.has('readOnly') || isTimestamp || field.type === 'Bytes' || actual?.computed === true,
    writeOnly,
  };
}

/** What is typed into `passwordHash` is a password. */
function typedName(name: string): string {
  const words = wordsOf(name).filter((word) => !/^(hash|hashed|digest|encrypted)$/.test(word));
  return words.join(' ') || name;
}

function generatorOf(field: DmmfField): string | undefined {
  if (field.isUpdatedAt) return 'updatedAt';
  return typeof field.default === 'object' && 'name' in field.default ? field.default.name : undefined;
}

/** Prisma reports a number as a float, and not even the nearest one, so numbers are taken from the schema's text. */
function defaultTextsOf({ type, default: reported }: DmmfField, written: string): string[] | undefined {
  if (reported === undefined) return undefined;
  const numbers = /^(Int|BigInt|Float|Decimal)$/.test(type) ? written.match(/-?\d+(\.\d+)?(e[+-]?\d+)?/gi) : null;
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
