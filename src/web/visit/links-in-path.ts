import type { Link, Model } from '../../model/schema/description.js';
import { findLink } from '../../model/schema/lookup.js';
import { Forbidden } from '../../operations/errors.js';
import { notFound } from './page-error.js';
import type { Visit } from './visit.js';

/** The relation that an address names after its action, if it names one: /Tech/Export/TechsLocations. */
export function linkInPath(visit: Visit, model: Model, toChange: boolean): Link | undefined {
  const { link: name } = visit.request.params;
  if (name === undefined) return undefined;
  const link = findLink(visit.rights.linksOf(model), String(name));
  if (!link) throw notFound();
  if (toChange && !visit.changeableLinks(model).includes(link)) throw new Forbidden();
  return link;
}
