// Warnings that a new record has nearly the same name as an existing record, and so may be a duplicate.

import { parseValidKey, type Key } from '../../model/fields/keys.js';
import type { Model } from '../../model/schema/description.js';
import { lowerFirst } from '../../model/schema/words.js';
import { canMerge } from '../../operations/merge/request.js';
import { readLabelIfVisible, type RecordName } from '../../store/read/names.js';
import { textLabelInputs, findSimilarRecords } from '../../store/read/similar-records.js';
import { nameCell, type Cell } from './cells.js';
import type { ViewContext } from './context.js';

/** A notice on a page: a sentence followed by links. */
export interface Note {
  text: string;
  links: Cell[];
}

/** The warning on the form of a record that is not saved yet. */
export function similarRecordsWarning(
  context: ViewContext,
  model: Model,
  similarNames: RecordName[],
): Note | undefined {
  const links = similarNames.map((similar) => nameCell(context, model, similar));
  return similarNames.length > 0 ? { text: 'You can still save this, but it may be there already:', links } : undefined;
}

/** The note shown after creating a record. `except` is a record that it is meant to resemble, as a copy's source. */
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
  const mergeLinks = canMerge(rights, model)
    ? [{ text: 'Merge the two', href: urls.merge(model, [similar.key, key]) }]
    : [];
  return {
    text: `Another ${lowerFirst(model.title)} has the same name, or nearly:`,
    links: [nameCell(context, model, similar), ...mergeLinks],
  };
}
