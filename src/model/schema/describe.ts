import { SetupError } from '../../util/setup-error.js';
import { Annotations } from './annotations.js';
import { findNamed, findTable, whyUnsafe, type Catalogue } from './catalogue.js';
import { describeChildLists } from './child-lists.js';
import { describeContext } from './context.js';
import { describeField } from './describe-field.js';
import type { Field, Input, Model, Schema } from './description.js';
import { parseSchema, type Dmmf, type DmmfModel } from './dmmf.js';
import { reconcileForeignKeys } from './foreign-keys.js';
import { describeImplicitJoins } from './implicit-joins.js';
import { describeInputs, describeSecrets, fillsItself, findInput, formInputsOf } from './inputs.js';
import { describeJoin } from './joins.js';
import { describeLabels } from './labels.js';
import { describeLinks } from './links.js';
import { omissionsOf } from './omissions.js';
import { findOwnModels, isOwnModel } from './own-models.js';
import { ParsedModel } from './parsed-model.js';
import { describeReferences } from './references.js';
import type { SchemaSource } from './source.js';
import { standInModel } from './stand-ins.js';
import { allOf, singular, titleOf, wordsOf } from './words.js';
import { writtenModels, type WrittenModel } from './written.js';

/**
 * Turns a Prisma schema into the description that drives every page. Throws a `SetupError` for a faulty one.
 * Without the catalogue, the database is taken to be what the schema says. `secrets` names further
 * write-only fields: `User.passwordHash`.
 */
export function describeSchema(source: SchemaSource, catalogue?: Catalogue, secrets: string[] = []): Schema {
  const dmmf = parseSchema(source);
  const written = writtenModels(source);
  const all = dmmf.models.map(
    (model) => new ParsedModel(describeModel(model, dmmf, source, written.get(model.name), catalogue, secrets), model),
  );
  if (all.length === 0) throw new SetupError('The schema has no models. Add one, or run "prisma db pull".');
  const byName = new Map(all.map((parsed) => [parsed.model.name, parsed]));

  // Models refer to each other, so each step is taken for all of them before the next.
  for (const parsed of all) parsed.model.references = describeReferences(parsed, byName);
  for (const reference of all.flatMap(({ model }) => model.references)) reference.target.dependents.push(reference);
  for (const parsed of all) {
    const { model } = parsed;
    model.join = describeJoin(parsed, byName);
    model.inputs = describeInputs(model);
    model.secrets = describeSecrets(model);
    Object.assign(model, describeLabels(parsed));
    Object.assign(model, describeContext(parsed));
    model.exactlyOne = describeExactlyOne(parsed);
    model.unaskedFor = model.whyNotCreatable ? [] : fieldsUnaskedFor(model);
    model.whyNotCreatable ??= whyNotFillable(model);
  }
  const implicitJoins = all.flatMap((parsed) => describeImplicitJoins(parsed, byName, catalogue));
  for (const reference of implicitJoins.flatMap((join) => join.references)) reference.target.dependents.push(reference);
  for (const parsed of all) parsed.model.links = describeLinks(parsed);
  for (const parsed of all) parsed.model.childLists = describeChildLists(parsed);

  const models = all.map(({ model }) => model);
  for (const model of models.filter(isOwnModel)) model.hidden = true;
  const strayKeys = catalogue ? reconcileForeignKeys([...models, ...implicitJoins], catalogue) : [];
  return {
    provider: source.provider,
    models: models.filter((model) => !isOwnModel(model)),
    implicitJoins,
    ownModels: findOwnModels(models),
    omissions: omissionsOf({ parsed: all, implicitJoins, written, strayKeys }, catalogue),
  };
}

function describeModel(
  model: DmmfModel,
  dmmf: Dmmf,
  { provider }: SchemaSource,
  written: WrittenModel | undefined,
  catalogue: Catalogue | undefined,
  secrets: string[],
): Model {
  const annotations = Annotations.ofModel(model);
  const table = { name: model.dbName ?? model.name, namespace: model.schema ?? undefined };
  const actual = catalogue && findTable(catalogue, table);
  const unsupported = written?.fields.filter(({ isUnsupported }) => isUnsupported) ?? [];
  const unsupportedColumns = unsupported.map(({ name }) => name);
  const fields = model.fields
    .filter((field) => field.kind === 'scalar' || field.kind === 'enum')
    .map((field) =>
      describeField(field, {
        modelName: model.name,
        dmmf,
        provider,
        actual: catalogue && findNamed(catalogue, actual?.columns ?? [], field.dbName ?? field.name),
        writtenDefault: written?.fields.find(({ name }) => name === field.name)?.default,
        isSecret: secrets.includes(`${model.name}.${field.name}`),
      }),
    );
  const uniques = uniquesOf(model, fields);
  // A key is part of every address, so a secret cannot be one.
  const key = uniques.find((unique) =>
    unique.every((field) => field.required && !isSecret(field) && !field.actual?.isWithheld),
  );
  const isFillable = unsupported.every((field) => !field.isRequired || field.default !== undefined);
  const title = annotations.text('title') ?? modelTitle(model.name);

  function isSecret(field: Field): boolean {
    return field.writeOnly || (field.hidden && !field.generatedBy && field.type === 'String');
  }

  function whyReadOnly(): string | undefined {
    if (annotations.has('readOnly')) return 'These records can be read here, but not changed.';
    // A table without a key is introspected as a view too.
    if (written?.isView && (key ?? actual?.isView !== false))
      return 'This is a database view, which can be read but not changed.';
    return key ? whyUnsafe(actual) : 'These records have no ID that can be shown, so they can only be listed.';
  }

  return {
    ...standInModel(table, actual, title),
    name: model.name,
    group: annotations.text('group'),
    fields,
    unsupportedColumns,
    key: key ?? [],
    uniques,
    indexes: dmmf.indexes
      .filter((index) => index.model === model.name)
      .map((index) => index.fields.flatMap(({ name }) => fields.filter((field) => field.name === name))),
    softDelete: softDeleteOf(model, fields),
    hidden: annotations.has('hidden'),
    whyReadOnly: whyReadOnly(),
    whyNotCreatable:
      whyReadOnly() ??
      // A trigger may well fill in what Prisma cannot. If it does not, the database says so.
      (isFillable || actual?.hasTriggers
        ? undefined
        : `New records cannot be added here: they need a value for ${allOf(unsupportedColumns)}, of a kind that these pages cannot write.`),
  };
}

/** `TechsLocations` is a "Tech location", `order_items` an "Order item", `ProductTagXref` a "Product tag". */
function modelTitle(name: string): string {
  const words = wordsOf(name).filter((word, index) => index === 0 || word !== 'xref');
  const joinsPlurals = words.filter((word) => singular(word) !== word).length > 1;
  return titleOf(joinsPlurals ? words.map(singular).join(' ') : singular(words.join(' '))) || name;
}

/** The primary key comes first. */
function uniquesOf(model: DmmfModel, fields: Field[]): Field[][] {
  const flagged = (flag: 'isId' | 'isUnique'): string[][] =>
    model.fields.filter((field) => field[flag]).map(({ name }) => [name]);
  const primary = model.primaryKey ? [model.primaryKey.fields] : flagged('isId');

  return [...primary, ...flagged('isUnique'), ...model.uniqueFields].flatMap((names) => {
    const unique = names.flatMap((name) => fields.filter((field) => field.name === name));
    return unique.length === names.length ? [unique] : [];
  });
}

function softDeleteOf(model: DmmfModel, fields: Field[]): Field | undefined {
  const [marked, second] = model.fields.filter((field) => Annotations.ofField(model.name, field).has('softDelete'));
  if (!marked) return undefined;
  if (second) Annotations.ofField(model.name, second).fail('softDelete', `is already on ${marked.name}.`);
  if (marked.isRequired || marked.isUpdatedAt || marked.hasDefaultValue)
    Annotations.ofField(model.name, marked).fail('softDelete', 'belongs on an optional field without a default.');
  return fields.find(({ name }) => name === marked.name);
}

function describeExactlyOne({ model, annotations }: ParsedModel): Input[][] {
  return annotations.lists('exactlyOne').map((names) =>
    names.map((name) => {
      const input = findInput(model.inputs, name);
      if (input && !input.required) return input;
      return annotations.fail('exactlyOne', `names "${name}", which is no optional field of this model.`);
    }),
  );
}

/** Binary data cannot be typed, so a new record starts with none; any other required field needs a control. */
function fieldsUnaskedFor(model: Model): Field[] {
  const typed = formInputsOf(model)
    .filter((input) => input.editable !== 'never')
    .flatMap((input) => input.fields);
  return model.fields.filter(
    (field) =>
      field.required && !fillsItself(field) && !typed.includes(field) && (field.type !== 'Bytes' || field.hidden),
  );
}

function whyNotFillable({ unaskedFor }: Model): string | undefined {
  if (unaskedFor.length === 0) return undefined;
  const titles = allOf(unaskedFor.map((field) => `“${field.title}”`));
  return `New records cannot be added here: they need a value for ${titles}, which these pages do not edit.`;
}
