// The public API. All of it is a promise, so it stays small; docs/api.md describes it.

export { ModelController } from './controllers/model-controller.js';
export type { Visit } from './visits/visit.js';
export { openDatabase, type OpenDatabase, type OpenOptions } from './startup/open.js';
export { InvalidValue, type Control, type FieldType } from './fields/field-type.js';
export { fieldTypes } from './fields/registry.js';
export type { Authorize } from './http/authorization.js';
export type { JoineryOptions } from './http/options.js';
export { joinery } from './http/pages.js';
export { serve, standalone, type ServerOptions } from './http/server.js';
export type { Field, Model } from './schema/description.js';
export { exitOnSetupError, SetupError } from './setup-error.js';
export type { Action } from './policies/rights.js';
export type { Form } from './view-models/form/form.js';
export type { LinkRow } from './view-models/form/link-editor.js';
export type { Option } from './view-models/picker.js';
