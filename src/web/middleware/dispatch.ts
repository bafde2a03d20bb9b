import type { Request } from 'express';
import { canonicalKey, type Key } from '../../model/fields/keys.js';
import { EVERY_ROW } from '../../model/policies/condition.js';
import { WRITE_ACTIONS } from '../../model/policies/resolved-policy.js';
import type { Rights } from '../../model/policies/rights.js';
import type { Model, Schema } from '../../model/schema/description.js';
import { lowerFirst } from '../../model/schema/words.js';
import { Forbidden } from '../../operations/errors.js';
import { findPostInEffect } from '../../operations/idempotency.js';
import { isPermitted, readRecord } from '../../store/read/records.js';
import { ModelController, usesBuiltInPages } from '../controllers/model-controller.js';
import { isModelRoute, type ModelRoute, type Route, type SiteRoute } from '../routes.js';
import type { RoutedSite } from '../sites.js';
import { notFound, PageError } from '../visit/page-error.js';
import type { Visit } from '../visit/visit.js';

function modelInPath({ models }: Schema, request: Request): Model | undefined {
  const [, name = ''] = request.path.split('/');
  const visible = models.filter((model) => !model.hidden);
  return (
    visible.find((model) => model.name === name) ??
    visible.find((model) => model.name.toLowerCase() === name.toLowerCase())
  );
}

/** Checks that the visitor has the right that a route needs, and only then runs `prepare` and the route's handler. */
export async function dispatch(
  site: RoutedSite,
  route: Route,
  visit: Visit,
  prepare: () => Promise<void> | undefined,
): Promise<void> {
  const { schema, request } = visit;
  if (!isModelRoute(route)) {
    // An undo may touch any model.
    visit.rights = await resolveRights(visit, route, route.path.startsWith('/_history/') ? schema.models : []);
    checkSiteRight(route, visit);
    return route.handle(visit);
  }
  const model = modelInPath(schema, request);
  const changeable = route.reachesAnyModel ? schema.models : model ? relatedModels(model) : [];
  const rights = (visit.rights = await resolveRights(visit, route, changeable));
  if (!model) throw notFound();
  if (!rights.canRead(model)) throw new Forbidden();
  if (rights.policy.failedModels.has(model)) {
    const message = `The rules for who may see which ${lowerFirst(model.pluralTitle)} could not be worked out. This has been logged.`;
    throw new PageError(500, 'These records cannot be shown', message);
  }
  const hasKey = 'key' in request.params;
  let controller = site.controllerFor(model);
  try {
    if (hasKey && !route.outlivesRecord) await checkRecord(visit, model, route, controller);
  } catch (error) {
    // A repeated post may itself have deleted or hidden its record. It gets its first answer, but not from an app's
    // own controller, which relies on the check that has just failed.
    if (route.method === 'get' || !(await findPostInEffect(site, visit.submission))) throw error;
    controller = new ModelController();
  }
  const hasRight = rights.canAny(model, route.needs === 'writing' ? WRITE_ACTIONS : [route.needs]);
  if (!hasRight && !(route.runsActions && (await visit.actionsOf(model)).length > 0)) {
    throw new Forbidden(rights.whyImpossible(model, route.needs === 'writing' ? 'edit' : route.needs));
  }
  await prepare();
  await route.handle(visit, model, hasKey ? keyInPath(model, request) : '', controller);
}

async function resolveRights(visit: Visit, route: Route, changeable: Model[]): Promise<Rights> {
  const { site, schema, request, asker } = visit;
  const rights = await visit.visitor.rights(changeable);
  // Policies may assume that somebody is signed in, so they are not asked about a visitor who may read nothing.
  if (!schema.models.some((model) => rights.canRead(model))) return rights;
  // A cascade, an action or an undo can reach any model.
  const writableModels = request.method === 'POST' || route.needs === 'delete' ? schema.models : changeable;
  return site.policies.resolveRights({ asker, rights, writableModels, report: site.report });
}

/** Checks the policies for the record in the address. This is done here so that it holds for an app's own controller. */
async function checkRecord(visit: Visit, model: Model, route: ModelRoute, controller: ModelController): Promise<void> {
  const { method, needs } = route;
  if (!visit.rights.hasHiddenRows(model) && !visit.rights.policy.rows.has(model) && !model.softDelete) return;
  // Joinery's own pages start by reading the record, which checks the policy for reading without a second query.
  const isNarrower = needs !== 'writing' && visit.rights.extraConditionFor(model, needs) !== EVERY_ROW;
  if (method === 'get' && !isNarrower && usesBuiltInPages(controller)) return;
  await visit.read(async (db) => {
    const record = await readRecord(db, model, keyInPath(model, visit.request), []);
    if (needs === 'read' || needs === 'writing' || (await isPermitted(db, model, record, needs))) return;
    throw new Forbidden(`You may not ${needs} this ${lowerFirst(model.title)}.`);
  });
}

function checkSiteRight({ needs }: SiteRoute, { schema, rights, visitor: { account } }: Visit): void {
  if ((needs === 'account' || needs === 'admin') && !account) throw notFound();
  const isAllowed = {
    nothing: true,
    entry: schema.models.some((model) => rights.canRead(model)),
    changing: schema.models.some((model) => rights.canAny(model, WRITE_ACTIONS)),
    account: true,
    admin: account?.role === 'admin',
  };
  if (!isAllowed[needs]) throw new Forbidden();
}

/** Read from the raw path: `request.params` is decoded, and can no longer tell a comma from an escaped one. */
function keyInPath(model: Model, request: Request): Key {
  if (model.key.length === 0) throw notFound();
  const key = canonicalKey(model.key, request.path.split('/')[3] ?? '');
  if (key !== undefined) return key;
  const message = `The end of this address is not the ID of any ${lowerFirst(model.title)}.`;
  throw new PageError(400, 'Not a valid address', message);
}

/** A model, and every model that its pages offer to add to, link to or change. */
function relatedModels(model: Model): Model[] {
  const parents = model.references.map(({ target }) => target);
  const children = model.dependents.map((reference) => reference.model);
  const linked = model.links.map(({ target }) => target);
  return [...new Set([model, ...parents, ...children, ...linked])].filter(({ implicit }) => !implicit);
}
