import { rowOfKey, type Key } from '../../model/fields/keys.js';
import type { Model } from '../../model/schema/description.js';
import { lowered } from '../../model/schema/words.js';
import { canMerge } from '../../operations/merge/request.js';
import { labelIfSeen, type Name } from '../../store/read/names.js';
import { nameInputsOf, twinsOf } from '../../store/read/twins.js';
import { nameCell, type Cell } from './cells.js';
import type { ViewContext } from './context.js';

/** A remark, and the links that follow it. */
export interface Note {
  text: string;
  links: Cell[];
}

/** For the form of a record that is not saved yet. */
export function warningOfTwins(context: ViewContext, model: Model, twins: Name[]): Note | undefined {
  const links = twins.map((twin) => nameCell(context, model, twin));
  return twins.length > 0 ? { text: 'You can still save this, but it may be there already:', links } : undefined;
}

/** For a record that has just been created. `except` is one that it was meant to be like. */
export async function noteOfTwin(
  context: ViewContext,
  model: Model,
  key: Key,
  except?: Key,
): Promise<Note | undefined> {
  const { rights, urls } = context;
  if (nameInputsOf(rights, model).length === 0) return undefined;
  const [twin] = await context.read(async (db) => {
    const label = await labelIfSeen(db, model, rowOfKey(model.key, key));
    return label === undefined ? [] : twinsOf(db, model, label, [key, except]);
  });
  if (twin?.key === undefined) return undefined;
  const merging = canMerge(rights, model) ? [{ text: 'Merge the two', href: urls.merge(model, [twin.key, key]) }] : [];
  return {
    text: `Another ${lowered(model.title)} has the same name, or nearly:`,
    links: [nameCell(context, model, twin), ...merging],
  };
}
