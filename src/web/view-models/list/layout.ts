import { distinct } from '../../../util/collections.js';
import { LAYOUT_PARAMETERS, PAGE_SIZES, type ListQuery } from '../../binding/list-query.js';
import { queryString } from '../urls.js';
import { ListAddress } from './address.js';
import type { Column } from './columns.js';

/** The form that chooses a list's columns and the size of its pages. */
export interface ListLayout {
  /** Those that are shown come first, in their order. */
  columns: { name: string; title: string; shown: boolean }[];
  sizes: { value: number; selected: boolean }[];
  keeps: [string, string][];
  resetHref: string;
}

export function layoutOf(available: Column[], shown: Column[], { size }: ListQuery, address: ListAddress): ListLayout {
  const keeps = address.without(...LAYOUT_PARAMETERS).entries;
  return {
    columns: distinct([...shown, ...available]).map((column) => ({
      name: column.name,
      title: column.title,
      shown: shown.includes(column),
    })),
    sizes: distinct([...PAGE_SIZES, size])
      .sort((a, b) => a - b)
      .map((value) => ({ value, selected: value === size })),
    keeps,
    resetHref: address.path + queryString([...keeps, ...LAYOUT_PARAMETERS.map((name) => [name, ''] as const)]),
  };
}
