// Every export of the release, and every member of its exported types. This file only has to compile.

import type * as Joinery from 'prisma-joinery';

export {
  exitOnSetupError, fieldTypes, InvalidValue, joinery, joineryFastify, joineryFetch, ModelController, openDatabase,
  Refused, serve, SetupError, standalone,
} from 'prisma-joinery';

export type {
  Action, ActionContext, Actions, Asker, Authorize, Column, Columns, Control, FastifyOptions, FetchOptions, Field,
  FieldType, Form, FormOf, Hooks, JoineryOptions, Key, LinkRow, Model, OpenDatabase, OpenOptions, Option, Policies,
  Policy, RecordAction, RowChange, ServerOptions, Visit,
} from 'prisma-joinery';

type Has<Type, Names extends (keyof Type)[]> = Pick<Type, Names[number]>;

export type AskerMembers = Has<Joinery.Asker, [
  'request', 'account',
]>;

export type ControlMembers = Has<Joinery.Control, [
  'partial', 'attributes', 'choices', 'hint',
]>;

export type FastifyOptionsMembers = Has<Joinery.FastifyOptions, [
  'user', 'authorize', 'identify', 'prisma', 'schema', 'title', 'home', 'controllers', 'views', 'fieldTypes',
  'rules', 'policies', 'hooks', 'actions', 'columns', 'logger', 'logo', 'accent', 'stylesheet',
]>;

export type FetchOptionsMembers = Has<Joinery.FetchOptions, [
  'basePath', 'user', 'authorize', 'identify', 'prisma', 'schema', 'title', 'home', 'controllers', 'views',
  'fieldTypes', 'rules', 'policies', 'hooks', 'actions', 'columns', 'logger', 'logo', 'accent', 'stylesheet',
]>;

export type FieldMembers = Has<Joinery.Field, [
  'name', 'modelName', 'column', 'actual', 'title', 'provider', 'type', 'nativeType', 'enumName', 'enumValues',
  'list', 'required', 'defaultValue', 'defaultTexts', 'generatedBy', 'generatorArgument', 'maxLength', 'range',
  'dateOnly', 'multiline', 'hidden', 'readOnly', 'writeOnly',
]>;

export type FieldTypeMembers = Has<Joinery.FieldType, [
  'handles', 'parse', 'format', 'control', 'display', 'serialize', 'exported', 'rules', 'fromSql', 'toSql', 'noun',
  'filter',
]>;

export type FormMembers = Has<Joinery.Form, [
  'isNew', 'values', 'options', 'listbox', 'rows',
]>;

export type JoineryOptionsMembers = Has<Joinery.JoineryOptions, [
  'authorize', 'identify', 'prisma', 'schema', 'title', 'home', 'controllers', 'views', 'fieldTypes', 'rules',
  'policies', 'hooks', 'actions', 'columns', 'logger', 'logo', 'accent', 'stylesheet',
]>;

export type LinkRowMembers = Has<Joinery.LinkRow, [
  'id', 'label', 'selected', 'texts',
]>;

export type ModelMembers = Has<Joinery.Model, [
  'name', 'title', 'pluralTitle', 'group', 'table', 'actual', 'implicit', 'fields', 'unsupportedColumns', 'key',
  'uniques', 'indexes', 'inputs', 'secrets', 'labels', 'formerLabels', 'context', 'declaresContext', 'references',
  'dependents', 'links', 'childLists', 'join', 'exactlyOne', 'softDelete', 'hidden', 'whyReadOnly',
  'whyNotCreatable', 'unaskedFor',
]>;

export type ModelControllerMembers = Has<Joinery.ModelController, [
  'listColumns', 'editable', 'rules', 'loadForm', 'list', 'details', 'edit', 'save', 'confirmDelete', 'delete',
]>;

export type OpenDatabaseMembers = Has<Joinery.OpenDatabase<unknown>, [
  'prisma', 'schema', 'created',
]>;

export type OpenOptionsMembers = Has<Joinery.OpenOptions, [
  'schema', 'url', 'migrations', 'readOnly',
]>;

export type OptionMembers = Has<Joinery.Option, [
  'value', 'label',
]>;

export type RefusedMembers = Has<Joinery.Refused, [
  'field', 'name',
]>;

export type ServerOptionsMembers = Has<Joinery.ServerOptions, [
  'readOnly', 'env', 'prisma', 'schema', 'title', 'home', 'controllers', 'views', 'fieldTypes', 'rules', 'policies',
  'hooks', 'actions', 'columns', 'logger', 'logo', 'accent', 'stylesheet',
]>;

export type VisitMembers = Has<Joinery.Visit, [
  'site', 'request', 'response', 'urls', 'query', 'visitor', 'rights', 'browser', 'csrfToken', 'form', 'lastChange',
  'schema', 'asker', 'keptForm', 'actionsOf', 'columnsOf', 'editable', 'changeableLinks', 'listHref', 'hasOwnView',
  'read', 'write', 'rehearse', 'render', 'htmlOf', 'redirect',
]>;

export type UrlsMembers = Has<Joinery.Visit['urls'], [
  'base', 'home', 'own', 'asset', 'list', 'create', 'details', 'edit', 'tool', 'merge', 'history', 'change',
  'delete',
]>;

export type FieldTypesMembers = Has<typeof Joinery.fieldTypes, [
  'string', 'int', 'bigInt', 'float', 'decimal', 'boolean', 'enum', 'date', 'time', 'dateTime', 'json', 'bytes',
]>;

export type PostedFormMembers = Has<Joinery.Visit['form'], ['has', 'all', 'one', 'isTicked', 'json', 'entries', 'file']>;

export type RightsMembers = Has<Joinery.Visit['rights'], ['can', 'canAny', 'canRead']>;
