import type { Link, Model } from '../../model/schema/description.js';
import { findLink } from '../../model/schema/lookup.js';
import { Forbidden } from '../../operations/errors.js';
import { notFound, PageError } from './page-error.js';
import type { Visit } from './visit.js';
import type { ListCriteria } from '../../store/read/records.js';
import { bindListQuery } from '../binding/list-query.js';

/** The relation that an address names after its action, if it names one: /Tech/Export/TechsLocations. */
export function linkInPath(visit: Visit, model: Model, toChange: boolean): Link | undefined {
  const { link: name } = visit.request.params;
  if (name === undefined) return undefined;
  const link = findLink(visit.rights.linksOf(model), String(name));
  if (!link) throw notFound();
  if (toChange && !visit.changeableLinks(model).includes(link)) throw new Forbidden();
  return link;
}

/** The search and filters in the address, for work on all matching records. Ignoring a bad filter would match more. */
export function listCriteria({ query, rights }: Visit, model: Model): ListCriteria {
  const criteria = bindListQuery(query, model, rights);
  if (criteria.errors.length > 0) throw new PageError(400, 'This filter cannot be used', criteria.errors.join(' '));
  return criteria;
}
