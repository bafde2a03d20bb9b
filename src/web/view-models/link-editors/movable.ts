// The picker below a list of children, with which an existing record is moved to this parent.

import { keyOf, type Key } from '../../../model/fields/keys.js';
import type { Link } from '../../../model/schema/description.js';
import { inputForEnd } from '../../../model/schema/inputs.js';
import { rowNoun } from '../../../model/schema/relations.js';
import { lowerFirst } from '../../../model/schema/words.js';
import { stateField, MOVE } from '../../../operations/drafts/field-names.js';
import { canBeLinked } from '../../../store/read/links.js';
import type { Session } from '../../../store/session.js';
import { refersTo } from '../../../store/sql/links.js';
import { controlView, searchView, type ControlView, type SearchView } from '../form/field-view.js';
import type { EditorRequest } from './link-editor.js';
import { loadPicker, type Picker } from '../picker.js';

export interface MovableView {
  title: string;
  control: ControlView;
  search: SearchView | undefined;
}

const searchName = ({ formName }: Link): string => `${formName}.${MOVE}`;

/** `shown` are the keys of the children that have a row on the form already. */
export async function loadMovable(db: Session, { link, owner, draft }: EditorRequest, shown: Key[]): Promise<Picker> {
  const { target } = link;
  const query = {
    reference: link.far,
    search: draft.searches.get(searchName(link)),
    choices: db.viewer.extraConditionFor(target, 'edit'),
    alreadyShown: owner && canBeLinked(link, owner) ? refersTo(link.near, owner) : undefined,
  };
  const picker = await loadPicker(db, query, []);
  const excluded = new Set(owner && target === link.owner ? [...shown, keyOf(target.key, owner)] : shown);
  return { ...picker, options: picker.options.filter(({ value }) => !excluded.has(value)) };
}

export function movableView(link: Link, picker: Picker): MovableView | undefined {
  if (picker.options.length === 0 && !picker.searchable) return undefined;
  const title = `${lowerFirst(link.target.pluralTitle)} to move here`;
  const search = searchView(searchName(link), title, picker);
  const control = controlView(inputForEnd(link, link.far), stateField.arrival(link.formName), '', {
    options: picker.options,
    attributes: { 'data-search': search?.name, 'data-arrival': true },
  });
  return { title: `Move an existing ${rowNoun(link)} here`, control, search };
}
