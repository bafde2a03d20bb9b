// The form controls of a bulk action: the records to link or unlink, and the values to set.

import { isCheckbox, type FormTexts } from '../../../model/fields/form-texts.js';
import { combinedChoices } from '../../../model/policies/choices.js';
import type { Input } from '../../../model/schema/description.js';
import { upperFirst } from '../../../model/schema/words.js';
import type { BulkTask } from '../../../operations/bulk/run-task.js';
import { stateField } from '../../../operations/drafts/field-names.js';
import { Session } from '../../../store/session.js';
import { Refusal } from '../../../store/write/edit.js';
import { mapSeries } from '../../../util/collections.js';
import { payloadName, TARGETS } from '../../binding/bulk-form.js';
import { PostedForm, searchText } from '../../binding/posted-form.js';
import { controlView, searchView, type FieldView, type SearchView } from '../form/field-view.js';
import { loadPicker, type Option } from '../picker.js';
import { describeTargets } from './messages.js';

/** The listbox of records to link to or unlink from. `fields` are the controls for the new links' payload. */
export interface TargetPicker {
  title: string;
  search: SearchView | undefined;
  options: (Option & { selected: boolean })[];
  fields: FieldView[];
}

interface PostedState {
  form: PostedForm;
  refusal?: Refusal;
}

/**
 * An app's `choices` rule that depends on the edited record cannot narrow this picker, since it serves many records.
 * The save still checks each record against the rule.
 */
export async function loadTargetPicker(
  db: Session,
  task: BulkTask,
  posted: PostedState,
): Promise<TargetPicker | undefined> {
  const { link, targets = [] } = ('link' in task ? task : task.verb === 'set' ? task.of : undefined) ?? {};
  if (!link) return undefined;
  const choices = task.verb === 'link' ? await combinedChoices(db.viewer, [link, link.far], {}) : undefined;
  const picker = await loadPicker(db, { reference: link.far, search: searchTextOf(posted, TARGETS), choices }, targets);
  const noun = describeTargets(link);
  return {
    title: task.verb === 'set' ? `Only for these ${noun} (with none chosen, for all)` : upperFirst(noun),
    search: searchView(TARGETS, link.target.pluralTitle, picker),
    options: picker.options.map((option) => ({ ...option, selected: targets.includes(option.value) })),
    fields: 'link' in task ? await loadFieldViews(db, task.payload, task.texts, posted) : [],
  };
}

/** The controls for the value being set, or for the inputs of an app's action. */
export function loadTaskFields(db: Session, task: BulkTask, posted: PostedState): Promise<FieldView[]> {
  if (task.verb === 'run') return loadFieldViews(db, task.action.inputs, task.texts, posted);
  if (task.verb !== 'set') return Promise.resolve([]);
  const text = task.text ?? (isCheckbox(task.input) ? 'false' : '');
  return loadFieldViews(db, [task.input], { [task.input.name]: text }, posted, () => task.name);
}

function loadFieldViews(
  db: Session,
  inputs: Input[],
  texts: FormTexts,
  posted: PostedState,
  nameOf = payloadName,
): Promise<FieldView[]> {
  return mapSeries(inputs, async (input): Promise<FieldView> => {
    const { reference, title, name } = input;
    const text = texts[name] ?? '';
    const choices = reference && (await combinedChoices(db.viewer, [reference], {}));
    const picker =
      reference && (await loadPicker(db, { reference, search: searchTextOf(posted, name), choices }, [text]));
    const search = searchView(name, reference?.target.pluralTitle ?? title, picker);
    const problems = posted.refusal?.problems.filter(({ at }) => at.input === input);
    const errors = problems?.slice(0, 1).map(({ message }) => message);
    const attributes = { 'data-search': search?.name };
    const control = controlView(input, nameOf(input), text, { options: picker?.options, errors, attributes });
    return { title, optional: !input.required, search, control };
  });
}

function searchTextOf({ form }: PostedState, name: string): string {
  return searchText(form.one(stateField.search(name)));
}
