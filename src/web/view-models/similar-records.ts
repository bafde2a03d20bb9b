// The note that a record just created has nearly the same name as an existing record, and so may be a duplicate.

import { parseValidKey, type Key } from '../../model/fields/keys.js';
import type { Model } from '../../model/schema/description.js';
import { lowerFirst } from '../../model/schema/words.js';
import { canMerge } from '../../operations/merge/request.js';
import { readLabelIfVisible } from '../../store/read/names.js';
import { textLabelInputs, findSimilarRecords } from '../../store/read/similar-records.js';
import { nameCell, type Cell } from './cells.js';
import type { ViewContext } from './context.js';

/** A notice on a page: a sentence followed by links. */
export interface Note {
  text: string;
  links: Cell[];
}

/** `except` is a record that the new record is meant to resemble, such as the original of a copy. */
export async function loadSimilarRecordNote(
  context: ViewContext,
  model: Model,
  key: Key,
  except?: Key,
): Promise<Note | undefined> {
  const { rights, urls } = context;
  if (textLabelInputs(rights, model).length === 0) return undefined;
  const [similar] = await context.read(async (db) => {
    const label = await readLabelIfVisible(db, model, parseValidKey(model.key, key));
    return label === undefined ? [] : findSimilarRecords(db, model, label, [key, except]);
  });
  if (similar?.key === undefined) return undefined;
  const links = [nameCell(context, model, similar)];
  if (canMerge(rights, model)) links.push({ text: 'Merge the two', href: urls.merge(model, [similar.key, key]) });
  return { text: `Another ${lowerFirst(model.title)} has the same name, or nearly:`, links };
}
