import type { ContextRunner } from 'express-validator';
import type { Key } from '../../model/fields/keys.js';
import type { FormName, ModelName } from '../../model/policies/client-types.js';
import type { Model } from '../../model/schema/description.js';
import { deleteRecord } from '../../operations/delete.js';
import { CASCADE_COUNTS, COMMAND, ONLY_PICKER, PRESETS, SIMILAR_RECORDS } from '../../operations/drafts/field-names.js';
import { rebase } from '../../operations/drafts/rebase.js';
import { saveRecord } from '../../operations/save.js';
import { Refusal } from '../../store/write/edit.js';
import { takesLinksAlong } from '../binding/bulk-form.js';
import { bindListQuery } from '../binding/list-query.js';
import { FormHelpers } from '../rendering/form-helpers.js';
import { loadDelete } from '../view-models/delete.js';
import { loadDetails } from '../view-models/details/details.js';
import { loadCopyView } from '../view-models/form/copy-view.js';
import { Feedback } from '../view-models/form/feedback.js';
import { FormState, type FormOf } from '../view-models/form/form.js';
import { formAction, formFrame } from '../view-models/form/frame.js';
import { loadGenericForm } from '../view-models/form/generic-form.js';
import { loadList } from '../view-models/list/list.js';
import { deletedMessage, savedMessage } from '../view-models/messages.js';
import { queryString } from '../view-models/urls.js';
import { rememberPlace, withRememberedLayout } from '../visit/list-memory.js';
import { statusOf } from '../visit/page-error.js';
import type { Visit } from '../visit/visit.js';
import { bindOpenedForm, bindPostedForm, noteAfterSave, pageAfterSave, type RecordForm } from './record-form.js';

/**
 * The pages of a model. An app's own controller extends this and overrides what it wants to decide itself.
 * Rights are checked before any action is called. Given the type of the Prisma client and the model's name, a misspelt
 * field is a compile error.
 */
export class ModelController<Client = unknown, Name extends ModelName<Client> = ModelName<Client>> {
  /** The list's columns, by the names of fields and relations. */
  readonly listColumns: readonly FormName<Client, Name>[] | undefined = undefined;

  /** The fields and relations that the form may change. By default, all that the schema allows. */
  readonly editable: readonly FormName<Client, Name>[] | undefined = undefined;

  /** Validation beyond the schema's: `body('JobPost.Title').isLength({ min: 5 })`. */
  readonly rules: readonly ContextRunner[] = [];

  /** Loads the locals of the form's view, for Create and Edit alike. */
  loadForm(form: FormOf<Client, Name>): Promise<object> {
    if (!(form instanceof FormState))
      throw new TypeError('Pass super.loadForm() the form that your loadForm() was given.');
    return loadGenericForm(form);
  }

  /** GET /{Model} */
  async list(visit: Visit, model: Model): Promise<void> {
    const query = bindListQuery(withRememberedLayout(visit, model, visit.query), model, visit.rights);
    if (query.errors.length === 0) rememberPlace(visit, model, visit.query);
    const list = await loadList(visit, model, query, visit.query, this.listColumns);
    const status = query.errors.length > 0 ? 400 : 200;
    visit.render(viewOf(visit, model, 'list'), { list }, { title: list.title, model, status });
  }

  /** GET /{Model}/Details/{key} */
  async details(visit: Visit, model: Model, key: Key): Promise<void> {
    const details = await loadDetails(visit, model, key, visit.query);
    visit.render(viewOf(visit, model, 'details'), { details }, { title: details.title, model });
  }

  /** GET /{Model}/Create, and with a key GET /{Model}/Edit/{key} */
  async edit(visit: Visit, model: Model, key?: Key): Promise<void> {
    await this.showForm(visit, await bindOpenedForm(visit, model, key));
  }

  /** POST /{Model}/Create, and with a key POST /{Model}/Edit/{key} */
  async save(visit: Visit, model: Model, key?: Key): Promise<void> {
    const form = await bindPostedForm(visit, model, key);
    // Buttons such as Search and Add a row post the form too, and get it back unsaved.
    if (!form.isSave) return this.showForm(visit, form);
    try {
      const saved = await saveRecord(visit.context, form);
      const note = await noteAfterSave(visit, form, saved);
      visit.redirect(pageAfterSave(visit, model, saved), savedMessage(model, saved), note);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      await this.showForm(visit, form, error);
    }
  }

  /** GET /{Model}/Delete/{key} */
  async confirmDelete(visit: Visit, model: Model, key: Key, refusal?: Refusal): Promise<void> {
    const deletion = { ...(await loadDelete(visit, model, key)), refusal: refusal?.message };
    const page = { title: `Delete ${deletion.label}`, model, status: refusal ? 409 : 200 };
    visit.render(viewOf(visit, model, 'delete'), { deletion }, page);
  }

  /** POST /{Model}/Delete/{key} */
  async delete(visit: Visit, model: Model, key: Key): Promise<void> {
    const withLinks = takesLinksAlong(visit.form);
    // The confirmation page posts back how many other records it said would be affected.
    const cascadeCounts = visit.form.one(CASCADE_COUNTS)?.split(',').map(Number);
    try {
      const label = await deleteRecord(visit.context, { model, key, withLinks, cascadeCounts });
      visit.redirect(visit.listHref(model), deletedMessage(model, label));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      await this.confirmDelete(visit, model, key, error);
    }
  }

  private async showForm(visit: Visit, recordForm: RecordForm, refusal?: Refusal): Promise<void> {
    const { editable, draft, inPlace, copy } = recordForm;
    // After a conflict the page shows the other person's values, so they become the form's baseline.
    if (refusal) rebase(draft, refusal.conflicts);
    const { model } = editable;
    const { message, note } = inPlace;
    const form = await FormState.load(visit, editable, draft, new Feedback(refusal?.problems, refusal?.conflicts));
    // `inPlace` is about a related record that is being created within this form, such as a new tag.
    form.newRecord = inPlace.newRecord;
    form.original = copy?.original;
    // The page's script may ask for one picker alone, which it gets without a page around it.
    if (visit.form.has(COMMAND) && !form.newRecord) form.onlySearch = visit.form.one(ONLY_PICKER);
    if (form.onlySearch === undefined || form.onlySearch === SIMILAR_RECORDS) await form.findSimilarRecords();
    // With `?links=JobTags` in its address, the form shows only that relation's editor.
    const links = form.isNew ? [] : [...editable.links.keys()];
    form.onlyLink = links.find((link) => link.formName === visit.query.one('links'));
    const viewModel = await (form.onlyLink ? loadGenericForm(form) : this.loadForm(form));
    const ui = new FormHelpers(visit.site.templates, form, formAction(form));
    const html = ui.partial(form.onlyLink ? 'crud/form' : viewOf(visit, model, 'form'), viewModel);

    if (form.onlySearch !== undefined) return void visit.response.type('html').end(html);
    const presets = visit.form.one(PRESETS) ?? queryString(visit.query.entries());
    const isUntouched = visit.request.method === 'GET';
    const frame = formFrame(form, html, isUntouched, presets);
    const locals = { frame, fields: html, message, note, copy: copy && (await loadCopyView(form, copy)) };
    const status = statusOf(refusal ?? inPlace.refusal);
    visit.render('crud/form-frame', locals, { title: frame.title, model, status });
  }
}

/** Whether a controller leaves the pages of a single record to Joinery, whose own reads apply the policies. */
export function usesBuiltInPages(controller: ModelController): boolean {
  return (['details', 'edit', 'confirmDelete'] as const).every(
    (page) => controller[page] === ModelController.prototype[page],
  );
}

function viewOf({ site }: Visit, model: Model, view: string): string {
  return site.templates.forModel(model.name, view);
}
