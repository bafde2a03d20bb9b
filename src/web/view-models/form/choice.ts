import { controlOf, type Texts } from '../../../model/fields/texts.js';
import type { Input } from '../../../model/schema/description.js';
import { rowNoun } from '../../../model/schema/relations.js';
import { lowered } from '../../../model/schema/words.js';
import { beside, editorName } from '../../../operations/drafts/field-names.js';
import { conflictSummary, type Conflict } from '../../../store/write/edit.js';
import type { Picker } from '../picker.js';

/** The question that a conflict puts to the person. */
export interface ChoiceView {
  question: string;
  type: 'radio' | 'checkbox';
  name: string;
  shown?: { name: string; value: string };
  answers: { value: string; label: string; detail?: string; checked?: boolean }[];
}

/** `name` is that of the field or row in question, and `mine` is what the form now holds there. */
export function choiceView(conflict: Conflict, name: string, mine: Texts, pickers: Map<Input, Picker>): ChoiceView {
  const { link, row = '', input } = conflict.at;
  const question = conflictSummary(conflict);
  const between = (keepMine: string, myDetail: string, keepTheirs: string, theirDetail: string): ChoiceView => ({
    question,
    type: 'radio',
    name: beside.choice(name),
    answers: [
      { value: 'mine', label: keepMine, detail: myDetail, checked: true },
      { value: 'theirs', label: keepTheirs, detail: theirDetail },
    ],
  });
  const payloadInWords = (texts: Texts): string =>
    (link?.payload ?? [])
      .filter((cell) => cell !== link?.position && cell.name in mine)
      .map((cell) => `${lowered(cell.title)} ${inWords(cell, texts[cell.name], pickers)}`)
      .join(', ');

  switch (conflict.kind) {
    case 'bothChanged': {
      const [yours, theirs] = [mine[input?.name ?? ''], conflict.theirs].map((text) =>
        input ? inWords(input, text, pickers) : '',
      );
      const shown = { name: beside.mine(name), value: JSON.stringify(mine[input?.name ?? ''] ?? '') };
      return { ...between('Keep yours', yours ?? '', 'Use theirs', theirs ?? ''), shown };
    }
    case 'theyChangedWhatYouRemove':
      return between('Remove it anyway', '', 'Keep it as they left it', payloadInWords(conflict.theirs));
    case 'theyRemovedWhatYouChange':
      return between('Add it again', payloadInWords(mine), 'Leave it removed', '');
    case 'theyMovedWhatYouChange':
      return between('Move it back, with your change', '', 'Leave it where it is now', '');
    case 'removalTakesMore':
      return {
        question,
        type: 'checkbox',
        name: beside.confirmation(link ? editorName(link) : name),
        answers: [{ value: row, label: `Yes, remove the ${rowNoun(link)} and everything that goes with it` }],
      };
  }
}

function inWords(input: Input, text = '', pickers: Map<Input, Picker>): string {
  const options = pickers.get(input)?.options ?? controlOf(input, text).choices;
  return text === '' ? '(empty)' : (options?.find(({ value }) => value === text)?.label ?? text);
}
