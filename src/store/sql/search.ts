// Case, accents and the like count nowhere in a search: see fields/folding.ts.

import { searchTermOf, type Extent, type SearchTerm } from '../../database/dialects/search-term.js';
import { and, FALSE, or, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import { foldText } from '../../model/fields/folding.js';
import { parseKey } from '../../model/fields/keys.js';
import { builtInTypeOf, fieldTypes } from '../../model/fields/registry.js';
import { displayOf } from '../../model/fields/texts.js';
import type { Field, Input, Model, Reference } from '../../model/schema/description.js';
import { distinct } from '../../util/collections.js';
import { Session } from '../session.js';
import { equals, isAnyOf, within } from './fragments.js';
import type { SortTerm } from './order.js';
import { leadsTo } from './scope.js';

const MAX_WORDS = 10;

/** A date as pages show it is one word: "5 Mar 2024, 14:30 UTC". */
const WORD = /(\d\d? (?:jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec) \d{4})\b(?:, \d\d:\d\d \S+)?|\S+/gi;

/** A label may quote the labels of referenced records, which may do the same. */
const MAX_DEPTH = 2;

/** Records in which every word occurs somewhere: in a text field, as the id, or in the label of a referenced record. */
export function matchesSearch(db: Session, model: Model, search: string, inputs = model.inputs): Sql {
  const searched = inputs.filter((input) => input.reference ?? (isText(input) || namingInputs(model).includes(input)));
  return and(wordsIn(search).map((word) => or([...matchesWord(db, searched, word, MAX_DEPTH), ...hasId(model, word)])));
}

/** What joins the parts of a name on the page is in none of them. */
export function wordsIn(search: string): string[] {
  const words = [...search.matchAll(WORD)].map(([word, day]) => day ?? word).filter((word) => !/^[–·]$/.test(word));
  return distinct(words.map((word) => word.replace(/(?<=.),$/, ''))).slice(0, MAX_WORDS);
}

/** For pickers: a record found by something that the picker does not show would look like a mistake. */
export function nameMatches(db: Session, model: Model, search: string): Sql {
  return matchesSearch(db, model, search, namingInputs(model));
}

function namingInputs({ labels, context }: Model): Input[] {
  return [...labels.flat(), ...context];
}

function isText({ reference, fields: [field] }: Input): boolean {
  return !reference && field.type === 'String' && !field.list;
}

function matchesWord(db: Session, inputs: Input[], word: string, depth: number): Sql[] {
  const visible = distinct(inputs).filter((input) => db.viewer.canSee(input));
  const texts = visible.filter(isText).map(({ fields: [field] }) => field);
  const others = visible.flatMap(({ reference, fields: [field] }) => {
    if (!reference) return matchesValue(field, word);
    return depth > 0 ? through(db, reference, matchesWord(db, reference.target.labels.flat(), word, depth - 1)) : [];
  });
  return texts.length > 0 ? [db.dialect.textSearch.matches(texts, searchTermOf(word), 'anywhere'), ...others] : others;
}

function through(db: Session, reference: Reference, tests: Sql[]): Sql[] {
  return tests.length > 0 ? [leadsTo(db, reference, or(tests))] : [];
}

/** A choice is found by its words, a whole number by all its digits, and a date by its day or its year. */
function matchesValue(field: Field, word: string): Sql[] {
  if (field.list) return [];
  if (/Int/.test(field.type))
    return /^[1-9]\d{0,8}$/.test(word) ? [equals([field], parseKey([field], word) ?? {})] : [];
  if (field.type !== 'DateTime') return choicesWhere(field, (shown) => shown.includes(foldText(word)));
  if (!/^(\d\d? \w+ )?[1-9]\d{3}$/.test(word) || builtInTypeOf(field) === fieldTypes.time) return [];
  const [first, last] = word.length === 4 ? [`1 Jan ${word}`, `31 Dec ${word}`] : [word, word];
  const zone = field.dateOnly ? ' UTC' : '';
  const [from, to] = [new Date(`${first} 00:00${zone}`), new Date(`${last} 23:59:59.999${zone}`)];
  return Number.isNaN(from.getTime()) ? [] : [within(field, from, to)];
}

function choicesWhere(field: Field, test: (shown: string) => boolean): Sql[] {
  const names = field.list ? [] : field.enumValues.map(({ name }) => name);
  const found = names.filter((name) => test(foldText(displayOf(field, name))));
  return found.length > 0 ? [isAnyOf(field, found)] : [];
}

function hasId({ key }: Model, word: string): Sql[] {
  const isNumbered = key.length === 1 && key.every(({ type }) => type === 'Int' || type === 'BigInt');
  const [, marked] = /^\(?#(.+?)\)?$/.exec(word) ?? [];
  const text = marked ?? (isNumbered && /^(0|[1-9]\d*)$/.test(word) ? word : undefined);
  const id = text === undefined || key.length === 0 ? undefined : parseKey(key, text);
  return id ? [equals(key, id)] : [];
}

export function contains(db: Session, field: Field, text: string): Sql {
  return db.dialect.textSearch.matches([field], searchTermOf(text), 'anywhere');
}

/** First the records that are called just what was searched for, then those whose label starts so. */
export function bestMatchesFirst(db: Session, model: Model, search: string): SortTerm[] {
  const start = search === '' ? FALSE : or(labelIs(db, model, search, 'start'));
  if (start === FALSE) return [];
  return [
    {
      rank: sql`CASE WHEN ${start} THEN CASE WHEN ${or(labelIs(db, model, search, 'whole'))} THEN 0 ELSE 1 END ELSE 2 END`,
    },
  ];
}

export function labelStartsWith(db: Session, model: Model, search: string): Sql {
  const [only, other] = model.labels.flat();
  const isOneText = only && !other && isText(only);
  const shortlist = isOneText ? db.dialect.textSearch.mayStartWith(only.fields[0], phraseOf(search)) : TRUE;
  return and([shortlist, or(labelIs(db, model, search, 'start'))]);
}

function phraseOf(search: string): SearchTerm {
  return searchTermOf(search.replace(/\s+/g, ' '));
}

function labelIs(db: Session, { labels }: Model, phrase: string, extent: Extent, depth = MAX_DEPTH): Sql[] {
  const sought = phraseOf(phrase);
  return labels.flatMap((label) => {
    const parts = label.filter((part) => db.viewer.canSee(part));
    const [first] = parts;
    if (!first) return [];
    if (first.reference)
      return depth > 0
        ? through(db, first.reference, labelIs(db, first.reference.target, phrase, extent, depth - 1))
        : [];
    if (!isText(first))
      return choicesWhere(first.fields[0], (shown) =>
        extent === 'whole' ? shown === sought.folded : shown.startsWith(sought.folded),
      );
    const fields = parts.filter(isText).map(({ fields: [field] }) => field);
    return [db.dialect.textSearch.matches(fields, sought, extent)];
  });
}
