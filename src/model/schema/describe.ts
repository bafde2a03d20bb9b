import { SetupError } from '../../util/setup-error.js';
import { Annotations } from './annotations.js';
import { findTable, whyNotTransactional, type Catalogue } from './catalogue.js';
import { describeField, type SchemaContext } from './describe-field.js';
import type { Field, Input, Model, Schema } from './description.js';
import { parseSchema, type DmmfModel } from './dmmf.js';
import { reconcileForeignKeys } from './foreign-keys.js';
import { describeImplicitJoins } from './implicit-joins.js';
import { describeInputs, describeSecrets, hasDefault, findInput, formInputsOf } from './inputs.js';
import { describeJoin } from './joins.js';
import { describeContext, describeLabels } from './labels.js';
import { describeChildLists, describeLinks } from './links.js';
import { findOmissions } from './omissions.js';
import { findOwnModels, isOwnModel } from './own-models.js';
import { ParsedModel } from './parsed-model.js';
import { placeholderModel } from './placeholders.js';
import { describeReferences } from './references.js';
import { type SchemaSource, parseSourceModels } from './source.js';
import { joinAnd, singular, humanize, splitWords } from './words.js';

const NEEDS_VALUE = 'New records cannot be added here: they need a value for';

/**
 * Turns a Prisma schema into the description that drives every page, or throws a `SetupError` if it is faulty. Without
 * a catalogue, the database is assumed to match the schema. `secrets` names the fields that policies make write-only,
 * like `User.passwordHash`.
 */
export function describeSchema(source: SchemaSource, catalogue?: Catalogue, secrets: string[] = []): Schema {
  const dmmf = parseSchema(source);
  const context = { dmmf, provider: source.provider, sourceModels: parseSourceModels(source), catalogue, secrets };
  const parsedModels = dmmf.models.map((model) => new ParsedModel(describeModel(context, model), model));
  const models = parsedModels.map(({ model }) => model);
  if (parsedModels.length === 0) throw new SetupError('The schema has no models. Add one, or run "prisma db pull".');
  const byName = new Map(parsedModels.map((parsed) => [parsed.model.name, parsed]));

  // Models refer to each other, so each step is finished for all models before the next step starts.
  for (const parsed of parsedModels) parsed.model.softDelete = findSoftDeleteField(parsed);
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
    const titles = model.unaskedFor.map((field) => `“${field.title}”`);
    if (titles.length > 0) model.whyNotCreatable = `${NEEDS_VALUE} ${joinAnd(titles)}, which these pages do not edit.`;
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
    omissions: findOmissions(context, parsedModels, implicitJoins, unmappedKeys),
  };
}

/** Describes what a model says about itself. `describeSchema` adds its relations, inputs and labels afterwards. */
function describeModel(context: SchemaContext, model: DmmfModel): Model {
  const { dmmf, sourceModels, catalogue } = context;
  const sourceModel = sourceModels.get(model.name);
  const annotations = new Annotations(model);
  const table = { name: model.dbName ?? model.name, namespace: model.schema ?? undefined };
  const actual = catalogue && findTable(catalogue, table);
  const unsupported = sourceModel?.fields.filter(({ isUnsupported }) => isUnsupported) ?? [];
  const unsupportedColumns = unsupported.map(({ name }) => name);
  const fields = model.fields
    .filter((field) => field.kind === 'scalar' || field.kind === 'enum')
    .map((field) => describeField(context, model, field, actual));
  const uniques = uniquesOf(model, fields);
  // A key appears in URLs, so it cannot include a secret.
  const key = uniques.find((unique) => unique.every((field) => field.required && isShowable(field)));
  const canOmitUnsupported = unsupported.every((field) => !field.isRequired || field.default !== undefined);
  const whyUnsupported = `${NEEDS_VALUE} ${joinAnd(unsupportedColumns)}, of a kind that these pages cannot write.`;
  const title = annotations.text('title') ?? modelTitle(model.name);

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
    hidden: annotations.has('hidden'),
    whyReadOnly: whyReadOnly(),
    // A trigger may fill in the columns that Prisma cannot write. If it does not, the database reports the error.
    whyNotCreatable: whyReadOnly() ?? (canOmitUnsupported || actual?.hasTriggers ? undefined : whyUnsupported),
  };
}

function isShowable({ writeOnly, hidden, generatedBy, type, actual }: Field): boolean {
  const isSecret = writeOnly || (hidden && !generatedBy && type === 'String');
  return !isSecret && !actual?.isReadDenied;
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

function findSoftDeleteField(parsed: ParsedModel): Field | undefined {
  const field = parsed.fieldMarkedAs('softDelete');
  const marked = parsed.dmmf.fields.find(({ name }) => name === field?.name);
  if (marked && (marked.isRequired || marked.isUpdatedAt || marked.hasDefaultValue))
    parsed.annotationsOf(marked.name).fail('softDelete', 'belongs on an optional field without a default.');
  return field;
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
