// How many rows a link editor shows at once. Each row of a table repeats the choices of its dropdowns.

import { TRUE } from '../../../database/dialects/sql.js';
import type { Row } from '../../../model/fields/keys.js';
import type { Link } from '../../../model/schema/description.js';
import { SHOW_ALL_UP_TO, SHOWN_OF_MANY } from '../../../store/read/candidates.js';
import { countLinks } from '../../../store/read/links.js';
import { Session } from '../../../store/session.js';
import { countUpTo } from '../../../store/sql/select.js';
import { mapInTurn } from '../../../util/collections.js';

const MAX_ROWS = { listbox: 5000, table: 500, rows: 500 };
const MIN_ROWS = 20;

/** Roughly, in bytes of the page. */
const BUDGET = { table: 425_000, rows: 250_000 };
const WEIGHT = { row: 350, control: 200, option: 45 };

export async function roomIn(db: Session, link: Link): Promise<number> {
  if (link.editor === 'listbox') return MAX_ROWS.listbox;
  const options = await mapInTurn(db.viewer.payloadOf(link), async ({ reference, fields: [field] }) => {
    const count = reference ? await countUpTo(db, reference.target, TRUE, SHOW_ALL_UP_TO + 1) : field.enumValues.length;
    return reference && count > SHOW_ALL_UP_TO ? SHOWN_OF_MANY : count;
  });
  const weight = options.reduce((sum, count) => sum + WEIGHT.control + count * WEIGHT.option, WEIGHT.row);
  return Math.min(Math.max(Math.floor(BUDGET[link.editor] / weight), MIN_ROWS), MAX_ROWS[link.editor]);
}

/** Whether an owner's links are too many to be shown at once. */
export async function isPaged(db: Session, link: Link, owner: Row): Promise<boolean> {
  const total = await countLinks(db, link, owner);
  return total > MIN_ROWS && total > (await roomIn(db, link));
}

/** How many matches one click may add. They are all on the form until it is saved. */
export function mostToAdd(link: Link): number {
  return MAX_ROWS[link.editor];
}
