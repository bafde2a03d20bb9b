import { distinct } from '../../collections.js';
import { and, or, Sql } from '../../dialects/sql.js';
import { parseKey } from '../../fields/keys.js';
import type { Field, Input, Model } from '../../schema/description.js';
import type { Session } from '../session.js';
import { columnName, equals, inQuery } from './fragments.js';
import { subquery } from './select.js';

const MAX_WORDS = 10;

/** Records in which every word occurs somewhere: in a text field, as the id, or in the label of a referenced record. */
export function matchesSearch(db: Session, model: Model, search: string, inputs = model.inputs): Sql {
  const words = distinct(search.split(/\s+/).filter(Boolean)).slice(0, MAX_WORDS);
  return and(words.map((word) => or([...matchesWord(db, inputs, word, 2), ...hasId(model, word)])));
}

/** For pickers: a record found by something that the picker does not show would look like a mistake. */
export function labelMatches(db: Session, model: Model, search: string): Sql {
  return matchesSearch(db, model, search, model.labels.flat());
}

function matchesWord(db: Session, inputs: Input[], word: string, depth: number): Sql[] {
  const visible = inputs.filter((input) => db.viewer.canSee(input));
  return visible.flatMap(({ reference, fields: [field] }) => {
    if (!reference) return field.type === 'String' && !field.list ? [contains(db, field, word)] : [];
    const { target } = reference;
    if (depth === 0) return [];
    const inLabel = matchesWord(db, target.labels.flat(), word, depth - 1);
    if (inLabel.length === 0) return [];
    return [inQuery(reference.fields, subquery(db, target, reference.targetFields, or(inLabel)))];
  });
}

function hasId({ key }: Model, word: string): Sql[] {
  const isNumbered = key.length === 1 && key.every(({ type }) => type === 'Int' || type === 'BigInt');
  const id = isNumbered && /^#?(0|[1-9]\d*)$/.test(word) ? parseKey(key, word.replace('#', '')) : undefined;
  return id ? [equals(key, id)] : [];
}

/** Whether a column holds the text, literally and whatever the letter case. */
export function contains(db: Session, field: Field, text: string): Sql {
  // LIKE can be trusted with the case of ASCII letters only, so for others both cases are spelled out.
  const isPlain = Array.from(text).every((character) => character <= '~' || casesOf(character).length === 1);
  return db.dialect.phrasing.contains(columnName(field), text, isPlain ? undefined : casesOf);
}

function casesOf(character: string): string[] {
  const upper = character.toUpperCase();
  const cases = [character, upper, character.toLowerCase(), upper.toLowerCase(), ...(upper === 'Σ' ? ['ς'] : [])];
  return distinct(cases).filter((variant) => Array.from(variant).length === 1);
}
