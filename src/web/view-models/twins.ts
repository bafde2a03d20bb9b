// Warnings that a new record has nearly the same name as an existing record, and so may be a duplicate.

import { rowOfKey, type Key } from '../../model/fields/keys.js';
import type { Model } from '../../model/schema/description.js';
import { lowered } from '../../model/schema/words.js';
import { canMerge } from '../../operations/merge/request.js';
import { labelIfSeen, type Name } from '../../store/read/names.js';
import { nameInputsOf, twinsOf } from '../../store/read/twins.js';
import { nameCell, type Cell } from './cells.js';
import type { ViewContext } from './context.js';

/** A notice on a page: a sentence followed by links. */
export interface Note {
  text: string;
  links: Cell[];
}

/** The warning on the form of a record that is not saved yet. */
export function warningOfTwins(context: ViewContext, model: Model, similarNames: Name[]): Note | undefined {
  const links = similarNames.map((similar) => nameCell(context, model, similar));
  return similarNames.length > 0 ? { text: 'You can still save this, but it may be there already:', links } : undefined;
}

/** The note shown after creating a record. `except` is a record that it is meant to resemble, as a copy's source. */
export async function noteOfTwin(
  context: ViewContext,
  model: Model,
  key: Key,
  except?: Key,
): Promise<Note | undefined> {
  const { rights, urls } = context;
  if (nameInputsOf(rights, model).length === 0) return undefined;
  const [similar] = await context.read(async (db) => {
    const label = await labelIfSeen(db, model, rowOfKey(model.key, key));
    return label === undefined ? [] : twinsOf(db, model, label, [key, except]);
  });
  if (similar?.key === undefined) return undefined;
  const mergeLinks = canMerge(rights, model)
    ? [{ text: 'Merge the two', href: urls.merge(model, [similar.key, key]) }]
    : [];
  return {
    text: `Another ${lowered(model.title)} has the same name, or nearly:`,
    links: [nameCell(context, model, similar), ...mergeLinks],
  };
}
