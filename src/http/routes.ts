import { home, models } from '../controllers/home.js';
import type { ModelController } from '../controllers/model-controller.js';
import type { Visit } from '../controllers/visit.js';
import type { Key } from '../fields/keys.js';
import type { Model } from '../schema/description.js';
import type { Action } from '../store/rights.js';

type Method = 'get' | 'post';

/** A page of one model. It cannot be registered without saying which right it needs. */
export interface ModelRoute {
  method: Method;
  path: string;
  needs: Action;
  handle(controller: ModelController, visit: Visit, model: Model, key: Key): Promise<void>;
}

/** One of Joinery's own pages. Each shows only what the visitor's rights allow. */
export interface SiteRoute {
  method: Method;
  path: string;
  handle(visit: Visit): Promise<void> | void;
}

// prettier-ignore
export const modelRoutes: ModelRoute[] = [
  { method: 'get',  path: '/:model',              needs: 'read',   handle: (c, visit, model) => c.list(visit, model) },
  { method: 'get',  path: '/:model/Details/:key', needs: 'read',   handle: (c, ...args) => c.details(...args) },
  { method: 'get',  path: '/:model/Create',       needs: 'create', handle: (c, visit, model) => c.edit(visit, model) },
  { method: 'post', path: '/:model/Create',       needs: 'create', handle: (c, visit, model) => c.save(visit, model) },
  { method: 'get',  path: '/:model/Edit/:key',    needs: 'edit',   handle: (c, ...args) => c.edit(...args) },
  { method: 'post', path: '/:model/Edit/:key',    needs: 'edit',   handle: (c, ...args) => c.save(...args) },
  { method: 'get',  path: '/:model/Delete/:key',  needs: 'delete', handle: (c, ...args) => c.confirmDelete(...args) },
  { method: 'post', path: '/:model/Delete/:key',  needs: 'delete', handle: (c, ...args) => c.delete(...args) },
];

export const siteRoutes: SiteRoute[] = [
  { method: 'get', path: '/', handle: home },
  { method: 'get', path: '/_models', handle: models },
];
