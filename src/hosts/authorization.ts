import type { Request } from 'express';
import { WRITE_ACTIONS, type Action } from '../model/policies/resolved-policy.js';
import { Rights } from '../model/policies/rights.js';
import type { Model, Schema } from '../model/schema/description.js';

/** Decides whether the sender of a request may do something to the records of a model. Only `true` allows it. */
export type Authorize = (request: Request, model: string, action: Action) => boolean | Promise<boolean>;

/**
 * Pages need their answers at once, and `authorize` may be asynchronous, so it is asked beforehand: whether each model
 * may be read, and whether those that the page could change (`changeable`) may be changed.
 */
export async function askRights(
  authorize: Authorize,
  request: Request,
  schema: Schema,
  changeable: Model[],
): Promise<Rights> {
  const questions = [
    ...schema.models.map((model): [Model, Action] => [model, 'read']),
    ...changeable.flatMap((model) => WRITE_ACTIONS.map((action): [Model, Action] => [model, action])),
  ];
  const answers: unknown[] = await Promise.all(
    questions.map(async ([model, action]) => authorize(request, model.name, action)),
  );
  const allowed = new Set(
    questions.filter((_, index) => answers[index] === true).map(([model, action]) => `${action} ${model.name}`),
  );
  return new Rights((model, action) => allowed.has(`${action} ${model.name}`));
}
