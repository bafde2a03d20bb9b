import { TRUE } from '../../../database/dialects/sql.js';
import type { Row } from '../../../model/fields/keys.js';
import type { Link } from '../../../model/schema/description.js';
import { SHOW_ALL_UP_TO, SHOWN_OF_MANY } from '../../../store/read/candidates.js';
import { countLinks } from '../../../store/read/links.js';
import type { Session } from '../../../store/session.js';
import { countUpTo } from '../../../store/sql/select.js';
import { mapSeries } from '../../../util/collections.js';
import { widgetOf } from './widgets/registry.js';

const MIN_ROWS = 20;
/** Roughly how many bytes of HTML a row, a control and a dropdown's option take. */
const BYTES = { row: 350, control: 200, option: 45 };

/** How many rows a link editor shows at once. Each row repeats its dropdowns' options, so heavy rows are fewer. */
export async function pageSizeOf(db: Session, link: Link): Promise<number> {
  const { maxRows, byteBudget } = widgetOf(link);
  if (byteBudget === undefined) return maxRows;
  const optionCounts = await mapSeries(db.viewer.payloadOf(link), async ({ reference, fields: [field] }) => {
    const count = reference ? await countUpTo(db, reference.target, TRUE, SHOW_ALL_UP_TO + 1) : field.enumValues.length;
    return reference && count > SHOW_ALL_UP_TO ? SHOWN_OF_MANY : count;
  });
  const rowBytes = optionCounts.reduce((sum, count) => sum + BYTES.control + count * BYTES.option, BYTES.row);
  return Math.min(Math.max(Math.floor(byteBudget / rowBytes), MIN_ROWS), maxRows);
}

export async function needsPaging(db: Session, link: Link, owner: Row): Promise<boolean> {
  const total = await countLinks(db, link, owner);
  return total > MIN_ROWS && total > (await pageSizeOf(db, link));
}
