import { SetupError } from '../../util/setup-error.js';
import { Annotations } from './annotations.js';
import { findByName, findTable, whyNotTransactional, type Catalogue } from './catalogue.js';
import { describeChildLists } from './child-lists.js';
import { describeField } from './describe-field.js';
import type { Field, Input, Model, Schema } from './description.js';
import { parseSchema, type Dmmf, type DmmfModel } from './dmmf.js';
import { reconcileForeignKeys } from './foreign-keys.js';
import { describeImplicitJoins } from './implicit-joins.js';
import { describeInputs, describeSecrets, hasDefault, findInput, formInputsOf } from './inputs.js';
import { describeJoin } from './joins.js';
import { describeContext, describeLabels } from './labels.js';
import { describeLinks } from './links.js';
import { findOmissions } from './omissions.js';
import { findOwnModels, isOwnModel } from './own-models.js';
import { ParsedModel } from './parsed-model.js';
import { describeReferences } from './references.js';
import type { SchemaSource } from './source.js';
import { placeholderModel } from './placeholders.js';
import { joinAnd, singular, humanize, splitWords } from './words.js';
import { parseSourceModels, type SourceModel } from './source-models.js';

const NEEDS_VALUE = 'New records cannot be added here: they need a value for';

/**
 * Turns a Prisma schema into the description that drives every page, or throws a `SetupError` if it is faulty. Without
 * a catalogue, the database is assumed to match the schema. `secrets` names the fields that policies make write-only,
 * like `User.passwordHash`.
 */
export function describeSchema(source: SchemaSource, catalogue?: Catalogue, secrets: string[] = []): Schema {
  const dmmf = parseSchema(source);
  const sourceModels = parseSourceModels(source);
  const parsedModels = dmmf.models.map((model) => {
    const described = describeModel(model, dmmf, source, sourceModels.get(model.name), catalogue, secrets);
    return new ParsedModel(described, model);
  });
  const models = parsedModels.map(({ model }) => model);
  if (parsedModels.length === 0) throw new SetupError('The schema has no models. Add one, or run "prisma db pull".');
  const byName = new Map(parsedModels.map((parsed) => [parsed.model.name, parsed]));

  // Models refer to each other, so each step is finished for all models before the next step starts.
  for (const parsed of parsedModels) parsed.model.references = describeReferences(parsed, byName);
  for (const reference of models.flatMap((model) => model.references)) reference.target.dependents.push(reference);
  for (const parsed of parsedModels) {
    const { model } = parsed;
    model.join = describeJoin(parsed, byName);
    model.inputs = describeInputs(model);
    model.secrets = describeSecrets(model);
    Object.assign(model, describeLabels(parsed));
    Object.assign(model, describeContext(parsed));
    model.exactlyOne = describeExactlyOne(parsed);
    model.unaskedFor = model.whyNotCreatable ? [] : requiredFieldsWithoutInput(model);
    model.whyNotCreatable ??= whyInputsAreMissing(model);
  }
  const implicitJoins = parsedModels.flatMap((parsed) => describeImplicitJoins(parsed, byName, catalogue));
  for (const reference of implicitJoins.flatMap((join) => join.references)) reference.target.dependents.push(reference);
  for (const parsed of parsedModels) parsed.model.links = describeLinks(parsed);
  for (const parsed of parsedModels) parsed.model.childLists = describeChildLists(parsed);

  for (const model of models.filter(isOwnModel)) model.hidden = true;
  const unmappedKeys = catalogue ? reconcileForeignKeys([...models, ...implicitJoins], catalogue) : [];
  return {
    provider: source.provider,
    models: models.filter((model) => !isOwnModel(model)),
    implicitJoins,
    ownModels: findOwnModels(models),
    omissions: findOmissions({ parsed: parsedModels, implicitJoins, sourceModels, unmappedKeys }, catalogue),
  };
}

/** Describes what a model says about itself. `describeSchema` adds its relations, inputs and labels afterwards. */
function describeModel(
  model: DmmfModel,
  dmmf: Dmmf,
  { provider }: SchemaSource,
  sourceModel: SourceModel | undefined,
  catalogue: Catalogue | undefined,
  secrets: string[],
): Model {
  const annotations = Annotations.ofModel(model);
  const table = { name: model.dbName ?? model.name, namespace: model.schema ?? undefined };
  const actual = catalogue && findTable(catalogue, table);
  const unsupported = sourceModel?.fields.filter(({ isUnsupported }) => isUnsupported) ?? [];
  const unsupportedColumns = unsupported.map(({ name }) => name);
  const fields = model.fields
    .filter((field) => field.kind === 'scalar' || field.kind === 'enum')
    .map((field) =>
      describeField(field, {
        modelName: model.name,
        dmmf,
        provider,
        actual: catalogue && findByName(catalogue, actual?.columns ?? [], field.dbName ?? field.name),
        defaultSource: sourceModel?.fields.find(({ name }) => name === field.name)?.default,
        isSecret: secrets.includes(`${model.name}.${field.name}`),
      }),
    );
  const uniques = uniquesOf(model, fields);
  // A key appears in URLs, so it cannot include a secret.
  const key = uniques.find((unique) =>
    unique.every((field) => field.required && !isSecret(field) && !field.actual?.isReadDenied),
  );
  // A trigger may fill in the columns that Prisma cannot write. If it does not, the database reports the error.
  const canInsert = unsupported.every((one) => !one.isRequired || one.default !== undefined) || actual?.hasTriggers;
  const whyUnsupported = `${NEEDS_VALUE} ${joinAnd(unsupportedColumns)}, of a kind that these pages cannot write.`;
  const title = annotations.text('title') ?? modelTitle(model.name);

  function isSecret(field: Field): boolean {
    return field.writeOnly || (field.hidden && !field.generatedBy && field.type === 'String');
  }

  function whyReadOnly(): string | undefined {
    if (annotations.has('readOnly')) return 'These records can be read here, but not changed.';
    // Introspection also writes a table without a key as a view. Such a table gets the message about its missing ID.
    if (sourceModel?.isView && (key ?? actual?.isView !== false))
      return 'This is a database view, which can be read but not changed.';
    return key
      ? whyNotTransactional(actual)
      : 'These records have no ID that can be shown, so they can only be listed.';
  }

  return {
    ...placeholderModel(table, actual, title),
    name: model.name,
    group: annotations.text('group'),
    fields,
    unsupportedColumns,
    key: key ?? [],
    uniques,
    indexes: dmmf.indexes
      .filter((index) => index.model === model.name)
      .map((index) => index.fields.flatMap(({ name }) => fields.filter((field) => field.name === name))),
    softDelete: findSoftDeleteField(model, fields),
    hidden: annotations.has('hidden'),
    whyReadOnly: whyReadOnly(),
    whyNotCreatable: whyReadOnly() ?? (canInsert ? undefined : whyUnsupported),
  };
}

/** `TechsLocations` is a "Tech location", `order_items` an "Order item", `ProductTagXref` a "Product tag". */
function modelTitle(name: string): string {
  const words = splitWords(name).filter((word, index) => index === 0 || word !== 'xref');
  const hasSeveralPlurals = words.filter((word) => singular(word) !== word).length > 1;
  return humanize(hasSeveralPlurals ? words.map(singular).join(' ') : singular(words.join(' '))) || name;
}

/** Every unique set of fields, with the primary key first. */
function uniquesOf(model: DmmfModel, fields: Field[]): Field[][] {
  const fieldsWith = (flag: 'isId' | 'isUnique'): string[][] =>
    model.fields.filter((field) => field[flag]).map(({ name }) => [name]);
  const primary = model.primaryKey ? [model.primaryKey.fields] : fieldsWith('isId');

  return [...primary, ...fieldsWith('isUnique'), ...model.uniqueFields].flatMap((names) => {
    const unique = names.flatMap((name) => fields.filter((field) => field.name === name));
    return unique.length === names.length ? [unique] : [];
  });
}

function findSoftDeleteField(model: DmmfModel, fields: Field[]): Field | undefined {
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

/** The required fields that no form asks for. Visible binary data is exempt, because it starts out empty. */
function requiredFieldsWithoutInput(model: Model): Field[] {
  const editableFields = formInputsOf(model)
    .filter((input) => input.editable !== 'never')
    .flatMap((input) => input.fields);
  return model.fields
    .filter((field) => field.required && !hasDefault(field) && !editableFields.includes(field))
    .filter((field) => field.type !== 'Bytes' || field.hidden);
}

function whyInputsAreMissing({ unaskedFor }: Model): string | undefined {
  if (unaskedFor.length === 0) return undefined;
  const titles = joinAnd(unaskedFor.map((field) => `“${field.title}”`));
  return `${NEEDS_VALUE} ${titles}, which these pages do not edit.`;
}
