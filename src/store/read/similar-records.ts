// Finds similar records: likely duplicates, whose labels differ only in case, accents, spacing and punctuation.

import { toSearchTerm } from '../../database/dialects/search-term.js';
import { join, sql, Sql } from '../../database/dialects/sql.js';
import { normalizedName } from '../../model/fields/folding.js';
import type { Key, Row } from '../../model/fields/keys.js';
import { toFormText } from '../../model/fields/form-texts.js';
import { Rights } from '../../model/policies/rights.js';
import type { Input, Model } from '../../model/schema/description.js';
import { addToGroup, zip } from '../../util/collections.js';
import { TextList, TextSet } from '../../util/packed-collections.js';
import { readRecords } from '../rows.js';
import { Session } from '../session.js';
import { columnName } from '../sql/fragments.js';
import { isTextInput } from '../sql/search.js';
import { keySortTerms } from '../sql/order.js';
import { MAX_LABEL_LENGTH, nameRows, namingFields, visibleLabels, type RecordName } from './names.js';
import { disambiguate } from './disambiguate.js';
import { readInBatches, type ReadRunner } from './batches.js';

/** Returns the keys of each group of similar records among those that match. The groups are sorted by label. */
export async function findSimilarGroups(
  read: ReadRunner,
  rights: Rights,
  model: Model,
  whereFor: (db: Session) => Sql,
): Promise<Key[][]> {
  const [seenNames, firstKeys] = [new TextSet(), new TextList()];
  const groups = new Map<string, Key[]>();
  for await (const rows of readInBatches(read, model, namingFields(model), whereFor)) {
    for (const [row, { label, key }] of zip(rows, await read((db) => nameRows(db, model, rows)))) {
      // Skip a record without a name, whose label is only its ID.
      if (key === undefined || model.labels.flat().every((input) => toFormText(input, row).trim() === '')) continue;
      const normalized = normalizedLabel(rights, model, row, label);
      const index = seenNames.add(normalized);
      if (index === firstKeys.length) firstKeys.add(key);
      else if (groups.has(normalized)) addToGroup(groups, normalized, key);
      else groups.set(normalized, [firstKeys.at(index), key]);
    }
  }
  return [...groups.keys()].sort().map((normalized) => groups.get(normalized) ?? []);
}

/** The visible inputs of a model's label if all are text fields. Otherwise none. */
export function textLabelInputs(rights: Rights, model: Model): Input[] {
  const [label = []] = visibleLabels(rights, model);
  return label.every(isTextInput) ? label : [];
}

const MAX_SEARCH_LENGTH = 40;
const MAX_CANDIDATES = 500;
const MAX_SIMILAR = 3;

/** The database finds the labels that contain the same letters in order. A similar label is among the shortest. */
export async function findSimilarRecords(
  db: Session,
  model: Model,
  label: string,
  except: (Key | undefined)[] = [],
): Promise<RecordName[]> {
  const fields = textLabelInputs(db.viewer, model).map(({ fields: [field] }) => field);
  const normalized = normalizedName(label);
  if (fields.length === 0 || normalized === '') return [];
  const letters = toSearchTerm(Array.from(normalized).slice(0, MAX_SEARCH_LENGTH).join(''));
  const lengths = fields.map((field) => sql`coalesce(length(${db.dialect.syntax.asText(columnName(field))}), 0)`);
  const rows = await readRecords(db, model, namingFields(model), {
    where: db.dialect.textSearch.matches(fields, letters, 'scattered'),
    order: [{ rank: join(lengths, ' + ') }, ...keySortTerms(model)],
    slice: { offset: 0, limit: MAX_CANDIDATES },
  });
  const similar = zip(rows, await nameRows(db, model, rows))
    .filter(([row, name]) => normalizedLabel(db.viewer, model, row, name.label) === normalized)
    .flatMap(([, name]) => (name.key === undefined || except.includes(name.key) ? [] : [name]));
  return disambiguate(db, model, similar.slice(0, MAX_SIMILAR), true);
}

/** A long label is truncated, and two may differ only after the cut. For those, the full texts are used. */
function normalizedLabel(rights: Rights, model: Model, row: Row, label: string): string {
  if (label.length < MAX_LABEL_LENGTH - 1) return normalizedName(label);
  const [inputs = []] = visibleLabels(rights, model);
  return normalizedName(inputs.map((input) => toFormText(input, row)).join(' ') || label);
}
