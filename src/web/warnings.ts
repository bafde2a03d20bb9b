// Mistakes that a working program may hold, and that therefore get a line in the log rather than stop the start.

import type { Model } from '../model/schema/description.js';
import { getMember } from '../model/schema/lookup.js';
import { joinAnd } from '../model/schema/words.js';
import { fieldName } from '../operations/drafts/field-names.js';
import { findUnknownPaths } from '../operations/validation/rule-names.js';
import { logWarning, type Logger } from './middleware/log.js';
import type { Site } from './visit/site.js';

const COMMON_OPTIONS = [
  'prisma',
  'url',
  'schema',
  'title',
  'home',
  'logo',
  'accent',
  'stylesheet',
  'controllers',
  'views',
  'fieldTypes',
  'rules',
  'logger',
  'policies',
  'hooks',
  'actions',
  'columns',
];

/** What `openDatabase` gives may be spread into the options. */
const IGNORED_OPTIONS = ['created'];

export function warnOfUnknownOptions(logger: Logger, options: object, own: string[]): void {
  const known = [...COMMON_OPTIONS, ...own];
  for (const option of Object.keys(options).filter((name) => !known.includes(name) && !IGNORED_OPTIONS.includes(name)))
    logWarning(logger, { option }, `"${option}" is no option, and has no effect. There are ${joinAnd(known)}.`);
}

export function warnOfUnknownRulePaths(logger: Logger, site: Pick<Site, 'schema' | 'rulesFor'>): void {
  for (const model of site.schema.models) {
    const example = model.inputs.findLast(({ editable }) => editable !== 'never');
    const advice = example ? ` A field is named like this: "${fieldName(model, example)}".` : '';
    for (const path of findUnknownPaths(model, site.rulesFor(model)))
      logWarning(
        logger,
        { model: model.name, path },
        `A rule for ${model.name} names "${path}", which is not on its form, so it never applies.${advice}`,
      );
  }
}

export function warnOfWithheldRows(logger: Logger, { name }: Model): void {
  const message = `A Prisma client extension withholds rows of ${name}. Joinery counts in SQL, so its counts are wrong and it refuses an export that would lack any. Say which rows are meant in policies.${name}.rows instead.`;
  logWarning(logger, { model: name }, message);
}

export function warnOfUnofferedSecrets(logger: Logger, site: Site): void {
  for (const model of site.schema.models) {
    const offered = site.editableMembers(model)?.map((name) => getMember(model, name)) ?? model.secrets;
    for (const {
      fields: [{ name }],
    } of model.secrets.filter((secret) => !offered.includes(secret)))
      logWarning(
        logger,
        { model: model.name },
        `${model.name}.${name} is write-only, but its controller's \`editable\` lacks it, so nobody can set it.`,
      );
  }
}
