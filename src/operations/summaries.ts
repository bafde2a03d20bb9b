import { formatCount, formatNumber } from '../model/schema/words.js';
import type { LinkCounts } from './save.js';

/** "2 tags added, 1 removed". A title that is no plural noun is not counted: "Used in: 2 added". */
export function describeLinkCounts({ title, added, removed, changed, reordered }: LinkCounts): string {
  const isCountable = /^\p{L}+( \p{L}+)?s$/u.test(title);
  const parts = Object.entries({ added, removed, changed })
    .filter(([, count]) => count > 0)
    .map(
      ([verb, count], index) =>
        `${index === 0 && isCountable ? formatCount(count, title) : formatNumber(count)} ${verb}`,
    );
  if (parts.length === 0) return reordered ? `${title} reordered` : '';
  return `${isCountable ? '' : `${title}: `}${[...parts, ...(reordered ? ['order changed'] : [])].join(', ')}`;
}
