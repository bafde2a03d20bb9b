// Near twins: records whose labels are the same apart from case, accents, spacing and punctuation.

import { searchTermOf } from '../../database/dialects/search-term.js';
import { join, sql, Sql } from '../../database/dialects/sql.js';
import { normalizedName } from '../../model/fields/folding.js';
import type { Key, Row } from '../../model/fields/keys.js';
import { textOf } from '../../model/fields/texts.js';
import { Rights } from '../../model/policies/rights.js';
import type { Input, Model } from '../../model/schema/description.js';
import { addTo, zip } from '../../util/collections.js';
import { TextList, TextSet } from '../../util/packed-collections.js';
import { readRecords } from '../rows.js';
import { Session } from '../session.js';
import { columnName } from '../sql/fragments.js';
import { keyOrder } from '../sql/order.js';
import { MAX_LABEL_LENGTH, nameRows, namingFields, visibleLabels, type Name } from './names.js';
import { toldApart } from './namesakes.js';
import { walk, type Reader } from './walk.js';
/** The keys of each set of near twins among the records that meet `where`, in the order of their labels. */
export async function groupsOfTwins(
  read: Reader,
  rights: Rights,
  model: Model,
  whereIn: (db: Session) => Sql,
): Promise<Key[][]> {
  const [gists, firsts] = [new TextSet(), new TextList()];
  const groups = new Map<string, Key[]>();
  for await (const rows of walk(read, model, namingFields(model), whereIn)) {
    for (const [row, { label, key }] of zip(rows, await read((db) => nameRows(db, model, rows)))) {
      // A record without a name is called by its ID.
      if (key === undefined || model.labels.flat().every((part) => textOf(part, row).trim() === '')) continue;
      const gist = gistOfRecord(rights, model, row, label);
      const number = gists.add(gist);
      if (number === firsts.length) firsts.add(key);
      else if (groups.has(gist)) addTo(groups, gist, key);
      else groups.set(gist, [firsts.at(number), key]);
    }
  }
  return [...groups.keys()].sort().map((gist) => groups.get(gist) ?? []);
}

/** The texts that a record is called by, where it is called by nothing else. */
export function nameInputsOf(rights: Rights, model: Model): Input[] {
  const [label = []] = visibleLabels(rights, model);
  return label.every(({ reference, fields: [field] }) => !reference && field.type === 'String' && !field.list)
    ? label
    : [];
}

const TELLING_LENGTH = 40;
const MAX_CANDIDATES = 500;
const MAX_TWINS = 3;

/** The database finds the names that have its letters in order. Of those, a twin is among the shortest. */
export async function twinsOf(
  db: Session,
  model: Model,
  label: string,
  except: (Key | undefined)[] = [],
): Promise<Name[]> {
  const fields = nameInputsOf(db.viewer, model).map(({ fields: [field] }) => field);
  const gist = normalizedName(label);
  if (fields.length === 0 || gist === '') return [];
  const where = db.dialect.textSearch.matches(
    fields,
    searchTermOf(Array.from(gist).slice(0, TELLING_LENGTH).join('')),
    'scattered',
  );
  const length = join(
    fields.map((field) => sql`coalesce(length(${db.dialect.syntax.asText(columnName(field))}), 0)`),
    ' + ',
  );
  const rows = await readRecords(db, model, namingFields(model), {
    where,
    order: [{ rank: length }, ...keyOrder(model)],
    slice: { offset: 0, limit: MAX_CANDIDATES },
  });
  const twins = zip(rows, await nameRows(db, model, rows))
    .filter(([row, name]) => gistOfRecord(db.viewer, model, row, name.label) === gist)
    .flatMap(([, name]) => (name.key === undefined || except.includes(name.key) ? [] : [name]));
  return toldApart(db, model, twins.slice(0, MAX_TWINS), true);
}

/** A long label is cut off, and two may differ only beyond that. */
function gistOfRecord(rights: Rights, model: Model, row: Row, label: string): string {
  const whole =
    label.length < MAX_LABEL_LENGTH - 1
      ? ''
      : (visibleLabels(rights, model)[0] ?? []).map((part) => textOf(part, row)).join(' ');
  return normalizedName(whole || label);
}
