import type { Key } from '../model/fields/keys.js';
import type { Model, Reference } from '../model/schema/description.js';
import { removableLinkKeys } from '../store/read/delete-plan.js';
import { deleteByKey } from '../store/write/save.js';
import type { OperationContext } from './context.js';

export interface DeleteRequest {
  model: Model;
  key: Key;
  /** Whether to remove the record's own links too, where they would block the delete. */
  withLinks: boolean;
  /** How many other records the confirmation page said would be affected. If more would be now, it is refused. */
  cascadeCounts: number[] | undefined;
}

/** Deletes a record, and gives the label that it had. */
export function deleteRecord(context: OperationContext, request: DeleteRequest): Promise<string> {
  const { model, key, withLinks, cascadeCounts: shown } = request;
  context.requireRight(model, 'delete');
  const along = withLinks ? removableLinks(context, model) : [];
  return context.once((write) => write((writer) => deleteByKey(writer, model, key, { along, shown })));
}

/** The foreign keys of a model's own links, as far as the person may remove those links. */
export function removableLinks(context: OperationContext, model: Model): Reference[] {
  return removableLinkKeys(context.changeableLinks(model));
}
