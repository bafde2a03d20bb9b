import { numeral } from '../../model/schema/words.js';
import type { Slice } from '../../store/sql/order.js';

export interface Paging {
  page: number;
  pages: number;
  total: number;
  slice: Slice;
  /** "26–50 of 3,290" */
  summary: string;
}

/** A page beyond the end is the last one: records may have gone since the link to it was made. */
export function pagingOf(total: number, requested: number, size: number, isAtLeast = false): Paging {
  const pages = Math.max(1, Math.ceil(total / size));
  const page = Math.min(requested, pages);
  const offset = (page - 1) * size;
  const summary = `${numeral(Math.min(offset + 1, total))}–${numeral(Math.min(offset + size, total))} of ${numeral(total)}${isAtLeast ? '+' : ''}`;
  return { page, pages, total, slice: { offset, limit: size }, summary };
}

export interface Pager {
  summary: string;
  /** A step without an `href` is the current page, or a gap. */
  steps: { label: string; href?: string; page?: number; current?: boolean; rel?: string }[];
}

export function pagerOf({ page, pages, summary }: Paging, hrefOf: (page: number) => string): Pager {
  if (pages === 1) return { summary, steps: [] };
  const to = (other: number): { page: number; href: string } => ({ page: other, href: hrefOf(other) });
  const near = [...new Set([1, page - 1, page, page + 1, pages])].filter((number) => number >= 1 && number <= pages);
  const numbers = near.flatMap((number, index) => [
    ...(number - (near[index - 1] ?? 0) > 1 ? [{ label: '…' }] : []),
    number === page ? { label: numeral(number), current: true } : { label: numeral(number), ...to(number) },
  ]);
  const previous = page > 1 ? [{ label: 'Previous', ...to(page - 1), rel: 'prev' }] : [];
  const next = page < pages ? [{ label: 'Next', ...to(page + 1), rel: 'next' }] : [];
  return { summary, steps: [...previous, ...numbers, ...next] };
}
