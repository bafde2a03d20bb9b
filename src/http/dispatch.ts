import type { Request } from 'express';
import { forbidden, notFound, PageError } from '../controllers/page-error.js';
import type { Visit } from '../controllers/visit.js';
import { canonicalKey, type Key } from '../fields/keys.js';
import type { Model, Schema } from '../schema/description.js';
import { lowered } from '../schema/words.js';
import type { ModelRoute } from './routes.js';

export function modelInPath({ models }: Schema, request: Request): Model | undefined {
  const [, name = ''] = request.path.split('/');
  const visible = models.filter((model) => !model.hidden);
  return (
    visible.find((model) => model.name === name) ??
    visible.find((model) => model.name.toLowerCase() === name.toLowerCase())
  );
}

/** Finds the model and the key in the address, checks the visitor's right, and calls the model's controller. */
export async function dispatch(route: ModelRoute, visit: Visit): Promise<void> {
  const { site, request, rights } = visit;
  const model = modelInPath(site.schema, request);
  if (!model) throw notFound();
  if (!rights.canRead(model)) throw forbidden();
  if (!rights.can(model, route.needs)) throw forbidden(rights.whyImpossible(model, route.needs));
  await route.handle(site.controllerFor(model), visit, model, 'key' in request.params ? keyInPath(model, request) : '');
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
