// The one-line messages that tell a person what a save or a delete did.

import type { Model } from '../../model/schema/description.js';
import { joinAnd, formatCount, lowerFirst, upperFirst } from '../../model/schema/words.js';
import type { SaveResult } from '../../operations/save.js';
import { describeLinkCounts } from '../../operations/summaries.js';

/** "Saved “Nurse”. Title changed. 2 tags added, 1 removed." */
export function savedMessage(model: Model, { label, created, fields, links, copied }: SaveResult): string {
  const changes = [
    ...(created || fields.length === 0 ? [] : [`${upperFirst(joinAnd(fields.map(lowerFirst)))} changed`]),
    ...links.map(describeLinkCounts).filter(Boolean),
    ...copied.map(({ title, count }) => `${formatCount(count, title)} copied`),
  ];
  if (!created && changes.length === 0) return `Nothing changed in “${label}”.`;
  const opening = created ? `Created the ${lowerFirst(model.title)} “${label}”` : `Saved “${label}”`;
  return `${[opening, ...changes].join('. ')}.`;
}

export function deletedMessage(model: Model, label: string): string {
  return `Deleted the ${lowerFirst(model.title)} “${label}”.`;
}

/** Warns that the host's Prisma client extensions filtered out rows of these models after they were counted. */
export function withheldRowsWarning(models: Model[]): string | undefined {
  if (models.length === 0) return undefined;
  return `Some ${joinAnd(models.map(({ pluralTitle }) => lowerFirst(pluralTitle)))} are kept back by this app, so counts here may be too high and pages short.`;
}

export const SEARCHED_NOT_SAVED_MESSAGE = 'Here is what the search found. Nothing is saved yet.';
