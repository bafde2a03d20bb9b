import type { Request } from 'express';
import { canonicalKey, type Key } from '../fields/keys.js';
import { CHANGES } from '../policies/rights.js';
import type { Model, Schema } from '../schema/description.js';
import { lowered } from '../schema/words.js';
import { forbidden, notFound, PageError } from '../visits/page-error.js';
import type { Visit } from '../visits/visit.js';
import { neighbourhoodOf } from './authorization.js';
import type { RoutedSite } from './options.js';
import { isModelRoute, type Route, type SiteRoute } from './routes.js';

export function modelInPath({ models }: Schema, request: Request): Model | undefined {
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
  const { schema, request, visitor } = visit;
  if (!isModelRoute(route)) {
    // An undo may touch any model.
    visit.rights = await visitor.rights(route.path.startsWith('/_history/') ? schema.models : []);
    checkSiteRight(route, visit);
    return route.handle(visit);
  }
  const model = modelInPath(schema, request);
  const rights = (visit.rights = await visitor.rights(model ? neighbourhoodOf(model) : []));
  if (!model) throw notFound();
  if (!rights.canRead(model)) throw forbidden();
  if (!rights.canAny(model, route.needs === 'writing' ? CHANGES : [route.needs])) {
    throw forbidden(rights.whyImpossible(model, route.needs === 'writing' ? 'edit' : route.needs));
  }
  await prepare();
  await route.handle(visit, model, 'key' in request.params ? keyInPath(model, request) : '', site.controllerFor(model));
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
    `The end of this address is not the key of any ${lowered(model.title)}.`,
  );
}
