import type { OfferedAction } from '../../bulk/app-actions.js';
import type { Model } from '../../schema/description.js';
import { lowered } from '../../schema/words.js';
import { targetsInWords } from '../bulk/words.js';
import type { Cell } from '../cells.js';
import type { Context } from '../context.js';
import type { Option } from '../picker.js';
import type { ListAddress } from './address.js';

/** What can be done with a whole list. Matrices, exports and bulk actions keep its search and filters. */
export interface ListTools {
  matrices: Cell[];
  spreadsheets: Cell[];
  bulk: { action: string; actions: Option[] } | undefined;
}

export function listToolsOf(
  context: Context,
  model: Model,
  { entries, withPage, criteria }: ListAddress,
  offered: OfferedAction[],
  isOfDeleted: boolean,
): ListTools {
  const { rights, urls } = context;
  const [links, changeable] = [rights.linksOf(model), context.changeableLinks(model)];
  const many = lowered(model.pluralTitle);
  const exportOfRecords = { text: `Export these ${many}`, href: urls.tool('Export', model, undefined, entries) };
  const bulkOf = (actions: Option[]): ListTools['bulk'] =>
    actions.length > 0 ? { action: urls.tool('Bulk', model, undefined, withPage), actions } : undefined;
  if (isOfDeleted)
    return {
      matrices: [],
      spreadsheets: [exportOfRecords],
      bulk: bulkOf(rights.can(model, 'delete') ? [{ value: 'restore', label: 'Restore…' }] : []),
    };

  const actions = [
    ...offered.map(({ name, title }) => ({ value: `run:${name}`, label: `${title}…` })),
    ...changeable.flatMap((link) => [
      { value: `link:${link.formName}`, label: `Link to ${targetsInWords(link)}…` },
      { value: `unlink:${link.formName}`, label: `Unlink from ${targetsInWords(link)}…` },
    ]),
    ...(rights.can(model, 'delete') ? [{ value: 'delete', label: 'Delete…' }] : []),
  ];
  return {
    matrices: links.map((link) => ({
      text: `${model.pluralTitle} by ${lowered(link.title)}`,
      href: urls.tool('Matrix', model, link, criteria),
    })),
    spreadsheets: [
      exportOfRecords,
      ...links.map((link) => ({
        text: `Export their ${lowered(link.title)}`,
        href: urls.tool('Export', model, link, entries),
      })),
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
