import { keyOf, optionalKeyOf, type Key, type Row } from '../../../model/fields/keys.js';
import type { Action } from '../../../model/policies/resolved-policy.js';
import type { Model } from '../../../model/schema/description.js';
import { joinAnd } from '../../../model/schema/words.js';
import { COPY } from '../../../operations/drafts/field-names.js';
import { canMerge } from '../../../operations/merge/request.js';
import { readRecordHistory } from '../../../store/history/read.js';
import { readLabel, nameReferenced } from '../../../store/read/names.js';
import { isPermitted, readRecord } from '../../../store/read/records.js';
import { mapSeries } from '../../../util/collections.js';
import { ONE_RECORD } from '../../binding/bulk-form.js';
import { PostedForm } from '../../binding/posted-form.js';
import { toHiddenFields, valueCell, backToListCell, type Cell, type HiddenField } from '../cells.js';
import type { ViewContext } from '../context.js';
import { loadEventViews, type HistoryEventView } from '../history/events.js';
import type { Option } from '../picker.js';
import { loadChildSection, loadLinkSection, type ChildSection, type LinkSection } from './sections.js';

export interface DetailsViewModel {
  title: string;
  /** The model's title: "Job post". */
  kind: string;
  /** The link back to the list, with the search and filters that the person last used. */
  back: Cell;
  /** The record's own fields, followed by the app's computed columns. */
  facts: { title: string; value: Cell }[];
  /** The many-to-many relations, keyed by their names on forms: `links.JobTags`. */
  links: Record<string, LinkSection | undefined>;
  /** The one-to-many and one-to-one relations whose records point at this record. */
  children: ChildSection[];
  /** The latest changes (`happenings`) and the URL of the full history. Undefined if no history is kept. */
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

const LATEST_EVENTS = { offset: 0, limit: 5 };

export async function loadDetails(
  context: ViewContext,
  model: Model,
  key: Key,
  query: PostedForm,
): Promise<DetailsViewModel> {
  const { rights, urls } = context;
  const [appActions, computedColumns] = [await context.actionsOf(model), await context.columnsOf(model)];
  const [details, stored] = await context.read(async (db): Promise<[DetailsViewModel, Row]> => {
    const record = await readRecord(db, model, key);
    const isAllowed = async (action: Action): Promise<boolean> =>
      rights.can(model, action) && isPermitted(db, model, record, action);
    const [mayEdit, mayDelete] = [await isAllowed('edit'), await isAllowed('delete')];
    const mayRun = await mapSeries(appActions, ({ needs }) => isAllowed(needs));
    const allowedActions = appActions.filter((_, index) => mayRun[index]);
    const inputs = rights.inputsOf(model);
    const names = await nameReferenced(db, inputs, [record]);
    const sectionContext = { context, db, record, mayEdit };
    const links = await mapSeries(rights.linksOf(model), (link) => loadLinkSection(sectionContext, link, query));
    const children = rights.childrenOf(model).filter(({ targetFields }) => optionalKeyOf(targetFields, record));
    const unsupportedNote =
      model.unsupportedColumns.length > 0 &&
      `Not shown, as these pages cannot read its kind of value: ${joinAnd(model.unsupportedColumns)}.`;

    const page = {
      title: await readLabel(db, model, record),
      kind: model.title,
      back: backToListCell(context, model),
      facts: inputs.map((input) => ({ title: input.title, value: valueCell(context, input, record, names) })),
      links: Object.fromEntries(links.map((section) => [section.id, section])),
      children: await mapSeries(children, (reference) => loadChildSection(sectionContext, reference)),
      history: context.schema.ownModels && {
        happenings: await loadEventViews(context, db, await readRecordHistory(db, model, record, LATEST_EVENTS)),
        href: urls.history(model, keyOf(model.key, record)),
      },
      editHref: mayEdit ? urls.edit(model, key) : undefined,
      deleteHref: mayDelete ? urls.delete(model, key) : undefined,
      copyHref: rights.can(model, 'create') ? urls.create(model, { [COPY]: key }) : undefined,
      mergeHref: canMerge(rights, model) && (mayEdit || mayDelete) ? urls.merge(model, [key]) : undefined,
      actions: {
        action: urls.tool('Bulk', model),
        fields: toHiddenFields(Object.entries({ _csrf: context.csrfToken, Scope: ONE_RECORD, Keys: key })),
        buttons: allowedActions.map(({ name, title }) => ({ value: `run:${name}`, label: title })),
      },
      limitations: [model.whyReadOnly, unsupportedNote].filter((text) => typeof text === 'string'),
    };
    return [page, record];
  });
  // Computed columns run the app's own code, so they are filled in after the read has ended.
  for (const column of computedColumns)
    for (const value of await column.computeCells([stored])) details.facts.push({ title: column.title, value });
  return details;
}
