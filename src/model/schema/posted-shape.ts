import type { EditorKind, Link } from './description.js';

/**
 * How a form posts a relation's links. The shape follows from the data alone, so it is the same whatever the widget.
 * - `keys`: the keys of the linked records, where links have no payload. `SelectedJobTags=3`
 * - `pairs`: a row for each record, with a tick and the payload. `TechsLocations[0].LocationId`, `.Selected`, `.Ext`
 * - `rows`: a row for each join row or child, which has a key of its own. `Lines[0]._key`, `._remove`, `.ProductId`
 */
export type PostedShape = 'keys' | 'pairs' | 'rows';

export function postedShapeOf({ identity, payload }: Pick<Link, 'identity' | 'payload'>): PostedShape {
  if (identity === 'row') return 'rows';
  return payload.length > 0 ? 'pairs' : 'keys';
}

export const DEFAULT_EDITORS: Record<PostedShape, EditorKind> = { keys: 'listbox', pairs: 'table', rows: 'rows' };
