import type { Model } from '../../model/schema/description.js';
import { allOf, counted, lowered, numeral, raised } from '../../model/schema/words.js';
import type { Saved } from '../../store/write/save.js';
import type { LinkTally } from '../../store/write/save-links.js';

/** "Saved “Nurse”. Title changed. 2 tags added, 1 removed." */
export function savedMessage(model: Model, { label, created, inputs, links, copied = [] }: Saved): string {
  const fields =
    created || inputs.length === 0 ? [] : [`${raised(allOf(inputs.map(({ title }) => lowered(title))))} changed`];
  const changes = [
    ...fields,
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

/** "2 tags added, 1 removed". A title that is no plural noun is not counted: "Used in: 2 added". */
export function tallyInWords({ link, added, removed, changed, reordered }: LinkTally): string {
  const isCountable = /^\p{L}+( \p{L}+)?s$/u.test(link.title);
  const parts = Object.entries({ added, removed, changed })
    .filter(([, count]) => count > 0)
    .map(
      ([verb, count], index) => `${index === 0 && isCountable ? counted(count, link.title) : numeral(count)} ${verb}`,
    );
  if (parts.length === 0) return reordered ? `${link.title} reordered` : '';
  return `${isCountable ? '' : `${link.title}: `}${[...parts, ...(reordered ? ['order changed'] : [])].join(', ')}`;
}

export function withheldWarning(models: Model[]): string | undefined {
  if (models.length === 0) return undefined;
  return `Some ${allOf(models.map(({ pluralTitle }) => lowered(pluralTitle)))} are kept back by this app, so counts here may be too high and pages short.`;
}

export const SEARCHED_INSTEAD = 'Here is what the search found. Nothing is saved yet.';
