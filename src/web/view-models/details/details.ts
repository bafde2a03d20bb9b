import { optionalKeyOf, type Key, type Row } from '../../../model/fields/keys.js';
import type { Action } from '../../../model/policies/resolved-policy.js';
import type { Model } from '../../../model/schema/description.js';
import { allOf } from '../../../model/schema/words.js';
import { COPY } from '../../../operations/drafts/field-names.js';
import { canMerge } from '../../../operations/merge/request.js';
import { labelOf, nameReferenced } from '../../../store/read/names.js';
import { isPermitted, readRecord } from '../../../store/read/records.js';
import { mapInTurn } from '../../../util/collections.js';
import { ONE_RECORD } from '../../binding/bulk-form.js';
import { PostedForm } from '../../binding/posted-form.js';
import { valueCell, wayToList, type Cell } from '../cells.js';
import type { ViewContext } from '../context.js';
import type { HiddenField } from '../form/field-view.js';
import type { HistoryEventView } from '../history/events.js';
import { loadLatest } from '../history/pages.js';
import type { Option } from '../picker.js';
import { childSection, linkSection, type ChildSection, type LinkSection } from './sections.js';

export interface DetailsViewModel {
  title: string;
  /** "Job post" */
  kind: string;
  /** To the list, as the person left it. */
  back: Cell;
  facts: { title: string; value: Cell }[];
  /** By the link's name on forms: `links.JobTags`. */
  links: Record<string, LinkSection | undefined>;
  /** The records that point at this one, other than through its links. */
  children: ChildSection[];
  history: { happenings: HistoryEventView[]; href: string } | undefined;
  editHref: string | undefined;
  deleteHref: string | undefined;
  copyHref: string | undefined;
  mergeHref: string | undefined;
  /** The app's own actions, as a form with a button for each. */
  actions: { action: string; fields: HiddenField[]; buttons: Option[] };
  /** What cannot be shown or changed here, and why. */
  limitations: string[];
}

export async function loadDetails(
  context: ViewContext,
  model: Model,
  key: Key,
  query: PostedForm,
): Promise<DetailsViewModel> {
  const { rights, urls } = context;
  const [offered, columns] = [await context.actionsOf(model), await context.columnsOf(model)];
  const [details, stored] = await context.read(async (db): Promise<[DetailsViewModel, Row]> => {
    const record = await readRecord(db, model, key);
    const may = async (action: Action): Promise<boolean> =>
      rights.can(model, action) && isPermitted(db, model, record, action);
    const [mayEdit, mayDelete] = [await may('edit'), await may('delete')];
    const mayRun = await mapInTurn(offered, ({ needs }) => may(needs));
    const inputs = rights.inputsOf(model);
    const names = await nameReferenced(db, inputs, [record]);
    const links = await mapInTurn(rights.linksOf(model), (link) =>
      linkSection(context, db, link, record, query, mayEdit),
    );
    const children = rights.childrenOf(model).filter(({ targetFields }) => optionalKeyOf(targetFields, record));
    const unsupported =
      model.unsupportedColumns.length > 0 &&
      `Not shown, as these pages cannot read its kind of value: ${allOf(model.unsupportedColumns)}.`;

    const page = {
      title: await labelOf(db, model, record),
      kind: model.title,
      back: wayToList(context, model),
      facts: inputs.map((input) => ({ title: input.title, value: valueCell(context, input, record, names) })),
      links: Object.fromEntries(links.map((section) => [section.id, section])),
      children: await mapInTurn(children, (reference) => childSection(context, db, reference, record, mayEdit)),
      history: context.schema.ownModels && (await loadLatest(context, db, model, record)),
      editHref: mayEdit ? urls.edit(model, key) : undefined,
      deleteHref: mayDelete ? urls.delete(model, key) : undefined,
      copyHref: rights.can(model, 'create') ? urls.create(model, { [COPY]: key }) : undefined,
      mergeHref: canMerge(rights, model) && (mayEdit || mayDelete) ? urls.merge(model, [key]) : undefined,
      actions: {
        action: urls.tool('Bulk', model),
        fields: Object.entries({ _csrf: context.csrfToken, Scope: ONE_RECORD, Keys: key }).map(([name, value]) => ({
          name,
          value,
        })),
        buttons: offered
          .filter((_, index) => mayRun[index])
          .map(({ name, title }) => ({ value: `run:${name}`, label: title })),
      },
      limitations: [model.whyReadOnly, unsupported].filter((text) => typeof text === 'string'),
    };
    return [page, record];
  });
  for (const column of columns)
    for (const value of await column.cellsOf([stored])) details.facts.push({ title: column.title, value });
  return details;
}
