// The one-line messages that tell a person what a save or a delete did.

import type { Model } from '../../model/schema/description.js';
import { allOf, counted, lowered, numeral, raised } from '../../model/schema/words.js';
import type { Saved } from '../../store/write/save.js';
import type { LinkTally } from '../../store/write/save-links.js';

/** "Saved “Nurse”. Title changed. 2 tags added, 1 removed." */
export function savedMessage(model: Model, { label, created, inputs, links, copied = [] }: Saved): string {
  const fieldChanges =
    created || inputs.length === 0 ? [] : [`${raised(allOf(inputs.map(({ title }) => lowered(title))))} changed`];
  const changes = [
    ...fieldChanges,
    ...links.map(tallyInWords).filter(Boolean),
    ...copied.map(({ title, count }) => `${counted(count, title)} copied`),
  ];
  if (!created && changes.length === 0) return `Nothing changed in “${label}”.`;
  const opening = created ? `Created the ${lowered(model.title)} “${label}”` : `Saved “${label}”`;
  return `${[opening, ...changes].join('. ')}.`;
}

export function deletedMessage(model: Model, label: string): string {
  return `Deleted the ${lowered(model.title)} “${label}”.`;
}

/** "2 tags added, 1 removed". If the relation's title is not a plural noun, it is a prefix: "Used in: 2 added". */
export function tallyInWords({ link, added, removed, changed, reordered }: LinkTally): string {
  const isPluralNoun = /^\p{L}+( \p{L}+)?s$/u.test(link.title);
  const phrases = Object.entries({ added, removed, changed })
    .filter(([, count]) => count > 0)
    .map(
      ([verb, count], index) => `${index === 0 && isPluralNoun ? counted(count, link.title) : numeral(count)} ${verb}`,
    );
  if (phrases.length === 0) return reordered ? `${link.title} reordered` : '';
  return `${isPluralNoun ? '' : `${link.title}: `}${[...phrases, ...(reordered ? ['order changed'] : [])].join(', ')}`;
}

/** Warns that the host's Prisma client extensions filtered out rows of these models after they were counted. */
export function withheldWarning(models: Model[]): string | undefined {
  if (models.length === 0) return undefined;
  return `Some ${allOf(models.map(({ pluralTitle }) => lowered(pluralTitle)))} are kept back by this app, so counts here may be too high and pages short.`;
}

export const SEARCHED_INSTEAD = 'Here is what the search found. Nothing is saved yet.';
