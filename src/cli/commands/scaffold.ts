import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describeSchema } from '../../model/schema/describe.js';
import { getModel } from '../../model/schema/lookup.js';
import { clientModuleOf, toSchemaSource } from '../../model/schema/source.js';
import { messageOf, SetupError } from '../../util/setup-error.js';
import { findSchema, type ProjectFlags } from '../project.js';
import { clientImport, registration, scaffoldFiles } from '../scaffold/files.js';

export interface ScaffoldFlags extends ProjectFlags {
  all?: boolean;
  out: string;
  force?: boolean;
  dryRun?: boolean;
}

/** Writes a controller, a view model and views for each model, as a starting point for an app's own pages. */
export async function scaffold(names: string[], flags: ScaffoldFlags): Promise<void> {
  if (names.length === 0 && !flags.all) throw new SetupError('Name the models to scaffold, or pass --all.');
  const { files: schemaFiles } = await findSchema(flags);
  const schema = describeSchema(toSchemaSource(schemaFiles));
  const named = names.map((name) => getModel(schema, name));
  const withForm = schema.models.filter(({ hidden, whyReadOnly }) => !hidden && !whyReadOnly);
  const withoutForm = named.find((model) => !withForm.includes(model));
  if (withoutForm) {
    const reason = withoutForm.whyReadOnly ?? 'The schema marks it as hidden.';
    throw new SetupError(`${withoutForm.name} has no form to scaffold. ${reason}`);
  }
  const models = flags.all ? withForm : [...new Set(named)];

  const client = clientImport(clientModuleOf(schemaFiles), flags.out);
  const files = models
    .flatMap((model) => scaffoldFiles(model, schema, client))
    .map((file) => ({ ...file, path: path.join(flags.out, file.path) }));
  const existing = files.filter((file) => existsSync(file.path));
  if (existing.length > 0 && !flags.force) {
    const list = existing.map((file) => `  ${file.path}\n`).join('');
    throw new SetupError(
      `Nothing was written, as these files exist:\n${list}Pass --force to overwrite them, or choose another folder with --out.`,
    );
  }
  for (const file of files) {
    if (!flags.dryRun) writeFile(file.path, file.content);
    console.log(`${flags.dryRun ? 'Would write' : 'Wrote'} ${file.path}`);
  }
  console.log(`\nRegister them where you mount Joinery:\n\n${registration(models, schema, flags.out)}`);
}

function writeFile(file: string, content: string): void {
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, content);
  } catch (error) {
    throw new SetupError(`Cannot write ${file}: ${messageOf(error)}. Choose another folder with --out.`);
  }
}
