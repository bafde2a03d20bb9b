// What a bulk action asks for before its preview.

import { isCheckbox, type Texts } from '../../../model/fields/texts.js';
import { narrowing } from '../../../model/policies/choices.js';
import type { Input } from '../../../model/schema/description.js';
import { raised } from '../../../model/schema/words.js';
import type { Task } from '../../../operations/bulk/actions.js';
import { beside } from '../../../operations/drafts/field-names.js';
import { Session } from '../../../store/session.js';
import { Refusal } from '../../../store/write/edit.js';
import { mapInTurn } from '../../../util/collections.js';
import { payloadName, TARGETS } from '../../binding/bulk-form.js';
import { PostedForm } from '../../binding/posted-form.js';
import { searchText } from '../../binding/search-text.js';
import { controlView, searchView, type FieldView, type SearchView } from '../form/field-view.js';
import { loadPicker, type Option } from '../picker.js';
import { targetsInWords } from './words.js';

export interface Chooser {
  title: string;
  search: SearchView | undefined;
  options: (Option & { selected: boolean })[];
  fields: FieldView[];
}

interface Answers {
  form: PostedForm;
  refusal?: Refusal;
}

/** `choices` that depend on the record cannot narrow a picker for many. The save still holds each to them. */
export async function chooserFor(db: Session, task: Task, answers: Answers): Promise<Chooser | undefined> {
  const { link, targets = [] } = ('link' in task ? task : task.verb === 'set' ? task.of : undefined) ?? {};
  if (!link) return undefined;
  const choices = task.verb === 'link' ? await narrowing(db.viewer, [link, link.far], {}) : undefined;
  const picker = await loadPicker(db, { reference: link.far, search: searched(answers, TARGETS), choices }, targets);
  return {
    title:
      task.verb === 'set'
        ? `Only for these ${targetsInWords(link)} (with none chosen, for all)`
        : raised(targetsInWords(link)),
    search: picker.searchable ? searchView(TARGETS, link.target.pluralTitle, picker) : undefined,
    options: picker.options.map((option) => ({ ...option, selected: targets.includes(option.value) })),
    fields: 'link' in task ? await fieldsFor(db, task.payload, task.texts, answers) : [],
  };
}

/** What a task asks for, other than the records to link to. */
export function questionsFor(db: Session, task: Task, answers: Answers): Promise<FieldView[]> {
  if (task.verb === 'set')
    return fieldsFor(
      db,
      [task.input],
      { [task.input.name]: task.text ?? (isCheckbox(task.input) ? 'false' : '') },
      answers,
      () => task.name,
    );
  return task.verb === 'run' ? fieldsFor(db, task.action.inputs, task.texts, answers) : Promise.resolve([]);
}

function fieldsFor(
  db: Session,
  inputs: Input[],
  texts: Texts,
  answers: Answers,
  nameOf = payloadName,
): Promise<FieldView[]> {
  return mapInTurn(inputs, async (input): Promise<FieldView> => {
    const { reference, title, name } = input;
    const text = texts[name] ?? '';
    const picker =
      reference &&
      (await loadPicker(
        db,
        { reference, search: searched(answers, name), choices: await narrowing(db.viewer, [reference], {}) },
        [text],
      ));
    const search = picker?.searchable ? searchView(name, reference?.target.pluralTitle ?? title, picker) : undefined;
    const errors = answers.refusal?.problems
      .filter(({ at }) => at.input === input)
      .map(({ message }) => message)
      .slice(0, 1);
    return {
      title,
      optional: !input.required,
      search,
      control: controlView(input, nameOf(input), text, {
        options: picker?.options,
        errors,
        attributes: { 'data-search': search?.name },
      }),
    };
  });
}

function searched({ form }: Answers, name: string): string {
  return searchText(form.one(beside.search(name)));
}
