import type { ComputedColumn } from '../../../model/computed-columns.js';
import { Rights } from '../../../model/policies/rights.js';
import type { Input, Link, Model } from '../../../model/schema/description.js';
import { columnNamed } from '../../../model/schema/lookup.js';
import { lowered } from '../../../model/schema/words.js';
import type { Countable } from '../../../store/sql/counts.js';
import { countablesOf, countName } from '../../binding/list-query.js';
import { defaultParts } from './default-columns.js';

/** A column that a list can show. Links are shown by name, or counted as children are. */
export type Column = { name: string; title: string } & (
  { input: Input } | { link: Link } | { counted: Countable } | { computed: ComputedColumn }
);

export function availableColumns(rights: Rights, model: Model, computed: ComputedColumn[]): Column[] {
  const titleOfCount = (counted: Countable): string =>
    'join' in counted ? `Number of ${lowered(counted.title)}` : counted.back.title;
  return [
    ...rights.inputsOf(model).map((input) => ({ name: input.name, title: input.title, input })),
    ...rights.linksOf(model).map((link) => ({ name: link.formName, title: link.title, link })),
    ...countablesOf(model, rights).map((counted) => ({
      name: countName(counted),
      title: titleOfCount(counted),
      counted,
    })),
    ...computed.map((column) => ({ name: column.heading, title: column.title, computed: column })),
  ];
}

/** What the person chose, or else the app's controller, or else the guess. */
export function shownColumns(
  rights: Rights,
  model: Model,
  available: Column[],
  chosen: string[],
  appNames?: readonly string[],
): Column[] {
  const own = chosen.flatMap((name) => available.find((column) => column.name === name) ?? []);
  if (own.length > 0) return own;
  const parts = appNames?.map((name) => columnNamed(model, name)) ?? defaultParts(rights, model);
  const partOf = (column: Column): unknown =>
    'input' in column ? column.input : 'link' in column ? column.link : 'counted' in column && column.counted;
  return [
    ...parts.flatMap((part) => available.find((column) => partOf(column) === part) ?? []),
    ...available.filter((column) => 'computed' in column),
  ];
}

export function inputsAmong(columns: Column[]): Input[] {
  return columns.flatMap((column) => ('input' in column ? [column.input] : []));
}
