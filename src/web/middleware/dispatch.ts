import type { Request } from 'express';
import { canonicalKey, type Key } from '../../model/fields/keys.js';
import { EVERY_ROW } from '../../model/policies/condition.js';
import { CHANGES } from '../../model/policies/resolved-policy.js';
import { Rights } from '../../model/policies/rights.js';
import type { Model, Schema } from '../../model/schema/description.js';
import { lowered } from '../../model/schema/words.js';
import { isPermitted, readRecord } from '../../store/read/records.js';
import { ModelController, showsPagesAsUsual } from '../controllers/model-controller.js';
import { isModelRoute, type ModelRoute, type Route, type SiteRoute } from '../routes.js';
import { forbidden, notFound, PageError } from '../visit/page-error.js';
import { stopIfResent } from '../visit/resending.js';
import type { RoutedSite } from '../visit/site.js';
import type { Visit } from '../visit/visit.js';

function modelInPath({ models }: Schema, request: Request): Model | undefined {
  const [, name = ''] = request.path.split('/');
  const visible = models.filter((model) => !model.hidden);
  return (
    visible.find((model) => model.name === name) ??
    visible.find((model) => model.name.toLowerCase() === name.toLowerCase())
  );
}

/** Checks that the visitor has what a route needs, and only then lets it run. `prepare` runs between the two. */
export async function dispatch(
  site: RoutedSite,
  route: Route,
  visit: Visit,
  prepare: () => Promise<void> | undefined,
): Promise<void> {
  const { schema, request } = visit;
  if (!isModelRoute(route)) {
    // An undo may touch any model.
    visit.rights = await rightsOf(visit, route, route.path.startsWith('/_history/') ? schema.models : []);
    checkSiteRight(route, visit);
    if (route.needs === 'changing') await stopIfResent(visit);
    return route.handle(visit);
  }
  const model = modelInPath(schema, request);
  const inFocus = route.reachesAnyModel ? schema.models : model ? neighbourhoodOf(model) : [];
  const rights = (visit.rights = await rightsOf(visit, route, inFocus));
  if (!model) throw notFound();
  if (!rights.canRead(model)) throw forbidden();
  if (rights.policy.broken.has(model)) {
    const message = `The rules for who may see which ${lowered(model.pluralTitle)} could not be worked out. This has been logged.`;
    throw new PageError(500, 'These records cannot be shown', message);
  }
  await stopIfResent(visit);
  const hasKey = 'key' in request.params;
  if (hasKey && !route.outlivesRecord) await checkRecord(visit, model, route, site.controllerFor(model));
  const hasRight = rights.canAny(model, route.needs === 'writing' ? CHANGES : [route.needs]);
  if (!hasRight && !(route.runsActions && (await visit.actionsOf(model)).length > 0)) {
    throw forbidden(rights.whyImpossible(model, route.needs === 'writing' ? 'edit' : route.needs));
  }
  await prepare();
  await route.handle(visit, model, hasKey ? keyInPath(model, request) : '', site.controllerFor(model));
}

async function rightsOf(visit: Visit, route: Route, inFocus: Model[]): Promise<Rights> {
  const { site, schema, request, asker } = visit;
  const rights = await visit.visitor.rights(inFocus);
  // A policy may take it for granted that somebody is signed in.
  if (!schema.models.some((model) => rights.canRead(model))) return rights;
  // A cascade, an action or an undo can reach any model.
  const changing = request.method === 'POST' || route.needs === 'delete' ? schema.models : inFocus;
  return site.policies.rightsOf({ asker, rights, changing, report: site.report });
}

/** Here rather than in each page, so that it holds for an app's own controller too. */
async function checkRecord(
  visit: Visit,
  model: Model,
  { method, needs }: ModelRoute,
  controller: ModelController,
): Promise<void> {
  if (!visit.rights.isConfined(model) && !visit.rights.policy.rows.has(model) && !model.softDelete) return;
  // A page that Joinery itself shows starts by reading the record anyway.
  const isNarrower = needs !== 'writing' && visit.rights.narrowingFor(model, needs) !== EVERY_ROW;
  if (method === 'get' && !isNarrower && showsPagesAsUsual(controller)) return;
  await visit.read(async (db) => {
    const record = await readRecord(db, model, keyInPath(model, visit.request), []);
    if (needs === 'read' || needs === 'writing' || (await isPermitted(db, model, record, needs))) return;
    throw forbidden(`You may not ${needs} this ${lowered(model.title)}.`);
  });
}

function checkSiteRight({ needs }: SiteRoute, { schema, rights, visitor: { account } }: Visit): void {
  if ((needs === 'account' || needs === 'admin') && !account) throw notFound();
  const isAllowed = {
    nothing: true,
    entry: schema.models.some((model) => rights.canRead(model)),
    changing: schema.models.some((model) => rights.canAny(model, CHANGES)),
    account: true,
    admin: account?.role === 'admin',
  };
  if (!isAllowed[needs]) throw forbidden();
}

/** Read from the raw path: `request.params` is decoded, and can no longer tell a comma from an escaped one. */
function keyInPath(model: Model, request: Request): Key {
  if (model.key.length === 0) throw notFound();
  const key = canonicalKey(model.key, request.path.split('/')[3] ?? '');
  if (key !== undefined) return key;
  throw new PageError(
    400,
    'Not a valid address',
    `The end of this address is not the ID of any ${lowered(model.title)}.`,
  );
}

/** A model, and every model that its pages offer to add to, link to or change. */
export function neighbourhoodOf(model: Model): Model[] {
  const neighbours = [
    ...model.references.map(({ target }) => target),
    ...model.dependents.map((reference) => reference.model),
    ...model.links.map(({ target }) => target),
  ];
  return [...new Set([model, ...neighbours])].filter(({ implicit }) => !implicit);
}
