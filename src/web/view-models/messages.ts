// The one-line messages that tell a person what a save or a delete did.

import type { Model } from '../../model/schema/description.js';
import { allOf, counted, lowered, raised } from '../../model/schema/words.js';
import type { SaveResult } from '../../operations/save.js';
import { describeLinkCounts } from '../../operations/summaries.js';

/** "Saved “Nurse”. Title changed. 2 tags added, 1 removed." */
export function savedMessage(model: Model, { label, created, fields, links, copied }: SaveResult): string {
  const changes = [
    ...(created || fields.length === 0 ? [] : [`${raised(allOf(fields.map(lowered)))} changed`]),
    ...links.map(describeLinkCounts).filter(Boolean),
    ...copied.map(({ title, count }) => `${counted(count, title)} copied`),
  ];
  if (!created && changes.length === 0) return `Nothing changed in “${label}”.`;
  const opening = created ? `Created the ${lowered(model.title)} “${label}”` : `Saved “${label}”`;
  return `${[opening, ...changes].join('. ')}.`;
}

export function deletedMessage(model: Model, label: string): string {
  return `Deleted the ${lowered(model.title)} “${label}”.`;
}

/** Warns that the host's Prisma client extensions filtered out rows of these models after they were counted. */
export function withheldWarning(models: Model[]): string | undefined {
  if (models.length === 0) return undefined;
  return `Some ${allOf(models.map(({ pluralTitle }) => lowered(pluralTitle)))} are kept back by this app, so counts here may be too high and pages short.`;
}

export const SEARCHED_INSTEAD = 'Here is what the search found. Nothing is saved yet.';
