import path from 'node:path';
import { ALL_RIGHTS } from '../../model/policies/rights.js';
import type { Input, Link, Model, Reference, Schema } from '../../model/schema/description.js';
import { postedShapeOf } from '../../model/schema/posted-shape.js';
import { linksAndChildLists } from '../../model/schema/relations.js';
import { lowerFirst, upperFirst, splitWords } from '../../model/schema/words.js';
import { editorName, fieldName, recordName } from '../../operations/drafts/field-names.js';
import { distinct } from '../../util/collections.js';
import { formLayout, HELPER_NAMES, optionsName, rowsName } from '../../web/view-models/form/generic-form.js';
import { defaultColumnMembers } from '../../web/view-models/list/default-columns.js';

export interface ScaffoldFile {
  path: string;
  content: string;
}

const PACKAGE = 'prisma-joinery';
const MAX_WIDTH = 120;

/** A controller, a view model and views that do what the generic pages do. `client` is the Prisma client's module. */
export function scaffoldFiles(model: Model, schema: Schema, client: string | undefined): ScaffoldFile[] {
  const { type, file } = namesOf(model, schema);
  return [
    { path: `controllers/${file}.ts`, content: controller(model, type, file, client) },
    { path: `view-models/${file}.ts`, content: viewModel(model, type, client) },
    { path: `views/${model.name}/form.ejs`, content: formView(model, type) },
    { path: `views/${model.name}/details.ejs`, content: detailsView(model) },
  ];
}

/** How a controller or a view model in `folder` imports the module of the Prisma client. */
export function clientImport(module: string | undefined, folder: string): string | undefined {
  if (module === undefined || !path.isAbsolute(module)) return module;
  return importPath(path.join(folder, 'controllers'), module);
}

function importPath(from: string, to: string): string {
  const relative = path.relative(from, to).replaceAll('\\', '/') || '.';
  return relative.startsWith('.') ? relative : `./${relative}`;
}

/** The types for the generated code. Only with a Prisma client is a misspelt name a compile error. */
function clientTypes({ name }: Model, client?: string): { imports: string[]; form: string; typeArgs: string } {
  if (client === undefined) return { imports: [], form: 'Form', typeArgs: '' };
  const imports = [`import type { PrismaClient } from '${client}';`];
  return { imports, form: 'FormOf', typeArgs: `<PrismaClient, '${name}'>` };
}

/** The code that the command prints, for the developer to paste into their app. */
export function registration(models: Model[], schema: Schema, folder: string): string {
  const from = importPath('.', folder);
  const all = models.map((model) => ({ name: model.name, ...namesOf(model, schema) }));
  const controllers = all.map(({ name, type }) => `${name}: new ${type}Controller()`);
  return joinLines(
    all.map(({ type, file }) => `  import { ${type}Controller } from '${from}/controllers/${file}.js';`),
    '',
    "  app.use('/admin', joinery({",
    '    prisma, schema, authorize,',
    `    views: '${from}/views',`,
    formatList('    controllers: {', controllers, '},'),
    '  }));',
  );
}

/** `order_item` gives OrderItem and order-item.ts. A clash gets a number, and a model named Model becomes OwnModel. */
function namesOf(model: Model, { models }: Schema): { type: string; file: string } {
  const wordsFor = ({ name }: Model): string[] =>
    splitWords(name).join() === 'model' ? ['own', 'model'] : splitWords(name);
  const place = models.filter((other) => wordsFor(other).join('') === wordsFor(model).join('')).indexOf(model);
  const words = [...wordsFor(model), ...(place > 0 ? [String(place + 1)] : [])];
  return { type: words.map(upperFirst).join(''), file: words.join('-') };
}

function quotedSchemaName(member: Input | Link | Reference): string {
  if ('reference' in member) return quote(member.reference?.name ?? member.fields[0].name);
  return quote('back' in member ? member.back.name : member.name);
}

function controller(model: Model, type: string, file: string, client: string | undefined): string {
  const { imports, form, typeArgs } = clientTypes(model, client);
  const end = client === undefined ? '];' : '] as const;';
  const listColumns = defaultColumnMembers(ALL_RIGHTS, model);
  const editable = [
    ...formLayout(model, ALL_RIGHTS).inputs.filter((input) => input.editable !== 'never'),
    ...linksAndChildLists(model).filter((link) => ALL_RIGHTS.canChangeLinks(link)),
  ];
  return joinLines(
    `import { ModelController, type ${form} } from '${PACKAGE}';`,
    imports,
    formatList('import {', [`load${type}ViewModel`, `type ${type}ViewModel`], `} from '../view-models/${file}.js';`),
    '',
    `/** The pages under /${model.name}. What is not overridden here works as on the generic pages. */`,
    `export class ${type}Controller extends ModelController${typeArgs} {`,
    formatList('  override readonly listColumns = [', listColumns.map(quotedSchemaName), end),
    '',
    '  /** Nothing else is bound, whatever is posted. */',
    formatList('  override readonly editable = [', editable.map(quotedSchemaName), end),
    '',
    `  override loadForm(form: ${form}${typeArgs}): Promise<${type}ViewModel> {`,
    `    return load${type}ViewModel(form);`,
    '  }',
    '}',
  );
}

const RESERVED_WORD =
  /^(form|arguments|await|break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|eval|export|extends|false|finally|for|function|if|implements|import|in|instanceof|interface|let|new|null|package|private|protected|public|return|static|super|switch|this|throw|true|try|typeof|var|void|while|with|yield)$/;

/** A property of the generated view model. */
type Property = [name: string, type: string, value: string];

function viewModel(model: Model, type: string, client: string | undefined): string {
  const { imports: clientImports, form, typeArgs } = clientTypes(model, client);
  const { inputs, links } = formLayout(model, ALL_RIGHTS);
  const variable = ({ name }: Link): string => (RESERVED_WORD.test(name) ? `${name}Links` : name);
  const pickers = inputs.filter(({ reference }) => reference);
  const properties: Property[] = [
    ...pickers.map((input): Property => [optionsName(input, model), 'Option[]', `await form.options('${input.name}')`]),
    ...links.flatMap((link): Property[] => {
      if (postedShapeOf(link) !== 'keys') return [[rowsName(link), 'LinkRow[]', `await form.rows('${link.formName}')`]];
      return [
        [`All${link.formName}`, 'Option[]', `${variable(link)}.all`],
        [editorName(link), 'string[]', `${variable(link)}.selected`],
      ];
    }),
  ];
  const imports = distinct([form, ...properties.flatMap(([, typeName]) => /^[A-Z]\w+/.exec(typeName) ?? [])]).sort();
  const record = recordName(model);
  const fieldTypes = inputs.map(({ name }) => `${name}: string`);
  const fieldNames = inputs.map(({ name }) => quote(name));
  const isAsync = properties.length > 0;
  return joinLines(
    `import type { ${imports.join(', ')} } from '${PACKAGE}';`,
    clientImports,
    '',
    `/** What views/${model.name}/form.ejs shows: the stored record, with any unsaved changes on top. */`,
    `export interface ${type}ViewModel {`,
    inputs.length > 0 ? formatList(`  ${record}: {`, fieldTypes, '};', ';') : `  ${record}: Record<string, string>;`,
    properties.map(([name, typeName]) => `  ${name}: ${typeName};`),
    '}',
    '',
    `export ${isAsync ? 'async ' : ''}function load${type}ViewModel(form: ${form}${typeArgs}): Promise<${type}ViewModel> {`,
    links
      .filter((link) => postedShapeOf(link) === 'keys')
      .map((link) => `  const ${variable(link)} = await form.listbox('${link.formName}');`),
    isAsync ? '  return {' : '  return Promise.resolve({',
    formatList(`    ${record}: form.values(`, fieldNames, '),'),
    properties.map(([name, , value]) => `    ${name}: ${value},`),
    isAsync ? '  };' : '  });',
    '}',
  );
}

function formView(model: Model, type: string): string {
  const { inputs, links } = formLayout(model, ALL_RIGHTS);
  const field = (input: Input): string => {
    const name = fieldName(model, input);
    return input.reference ? `dropdown('${name}', ${optionsName(input, model)}, ${name})` : `field('${name}', ${name})`;
  };
  const editor = (link: Link): string => {
    const name = editorName(link);
    const shape = postedShapeOf(link);
    return `${HELPER_NAMES[shape]}('${name}', ${shape === 'keys' ? `All${link.formName}, ${name}` : rowsName(link)})`;
  };
  const article = /^[aeio]/i.test(model.title) ? 'an' : 'a';
  return joinLines(
    `<%# The Create and Edit form of ${article} ${lowerFirst(model.title)}. Locals: ${type}ViewModel -%>`,
    [...inputs.map(field), ...links.map(editor)].map((call) => `<%- ui.${call} %>`),
  );
}

function detailsView(model: Model): string {
  return joinLines(
    `<%# One ${lowerFirst(model.title)} with its links. Locals: details -%>`,
    "<%- ui.partial('crud/details-header', { details }) %>",
    ALL_RIGHTS.linksOf(model).map(
      ({ formName }) => `<%- ui.partial('links/details', { section: details.links.${formName} }) %>`,
    ),
    "<%- ui.partial('crud/details-children', { details }) %>",
    "<%- ui.partial('crud/details-history', { details }) %>",
  );
}

function quote(text: string): string {
  return `'${text}'`;
}

/** Lays out a list as Prettier would: on one line, or else one item a line. `before` ends with the opening bracket. */
function formatList(before: string, items: string[], after: string, separator = ','): string {
  const gap = before.endsWith('{') && items.length > 0 ? ' ' : '';
  const line = `${before}${gap}${items.join(`${separator} `)}${gap}${after}`;
  if (line.length <= MAX_WIDTH) return line;
  const [indent = ''] = /^ */.exec(before) ?? [];
  return [before, ...items.map((item) => `${indent}  ${item}${separator}`), indent + after].join('\n');
}

function joinLines(...parts: (string | string[])[]): string {
  return `${parts.flat().join('\n')}\n`;
}
