import { formatNumber } from '../../model/schema/words.js';
import type { Slice } from '../../store/sql/order.js';

/** Which slice of a result the current page holds. */
export interface Paging {
  page: number;
  pages: number;
  total: number;
  slice: Slice;
  /** "26–50 of 3,290" */
  summary: string;
}

/**
 * A page beyond the end becomes the last page, since records may have been deleted after the link to it was made.
 * `isLowerBound` means that counting stopped early, so that there may be more than `total`.
 */
export function paginate(total: number, requested: number, size: number, isLowerBound = false): Paging {
  const pages = Math.max(1, Math.ceil(total / size));
  const page = Math.min(requested, pages);
  const offset = (page - 1) * size;
  const range = `${formatNumber(Math.min(offset + 1, total))}–${formatNumber(Math.min(offset + size, total))}`;
  const summary = `${range} of ${formatNumber(total)}${isLowerBound ? '+' : ''}`;
  return { page, pages, total, slice: { offset, limit: size }, summary };
}

/** The row of links to other pages, as views/partials/pager.ejs shows it. */
export interface Pager {
  summary: string;
  /** A step without an `href` is the current page, or a gap. */
  steps: { label: string; href?: string; page?: number; current?: boolean; rel?: string }[];
}

export function buildPager({ page, pages, summary }: Paging, hrefOf: (page: number) => string): Pager {
  if (pages === 1) return { summary, steps: [] };
  const linkTo = (target: number): { page: number; href: string } => ({ page: target, href: hrefOf(target) });
  const shownPages = [...new Set([1, page - 1, page, page + 1, pages])].filter((other) => other >= 1 && other <= pages);
  const numberSteps = shownPages.flatMap((number, index) => [
    ...(number - (shownPages[index - 1] ?? 0) > 1 ? [{ label: '…' }] : []),
    { label: formatNumber(number), ...(number === page ? { current: true } : linkTo(number)) },
  ]);
  const previous = page > 1 ? [{ label: 'Previous', ...linkTo(page - 1), rel: 'prev' }] : [];
  const next = page < pages ? [{ label: 'Next', ...linkTo(page + 1), rel: 'next' }] : [];
  return { summary, steps: [...previous, ...numberSteps, ...next] };
}
