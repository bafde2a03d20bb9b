// The controls above a list: its toolbar, and the form that chooses its columns and page size.

import type { Link, Model } from '../../../model/schema/description.js';
import { lowerFirst } from '../../../model/schema/words.js';
import type { OfferedAction } from '../../../operations/bulk/app-actions.js';
import { FORMAT, GRID } from '../../../operations/drafts/field-names.js';
import { canMerge } from '../../../operations/merge/request.js';
import { distinct } from '../../../util/collections.js';
import { settableInputs, settablePayload } from '../../binding/bulk-form.js';
import { LAYOUT_PARAMETERS, PAGE_SIZES } from '../../binding/list-query.js';
import { describeTargets } from '../bulk/messages.js';
import type { Cell } from '../cells.js';
import type { ViewContext } from '../context.js';
import type { Option } from '../picker.js';
import { queryString } from '../urls.js';
import type { ListUrl } from './list-url.js';
import type { Column } from './columns.js';

/** A list's toolbar. Its links to matrices, exports and bulk actions keep the list's search and filters. */
export interface ListTools {
  matrices: Cell[];
  duplicatesHref: string | undefined;
  /** The export and import links. An export's `href` gives CSV, and its `workbookHref` gives xlsx. */
  spreadsheets: SpreadsheetLink[];
  bulk: { action: string; actions: Option[] } | undefined;
}

type SpreadsheetLink = Cell & { workbookHref?: string };

export function buildListTools(
  context: ViewContext,
  model: Model,
  listUrl: ListUrl,
  shownColumns: Column[],
  appActions: OfferedAction[],
  showsDeleted: boolean,
): ListTools {
  const { rights, urls } = context;
  const [links, changeableLinks] = [rights.linksOf(model), context.changeableLinks(model)];
  const { entriesWithPage: withPage, criteria } = listUrl;
  const { entries } = listUrl.without(...LAYOUT_PARAMETERS);
  const plural = lowerFirst(model.pluralTitle);
  const exportLink = (text: string, link: Link | undefined, ...more: [string, string][]): SpreadsheetLink => ({
    text,
    href: urls.tool('Export', model, link, [...entries, ...more]),
    workbookHref: urls.tool('Export', model, link, [...entries, ...more, [FORMAT, 'xlsx']]),
  });
  const recordExports = [
    exportLink('Export this list as shown', undefined, ['columns', shownColumns.map(({ name }) => name).join()]),
    exportLink(`Export these ${plural}`, undefined),
  ];
  const bulkForm = (actions: Option[]): ListTools['bulk'] =>
    actions.length > 0 ? { action: urls.tool('Bulk', model, undefined, withPage), actions } : undefined;
  if (showsDeleted) {
    const bulk = bulkForm(rights.can(model, 'delete') ? [{ value: 'restore', label: 'Restore…' }] : []);
    return { matrices: [], duplicatesHref: undefined, spreadsheets: recordExports, bulk };
  }

  const actions = [
    ...appActions.map(({ name, title }) => ({ value: `run:${name}`, label: `${title}…` })),
    ...changeableLinks.flatMap((link) => [
      { value: `link:${link.formName}`, label: `Link to ${describeTargets(link)}…` },
      { value: `unlink:${link.formName}`, label: `Unlink from ${describeTargets(link)}…` },
    ]),
    ...settableInputs(context.editable(model, '')).map((input) => ({
      value: `set:${input.name}`,
      label: `Set ${lowerFirst(input.title)}…`,
    })),
    ...changeableLinks.flatMap((link) =>
      settablePayload(rights, link).map((input) => ({
        value: `set:${link.formName}.${input.name}`,
        label: `Set ${lowerFirst(input.title)} of their ${lowerFirst(link.title)}…`,
      })),
    ),
    ...(canMerge(rights, model) ? [{ value: 'merge', label: 'Merge…' }] : []),
    ...(rights.can(model, 'delete') ? [{ value: 'delete', label: 'Delete…' }] : []),
  ];
  const canImport = rights.canAny(model, ['create', 'edit']);
  return {
    matrices: links.map((link) => ({
      text: `${model.pluralTitle} by ${lowerFirst(link.title)}`,
      href: urls.tool('Matrix', model, link, criteria),
    })),
    duplicatesHref:
      model.key.length > 0 && model.labels.length > 0 ? urls.tool('Duplicates', model, undefined, criteria) : undefined,
    spreadsheets: [
      ...recordExports,
      ...links.flatMap((link) => [
        exportLink(`Export their ${lowerFirst(link.title)}`, link),
        exportLink(`Export their ${lowerFirst(link.title)} as a grid`, link, [GRID, '1']),
      ]),
      ...(canImport ? [{ text: `Import ${plural}`, href: urls.tool('Import', model) }] : []),
      ...changeableLinks.map((link) => ({
        text: `Import their ${lowerFirst(link.title)}`,
        href: urls.tool('Import', model, link),
      })),
    ],
    bulk: bulkForm(actions),
  };
}

export interface ListLayout {
  /** All available columns. The shown columns come first, in their current order. */
  columns: { name: string; title: string; shown: boolean }[];
  sizes: { value: number; selected: boolean }[];
  /** The other query parameters, which the form repeats as hidden fields. */
  keeps: [string, string][];
  resetHref: string;
}

export function buildListLayout(available: Column[], shown: Column[], size: number, listUrl: ListUrl): ListLayout {
  const keeps = listUrl.without(...LAYOUT_PARAMETERS).entries;
  const columns = distinct([...shown, ...available]);
  const sizes = distinct([...PAGE_SIZES, size]).sort((a, b) => a - b);
  return {
    columns: columns.map((column) => ({ name: column.name, title: column.title, shown: shown.includes(column) })),
    sizes: sizes.map((value) => ({ value, selected: value === size })),
    keeps,
    resetHref: listUrl.path + queryString([...keeps, ...LAYOUT_PARAMETERS.map((name) => [name, ''] as const)]),
  };
}
