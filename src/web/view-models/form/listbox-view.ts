import type { Option } from '../picker.js';
import { choiceView, type ChoiceView } from './choice.js';
import { editorView, type EditorView } from './editor-view.js';
import type { FormState } from './form.js';
import type { LinkEditor } from './link-editor.js';

export interface ListboxView extends EditorView {
  options: (Option & { selected: boolean })[];
  /** How many options are in view at once. */
  size: number;
  choices: ChoiceView[];
}

export function listboxView(form: FormState, editor: LinkEditor, all: Option[], selected: string[]): ListboxView {
  const offered = new Set(all.map(({ value }) => value));
  const chosen = new Set(selected);
  const rows = editor.rows.filter(({ id }) => offered.has(id));
  const view = editorView(form, editor, rows);
  const feedback = form.feedback.isEmpty
    ? []
    : rows.map(({ id, label }) => ({ label, ...form.feedback.at({ link: editor.link, row: id }, view.id, label) }));

  return {
    ...view,
    errors: [...view.errors, ...feedback.flatMap(({ label, errors }) => errors.map((error) => `${label}: ${error}`))],
    options: all.map((option) => ({ ...option, selected: chosen.has(option.value) })),
    size: Math.min(Math.max(all.length, 4), 12),
    choices: feedback.flatMap(({ label, conflict }) => {
      const choice = conflict && choiceView(conflict, view.name, {}, editor.pickers);
      return choice ? [{ ...choice, question: `${label}: ${choice.question}` }] : [];
    }),
  };
}
