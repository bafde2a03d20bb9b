import type { Model } from '../../model/schema/description.js';
import type { Criteria } from '../../store/read/records.js';
import { bindListQuery } from '../binding/list-query.js';
import { PageError } from './page-error.js';
import type { Visit } from './visit.js';

/** For work on all that a list has found. Skipping a filter that cannot be read would widen it to other records. */
export function listCriteria({ query, rights }: Visit, model: Model): Criteria {
  const criteria = bindListQuery(query, model, rights);
  if (criteria.errors.length > 0) throw new PageError(400, 'This filter cannot be used', criteria.errors.join(' '));
  return criteria;
}
