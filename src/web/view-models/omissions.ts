import type { Omission } from '../../model/schema/description.js';
import type { ViewContext } from './context.js';

/** A model that may not be read is named nowhere. A table without a model is named only to those who may read all. */
export function omissionsFor({ schema, rights }: ViewContext): Omit<Omission, 'models'>[] {
  const everything = schema.models.filter(({ hidden }) => !hidden);
  return schema.omissions.filter(({ models }) =>
    (models.length > 0 ? models : everything).every((model) => rights.canRead(model)),
  );
}
