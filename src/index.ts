// The public API. Every export must stay compatible, so there are few; docs/api.md describes them.

import './hosts/unbundled.js'; // Must come first. Throws a helpful error if an app has bundled this package.
import type { GeneratedClient } from './database/connections/client.js';
import type { OpenDatabase, OpenOptions } from './database/open.js';

export { ModelController } from './web/controllers/model-controller.js';
export type { Visit } from './web/visit/visit.js';
export { InvalidValue, type Control, type FieldType } from './model/fields/field-type.js';
export { fieldTypes } from './model/fields/registry.js';
export type { Authorize } from './hosts/authorization.js';
export { joineryFastify, type FastifyOptions } from './hosts/fastify.js';
export { joineryFetch, type FetchOptions } from './hosts/fetch.js';
export type { Closable, DatabaseUrl } from './web/options.js';
export type { JoineryConfig, JoineryOptions } from './hosts/hosted-pages.js';
export { joinery } from './hosts/express/joinery.js';
export { serve, standalone, type ServerOptions } from './hosts/standalone/server.js';
export type { Field, Model } from './model/schema/description.js';
export { exitOnSetupError, SetupError } from './util/setup-error.js';
export type { Key } from './model/fields/keys.js';
export type { Action } from './model/policies/resolved-policy.js';
export type { Asker } from './model/policies/client-types.js';
export type { Policies, Policy } from './model/policies/policy.js';
export { Refused } from './model/policies/refused.js';
export type { Hooks, RowChange } from './operations/hooks.js';
export type { ActionContext, Actions, RecordAction } from './operations/bulk/app-actions.js';
export type { Column, Columns } from './model/computed-columns.js';
export type { Form, FormOf } from './web/view-models/form/form.js';
export type { LinkRow } from './web/view-models/link-editors/link-editor.js';
export type { Option } from './web/view-models/picker.js';
export type { OpenDatabase, OpenOptions };

/** Opens a database for an app that has no Prisma client of its own. */
export async function openDatabase<Client = GeneratedClient>(options: OpenOptions): Promise<OpenDatabase<Client>> {
  // open.js uses Prisma's CLI, which breaks a Next.js build. Next.js follows even an external package's imports.
  const startup = await import(/* turbopackIgnore: true */ './database/open.js');
  return (await startup.openDatabase(options)) as OpenDatabase<Client>;
}
