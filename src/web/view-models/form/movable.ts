// The picker below a list of children, from which existing records are moved in.

import { keyOf, type Key, type Row } from '../../../model/fields/keys.js';
import type { Link } from '../../../model/schema/description.js';
import type { Draft } from '../../../operations/drafts/draft.js';
import { MOVE } from '../../../operations/drafts/field-names.js';
import { canBeLinked } from '../../../store/read/links.js';
import { Session } from '../../../store/session.js';
import { refersTo } from '../../../store/sql/links.js';
import { loadPicker, type Picker } from '../picker.js';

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
      search: searches.get(movableSearch(link)),
      choices: db.viewer.narrowingFor(target, 'edit'),
      alreadyShown: owner && canBeLinked(link, owner) ? refersTo(link.near, owner) : undefined,
    },
    [],
  );
  const taken = new Set([...shown, ...itself]);
  return { ...picker, options: picker.options.filter(({ value }) => !taken.has(value)) };
}

export function movableSearch({ formName }: Link): string {
  return `${formName}.${MOVE}`;
}
