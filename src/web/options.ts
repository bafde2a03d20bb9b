import type { ContextRunner } from 'express-validator';
import type { AnyPrismaClient } from '../database/connections/connection.js';
import type { Columns } from '../model/computed-columns.js';
import type { FieldType } from '../model/fields/field-type.js';
import type { PreserveLiterals, Policies, CheckedPolicies } from '../model/policies/policy.js';
import type { SchemaSource } from '../model/schema/source.js';
import type { Actions } from '../operations/bulk/app-actions.js';
import type { Hooks } from '../operations/hooks.js';
import type { ModelController } from './controllers/model-controller.js';
import type { Logger } from './middleware/log.js';
import type { BrandOptions } from './rendering/brand.js';

/** A database's URL. Casting one to `DatabaseUrl<PrismaClient>` gives the other options the types of that client. */
export type DatabaseUrl<Client = AnyPrismaClient> = string & { readonly clientType?: Client };

/** The names of models and fields in these options are those that the type of the client has. */
export interface SiteOptions<Client extends AnyPrismaClient = AnyPrismaClient> extends BrandOptions {
  /** The app's own client. Give either this or `url`. */
  prisma?: Client;
  /** Has Joinery open a connection of its own, which `close()` ends. */
  url?: DatabaseUrl<Client> | undefined;
  /** The path of the schema's file or folder, the schema's text, or the `schema` that `openDatabase` gave. */
  schema: string | SchemaSource;
  /** The name at the top of every page. */
  title?: string;
  /** The model whose list is the home page. Without it, the home page lists the models. */
  home?: string;
  /** Own controllers, by model name. */
  controllers?: Record<string, ModelController>;
  /** Folders whose views take the place of the built-in ones. */
  views?: string | string[];
  /** Own field types. They are asked before the built-in ones. */
  fieldTypes?: FieldType[];
  /** Further validation, by model name. */
  rules?: Record<string, ContextRunner[]>;
  /** Who may see and change which rows and fields. */
  policies?: Policies<NoInfer<Client>>;
  hooks?: Partial<Hooks<NoInfer<Client>>>;
  actions?: Actions<NoInfer<Client>>;
  /** Computed columns for lists, details and exports. */
  columns?: Columns<NoInfer<Client>>;
  logger?: Logger;
}

export interface Closable {
  /** Lets saves under way finish, and ends the connections that `url` opened. A client given as `prisma` stays open. */
  close(): Promise<void>;
}

/** What a host's function takes: `url` may replace `prisma`, and policies are checked down to what they return. */
export type Checked<Options, Client, Given> = Omit<Options, 'policies' | 'prisma'> & {
  prisma?: Client;
  policies?: Policies<NoInfer<Client>> &
    PreserveLiterals &
    (Given | Record<string, never>) &
    NoInfer<CheckedPolicies<Client, Given>>;
};
