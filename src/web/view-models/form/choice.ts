import { controlOf, type FormTexts } from '../../../model/fields/form-texts.js';
import type { Input } from '../../../model/schema/description.js';
import { rowNoun } from '../../../model/schema/relations.js';
import { lowerFirst } from '../../../model/schema/words.js';
import { stateField, editorName } from '../../../operations/drafts/field-names.js';
import { describeConflict, type Conflict } from '../../../store/write/edit.js';
import type { Picker } from '../picker.js';

/** The question that a conflict puts to the person. */
export interface ChoiceView {
  question: string;
  type: 'radio' | 'checkbox';
  name: string;
  shown?: { name: string; value: string };
  answers: { value: string; label: string; detail?: string; checked?: boolean }[];
}

/** `name` is the name of the field or row in conflict, and `mine` is what the form holds there. */
export function choiceView(conflict: Conflict, name: string, mine: FormTexts, pickers: Map<Input, Picker>): ChoiceView {
  const { link, row = '', input } = conflict.at;
  const question = describeConflict(conflict);
  const eitherOr = (keepMine: string, myDetail: string, keepTheirs: string, theirDetail: string): ChoiceView => ({
    question,
    type: 'radio',
    name: stateField.choice(name),
    answers: [
      { value: 'mine', label: keepMine, detail: myDetail, checked: true },
      { value: 'theirs', label: keepTheirs, detail: theirDetail },
    ],
  });
  const formatPayload = (texts: FormTexts): string =>
    (link?.payload ?? [])
      .filter((cell) => cell !== link?.position && cell.name in mine)
      .map((cell) => `${lowerFirst(cell.title)} ${formatValue(cell, texts[cell.name], pickers)}`)
      .join(', ');

  switch (conflict.kind) {
    case 'bothChanged': {
      const myText = mine[input?.name ?? ''] ?? '';
      const format = (text: string): string => (input ? formatValue(input, text, pickers) : '');
      const shown = { name: stateField.mine(name), value: JSON.stringify(myText) };
      return { ...eitherOr('Keep yours', format(myText), 'Use theirs', format(conflict.theirs)), shown };
    }
    case 'theyChangedWhatYouRemove':
      return eitherOr('Remove it anyway', '', 'Keep it as they left it', formatPayload(conflict.theirs));
    case 'theyRemovedWhatYouChange':
      return eitherOr('Add it again', formatPayload(mine), 'Leave it removed', '');
    case 'theyMovedWhatYouChange':
      return eitherOr('Move it back, with your change', '', 'Leave it where it is now', '');
    case 'removalTakesMore':
      return {
        question,
        type: 'checkbox',
        name: stateField.confirmation(link ? editorName(link) : name),
        answers: [{ value: row, label: `Yes, remove the ${rowNoun(link)} and everything that goes with it` }],
      };
  }
}

function formatValue(input: Input, text = '', pickers: Map<Input, Picker>): string {
  const options = pickers.get(input)?.options ?? controlOf(input, text).choices;
  return text === '' ? '(empty)' : (options?.find(({ value }) => value === text)?.label ?? text);
}
