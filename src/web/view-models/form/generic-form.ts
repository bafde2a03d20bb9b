import { ALL_RIGHTS, type Rights } from '../../../model/policies/rights.js';
import type { Input, Link, Model } from '../../../model/schema/description.js';
import { formInputsOf, isSecret } from '../../../model/schema/inputs.js';
import { DEFAULT_EDITORS, postedShapeOf, type PostedShape } from '../../../model/schema/posted-shape.js';
import { plural, upperFirst } from '../../../model/schema/words.js';
import { editorName, fieldName, recordName } from '../../../operations/drafts/field-names.js';
import { mapSeries } from '../../../util/collections.js';
import { needsPaging } from '../link-editors/page-size.js';
import { widgetOf } from '../link-editors/widgets/registry.js';
import type { FormState } from './form.js';

/** A model with more link editors than this gets a short form, and a page for each further editor. */
const MAX_EDITORS = 4;
const EDITORS_ON_SHORT_FORM = 3;

/** What the Create and Edit forms of a model show when nobody has chosen otherwise. */
export function formLayout(model: Model, rights: Rights): { inputs: Input[]; links: Link[] } {
  const isGeneratedId = ({ editable, fields: [field] }: Input): boolean =>
    editable === 'never' && model.key.includes(field);
  const isShown = (input: Input): boolean => (isSecret(input) || rights.canSee(input)) && !isGeneratedId(input);
  const links = rights.linksOf(model);
  const shownLinks = links.length > MAX_EDITORS ? links.slice(0, EDITORS_ON_SHORT_FORM) : links;
  const inlineLists = model.childLists.filter((list) => list.children?.areInline && rights.canSeeLink(list));
  return { inputs: formInputsOf(model).filter(isShown), links: [...shownLinks, ...inlineLists] };
}

/** The `ui` helper that a view calls for links of each shape. The helper renders whichever widget the link has. */
export const HELPER_NAMES: Record<PostedShape, string> = { keys: 'listbox', pairs: 'checkboxTable', rows: 'rowList' };

/** `AllEmployers`, for the options of the foreign key `employer`. */
export function optionsName({ reference, name }: Input, model: Model): string {
  const preferred = `All${plural(upperFirst(reference?.name ?? name))}`;
  const isTaken = model.links.some((link) => `All${link.formName}` === preferred);
  return isTaken ? `${name}Options` : preferred;
}

/** `TechsLocations`, for the rows of that editor, unless the record's own values have this name. */
export function rowsName({ formName, owner }: Link): string {
  return formName === recordName(owner) ? `${formName}Rows` : formName;
}

/**
 * The view model of a form that has none of its own. It has the same names as a scaffolded view model, so that a view
 * can be overridden alone, and also the lists `fields` and `editors`, which the generic view loops over.
 */
export async function loadGenericForm(form: FormState): Promise<object> {
  const { model, context, onlyLink: only } = form;
  // An app's own view expects every field and editor. Those that the person may not see come back empty.
  const hasOwnView = context.hasOwnView(model, 'form');
  const layoutRights = hasOwnView ? ALL_RIGHTS : context.rights;
  const { inputs, links } = only ? { inputs: [], links: [only] } : formLayout(model, layoutRights);
  const named: Record<string, unknown> = { [recordName(model)]: form.values(...inputs.map(({ name }) => name)) };

  for (const input of inputs.filter(({ reference }) => reference)) {
    named[optionsName(input, model)] = await form.options(input.name);
  }
  const editors = await mapSeries(only || hasOwnView ? links : await withoutLongLists(form, links), async (link) => {
    const name = editorName(link);
    const shape = postedShapeOf(link);
    // The view chooses its helper by `kind`, so `kind` follows the shape and not the widget.
    const kind = DEFAULT_EDITORS[shape];
    if (shape !== 'keys') return { kind, name, rows: (named[rowsName(link)] = await form.rows(link.formName)) };
    const { all, selected } = await form.listbox(link.formName);
    Object.assign(named, { [`All${link.formName}`]: all, [name]: selected });
    return { kind, name, all, selected };
  });
  return { ...named, fields: inputs.map((input) => fieldName(model, input)), editors };
}

/** An editor that needs paging, such as a cashier's receipts, would bury the record, so it gets a page of its own. */
async function withoutLongLists({ context, stored, editable, draft }: FormState, links: Link[]): Promise<Link[]> {
  const isLong = async (link: Link): Promise<boolean> =>
    widgetOf(link).getsOwnPageWhenLong &&
    !!stored &&
    editable.links.has(link) &&
    !draft.links.get(link)?.rows.length &&
    context.read((db) => needsPaging(db, link, stored.record));
  const long = await mapSeries(links, isLong);
  return links.filter((_, index) => !long[index]);
}
