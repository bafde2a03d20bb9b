import type { Model } from '../../model/schema/description.js';
import type { Criteria } from '../../store/read/records.js';
import { bindListQuery } from '../binding/list-query.js';
import { PageError } from './page-error.js';
import type { Visit } from './visit.js';

/** The search and filters in the address, for work on all matching records. Ignoring a bad filter would match more. */
export function listCriteria({ query, rights }: Visit, model: Model): Criteria {
  const criteria = bindListQuery(query, model, rights);
  if (criteria.errors.length > 0) throw new PageError(400, 'This filter cannot be used', criteria.errors.join(' '));
  return criteria;
}
