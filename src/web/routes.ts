import type { Key } from '../model/fields/keys.js';
import type { Action } from '../model/policies/resolved-policy.js';
import type { Model } from '../model/schema/description.js';
import { accountsPage, changeAccount, changePassword, passwordPage } from './controllers/accounts.js';
import { bulk } from './controllers/bulk.js';
import { exportList } from './controllers/export.js';
import { activity, changePage, recordHistory, undoFromPage } from './controllers/history.js';
import { homePage, modelsPage, schemaPage, searchPage } from './controllers/home.js';
import { importFile, importPage } from './controllers/import.js';
import { cancelJob, jobProgress } from './controllers/jobs.js';
import { matrix } from './controllers/matrix.js';
import { duplicatesPage, merge } from './controllers/merge.js';
import { ModelController } from './controllers/model-controller.js';
import { signIn, signInPage, signOut } from './controllers/sign-in.js';
import type { Visit } from './visit/visit.js';

/** Every route names the right that it `needs`, which dispatch.ts checks before the handler runs. */
export type Route = ModelRoute | SiteRoute;

interface Address {
  method: 'get' | 'post';
  path: string;
  takesFile?: boolean;
}

/**
 * A page of one model. `writing` means any right to change that model, and the operation then checks which it takes.
 */
export interface ModelRoute extends Address {
  needs: Action | 'writing';
  /** Whether the key in the address may be that of a deleted record. */
  outlivesRecord?: boolean;
  /** Whether being offered one of the app's actions is enough, in place of the right. */
  runsActions?: boolean;
  /** Whether the page may change models that are not directly related to this one. */
  reachesAnyModel?: boolean;
  handle(visit: Visit, model: Model, key: Key, controller: ModelController): Promise<void> | void;
}

/**
 * One of Joinery's own pages. `entry` is the right to read some model, and `changing` the right to change some;
 * each such page then keeps to what the visitor may see and do.
 */
export interface SiteRoute extends Address {
  needs: 'nothing' | 'entry' | 'changing' | 'account' | 'admin';
  handle(visit: Visit): Promise<void> | void;
}

// prettier-ignore
const siteRoutes: SiteRoute[] = [
  { method: 'get',  path: '/',                  needs: 'entry',    handle: homePage },
  { method: 'get',  path: '/_models',           needs: 'entry',    handle: modelsPage },
  { method: 'get',  path: '/_search',           needs: 'entry',    handle: searchPage },
  { method: 'get',  path: '/_schema',           needs: 'entry',    handle: schemaPage },
  { method: 'get',  path: '/_history',          needs: 'entry',    handle: activity },
  { method: 'get',  path: '/_history/:id',      needs: 'entry',    handle: changePage },
  { method: 'post', path: '/_history/:id/undo', needs: 'changing', handle: undoFromPage },
  { method: 'get',  path: '/_job',              needs: 'entry',    handle: jobProgress },
  { method: 'post', path: '/_job/cancel',       needs: 'entry',    handle: cancelJob },
  { method: 'get',  path: '/_account/sign-in',  needs: 'nothing',  handle: signInPage },
  { method: 'post', path: '/_account/sign-in',  needs: 'nothing',  handle: signIn },
  { method: 'post', path: '/_account/sign-out', needs: 'account',  handle: signOut },
  { method: 'get',  path: '/_account/password', needs: 'account',  handle: passwordPage },
  { method: 'post', path: '/_account/password', needs: 'account',  handle: changePassword },
  { method: 'get',  path: '/_account/all',      needs: 'admin',    handle: accountsPage },
  { method: 'post', path: '/_account/all',      needs: 'admin',    handle: changeAccount },
];

// prettier-ignore
const modelRoutes: ModelRoute[] = [
  { method: 'get',  path: '/:model',                needs: 'read',    handle: (v, m, _, own) => own.list(v, m) },
  { method: 'get',  path: '/:model/Details/:key',   needs: 'read',    handle: (v, m, key, own) => own.details(v, m, key) },
  { method: 'get',  path: '/:model/Create',         needs: 'create',  handle: (v, m, _, own) => own.edit(v, m) },
  { method: 'post', path: '/:model/Create',         needs: 'create',  handle: (v, m, _, own) => own.save(v, m) },
  { method: 'get',  path: '/:model/Edit/:key',      needs: 'edit',    handle: (v, m, key, own) => own.edit(v, m, key) },
  { method: 'post', path: '/:model/Edit/:key',      needs: 'edit',    handle: (v, m, key, own) => own.save(v, m, key) },
  { method: 'get',  path: '/:model/Delete/:key',    needs: 'delete',  handle: (v, m, key, own) => own.confirmDelete(v, m, key) },
  { method: 'post', path: '/:model/Delete/:key',    needs: 'delete',  handle: (v, m, key, own) => own.delete(v, m, key) },
  { method: 'get',  path: '/:model/History/:key',   needs: 'read',    handle: recordHistory, outlivesRecord: true },
  { method: 'get',  path: '/:model/Matrix/:link',   needs: 'read',    handle: matrix },
  { method: 'post', path: '/:model/Matrix/:link',   needs: 'edit',    handle: matrix },
  { method: 'post', path: '/:model/Bulk',           needs: 'writing', handle: bulk, runsActions: true },
  { method: 'get',  path: '/:model/Duplicates',     needs: 'read',    handle: duplicatesPage },
  { method: 'get',  path: '/:model/Merge',          needs: 'delete',  handle: merge, reachesAnyModel: true },
  { method: 'post', path: '/:model/Merge',          needs: 'delete',  handle: merge, reachesAnyModel: true },
  { method: 'get',  path: '/:model/Export',         needs: 'read',    handle: exportList },
  { method: 'get',  path: '/:model/Export/:link',   needs: 'read',    handle: exportList },
  { method: 'get',  path: '/:model/Import',         needs: 'writing', handle: importPage },
  { method: 'post', path: '/:model/Import',         needs: 'writing', handle: importFile, takesFile: true },
  { method: 'get',  path: '/:model/Import/:link',   needs: 'edit',    handle: importPage },
  { method: 'post', path: '/:model/Import/:link',   needs: 'edit',    handle: importFile, takesFile: true },
];

export const routes: Route[] = [...siteRoutes, ...modelRoutes];

export function isModelRoute(route: Route): route is ModelRoute {
  return route.path.startsWith('/:model');
}
