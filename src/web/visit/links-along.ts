import type { Model, Reference } from '../../model/schema/description.js';
import { LINKS } from '../../operations/drafts/field-names.js';
import { ownLinksAmong } from '../../store/read/delete-plan.js';
import { Visit } from './visit.js';

/** The foreign keys of the links that a delete was asked to take along, as far as the person may remove those. */
export function linksToTakeAlong(visit: Visit, model: Model): Reference[] {
  return visit.form.one(LINKS) === 'remove' ? ownLinksAmong(visit.changeableLinks(model)) : [];
}
