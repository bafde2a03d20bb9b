import { choiceView, type ChoiceView } from '../../form/choice.js';
import type { Option } from '../../picker.js';
import { editorView, type EditorView } from '../editor-view.js';
import type { Widget } from './widget.js';

interface ListboxView extends EditorView {
  options: (Option & { selected: boolean })[];
  /** How many options are visible without scrolling. */
  size: number;
  choices: ChoiceView[];
}

/** A `<select multiple>`. An option cannot show an error or a conflict, so the editor lists them by label. */
export const listbox: Widget = {
  template: 'listbox',
  listsCandidates: true,
  maxRows: 5000,
  getsOwnPageWhenLong: false,

  view(form, editor, shown): ListboxView {
    const shownIds = new Set(shown.map(({ id }) => id));
    const rows = editor.rows.filter(({ id }) => shownIds.has(id));
    const view = editorView(form, editor, rows);
    const feedback = form.feedback.isEmpty
      ? []
      : rows.map(({ id, label }) => ({ label, ...form.feedback.at({ link: editor.link, row: id }, view.id, label) }));
    return {
      ...view,
      errors: [...view.errors, ...feedback.flatMap(({ label, errors }) => errors.map((error) => `${label}: ${error}`))],
      options: shown.map((row) => Object.assign({ value: row.id }, row)),
      size: Math.min(Math.max(shown.length, 4), 12),
      choices: feedback.flatMap(({ label, conflict }) => {
        const choice = conflict && choiceView(conflict, view.name, {}, editor.pickers);
        return choice ? [{ ...choice, question: `${label}: ${choice.question}` }] : [];
      }),
    };
  },
};
