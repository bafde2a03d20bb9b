import type { Link, Model } from '../../../model/schema/description.js';
import { lowered } from '../../../model/schema/words.js';
import type { OfferedAction } from '../../../operations/bulk/app-actions.js';
import { FORMAT, GRID } from '../../../operations/drafts/field-names.js';
import { canMerge } from '../../../operations/merge/request.js';
import { settableInputs, settablePayload } from '../../binding/bulk-form.js';
import { LAYOUT_PARAMETERS } from '../../binding/list-query.js';
import { targetsInWords } from '../bulk/words.js';
import type { Cell } from '../cells.js';
import type { ViewContext } from '../context.js';
import type { Option } from '../picker.js';
import type { ListAddress } from './address.js';
import type { Column } from './columns.js';

/** What can be done with a whole list. Matrices, exports and bulk actions keep its search and filters. */
export interface ListTools {
  matrices: Cell[];
  duplicatesHref: string | undefined;
  /** An export leads to CSV, and has a workbook beside it. */
  spreadsheets: (Cell & { workbookHref?: string })[];
  bulk: { action: string; actions: Option[] } | undefined;
}

export function listToolsOf(
  context: ViewContext,
  model: Model,
  address: ListAddress,
  shown: Column[],
  offered: OfferedAction[],
  isOfDeleted: boolean,
): ListTools {
  const { rights, urls } = context;
  const [links, changeable] = [rights.linksOf(model), context.changeableLinks(model)];
  const { withPage, criteria } = address;
  const { entries } = address.without(...LAYOUT_PARAMETERS);
  const many = lowered(model.pluralTitle);
  const exportOf = (
    text: string,
    link: Link | undefined,
    ...more: [string, string][]
  ): ListTools['spreadsheets'][number] => ({
    text,
    href: urls.tool('Export', model, link, [...entries, ...more]),
    workbookHref: urls.tool('Export', model, link, [...entries, ...more, [FORMAT, 'xlsx']]),
  });
  const exportsOfRecords = [
    exportOf('Export this list as shown', undefined, ['columns', shown.map(({ name }) => name).join()]),
    exportOf(`Export these ${many}`, undefined),
  ];
  const bulkOf = (actions: Option[]): ListTools['bulk'] =>
    actions.length > 0 ? { action: urls.tool('Bulk', model, undefined, withPage), actions } : undefined;
  if (isOfDeleted)
    return {
      matrices: [],
      duplicatesHref: undefined,
      spreadsheets: exportsOfRecords,
      bulk: bulkOf(rights.can(model, 'delete') ? [{ value: 'restore', label: 'Restore…' }] : []),
    };

  const actions = [
    ...offered.map(({ name, title }) => ({ value: `run:${name}`, label: `${title}…` })),
    ...changeable.flatMap((link) => [
      { value: `link:${link.formName}`, label: `Link to ${targetsInWords(link)}…` },
      { value: `unlink:${link.formName}`, label: `Unlink from ${targetsInWords(link)}…` },
    ]),
    ...settableInputs(context.editable(model, '')).map((input) => ({
      value: `set:${input.name}`,
      label: `Set ${lowered(input.title)}…`,
    })),
    ...changeable.flatMap((link) =>
      settablePayload(rights, link).map((input) => ({
        value: `set:${link.formName}.${input.name}`,
        label: `Set ${lowered(input.title)} of their ${lowered(link.title)}…`,
      })),
    ),
    ...(canMerge(rights, model) ? [{ value: 'merge', label: 'Merge…' }] : []),
    ...(rights.can(model, 'delete') ? [{ value: 'delete', label: 'Delete…' }] : []),
  ];
  return {
    matrices: links.map((link) => ({
      text: `${model.pluralTitle} by ${lowered(link.title)}`,
      href: urls.tool('Matrix', model, link, criteria),
    })),
    duplicatesHref:
      model.key.length > 0 && model.labels.length > 0 ? urls.tool('Duplicates', model, undefined, criteria) : undefined,
    spreadsheets: [
      ...exportsOfRecords,
      ...links.flatMap((link) => [
        exportOf(`Export their ${lowered(link.title)}`, link),
        exportOf(`Export their ${lowered(link.title)} as a grid`, link, [GRID, '1']),
      ]),
      ...(rights.canAny(model, ['create', 'edit'])
        ? [{ text: `Import ${many}`, href: urls.tool('Import', model) }]
        : []),
      ...changeable.map((link) => ({
        text: `Import their ${lowered(link.title)}`,
        href: urls.tool('Import', model, link),
      })),
    ],
    bulk: bulkOf(actions),
  };
}
