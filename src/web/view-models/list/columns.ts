import type { ComputedColumn } from '../../../model/computed-columns.js';
import { Rights } from '../../../model/policies/rights.js';
import type { Input, Link, Model } from '../../../model/schema/description.js';
import { getListColumn } from '../../../model/schema/lookup.js';
import { lowerFirst } from '../../../model/schema/words.js';
import type { CountedRelation } from '../../../store/sql/counts.js';
import { countablesOf, countName } from '../../binding/list-query.js';
import { defaultColumnMembers } from './default-columns.js';

/** A column that a list can show: a field, the names of linked records, a count of related rows, or an app's own. */
export type Column = { name: string; title: string } & (
  { input: Input } | { link: Link } | { counted: CountedRelation } | { computed: ComputedColumn }
);

export function availableColumns(rights: Rights, model: Model, computed: ComputedColumn[]): Column[] {
  const countColumn = (counted: CountedRelation): Column => {
    const title = 'join' in counted ? `Number of ${lowerFirst(counted.title)}` : counted.back.title;
    return { name: countName(counted), title, counted };
  };
  return [
    ...rights.inputsOf(model).map((input) => ({ name: input.name, title: input.title, input })),
    ...rights.linksOf(model).map((link) => ({ name: link.formName, title: link.title, link })),
    ...countablesOf(model, rights).map(countColumn),
    ...computed.map((column) => ({ name: column.heading, title: column.title, computed: column })),
  ];
}

/** The columns that the person chose, or else those that the app's controller names, or else the default guess. */
export function selectColumns(
  rights: Rights,
  model: Model,
  available: Column[],
  chosenNames: string[],
  appNames?: readonly string[],
): Column[] {
  const chosenColumns = chosenNames.flatMap((name) => available.find((column) => column.name === name) ?? []);
  if (chosenColumns.length > 0) return chosenColumns;
  const members = appNames?.map((name) => getListColumn(model, name)) ?? defaultColumnMembers(rights, model);
  const memberOf = (column: Column): unknown =>
    'input' in column ? column.input : 'link' in column ? column.link : 'counted' in column && column.counted;
  const memberColumns = members.flatMap((member) => available.find((column) => memberOf(column) === member) ?? []);
  return [...memberColumns, ...available.filter((column) => 'computed' in column)];
}

export function inputsOfColumns(columns: Column[]): Input[] {
  return columns.flatMap((column) => ('input' in column ? [column.input] : []));
}
