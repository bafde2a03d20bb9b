// The picker below a list of children, from which existing records are moved in.

import type { Draft } from '../../binding/draft.js';
import { beside, MOVE } from '../../binding/names.js';
import { keyOf, type Key, type Row } from '../../fields/keys.js';
import type { Link } from '../../schema/description.js';
import { inputOf } from '../../schema/inputs.js';
import { rowNoun } from '../../schema/relations.js';
import { lowered } from '../../schema/words.js';
import { canBeLinked } from '../../store/read/links.js';
import { Session } from '../../store/session.js';
import { refersTo } from '../../store/sql/links.js';
import { loadPicker, type Picker } from '../picker.js';
import { controlView, searchView, type ControlView, type SearchView } from './field-view.js';

export interface MovableView {
  title: string;
  control: ControlView;
  search: SearchView | undefined;
}

/** `shown` are the keys of those that have a row already. */
export async function loadMovable(
  db: Session,
  link: Link,
  owner: Row | undefined,
  { searches }: Draft,
  shown: Key[],
): Promise<Picker> {
  const { target, far } = link;
  const itself = owner && target === link.owner ? [keyOf(target.key, owner)] : [];
  const picker = await loadPicker(
    db,
    {
      reference: far,
      search: searches.get(searchName(link)),
      choices: db.viewer.narrowingFor(target, 'edit'),
      alreadyShown: owner && canBeLinked(link, owner) ? refersTo(link.near, owner) : undefined,
    },
    [],
  );
  const taken = new Set([...shown, ...itself]);
  return { ...picker, options: picker.options.filter(({ value }) => !taken.has(value)) };
}

export function movableView(link: Link, picker: Picker): MovableView | undefined {
  if (picker.options.length === 0 && !picker.searchable) return undefined;
  const search = picker.searchable
    ? searchView(searchName(link), `${lowered(link.target.pluralTitle)} to move here`, picker)
    : undefined;
  return {
    title: `Move an existing ${rowNoun(link)} here`,
    control: controlView(inputOf(link, link.far), beside.arrival(link.formName), '', {
      options: picker.options,
      attributes: { 'data-search': search?.name, 'data-arrival': true },
    }),
    search,
  };
}

function searchName({ formName }: Link): string {
  return `${formName}.${MOVE}`;
}
