import { dialectForProvider, parseDatabaseUrl } from '../../database/dialects/index.js';
import { describeSchema } from '../../model/schema/describe.js';
import type { Provider } from '../../model/schema/description.js';
import { getModelOrLink } from '../../model/schema/lookup.js';
import { toSchemaSource } from '../../model/schema/source.js';
import { SetupError } from '../../util/setup-error.js';
import { findDatabase } from '../discovery.js';
import { findSchema, type ProjectFlags } from '../project.js';
import { planPromotion } from '../scaffold/promotion.js';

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
  const { model, fields, migration } = await planPromotion(link, schema, files, provider, flags.name);
  const steps = [
    `// 1. Add this model to the schema:\n\n${model}`,
    `// 2. Change these two fields:\n\n${fields.map((field) => `// in model ${field.model}\n${field.line}`).join('\n')}`,
    `// 3. Run "prisma migrate dev --create-only", and replace the SQL that it writes with this, for ${provider}.\n//    Prisma's own would drop every link. Add payload in a later migration.\n\n${migration}`,
  ];
  console.log(flags.sql ? migration : steps.join('\n\n'));
}
