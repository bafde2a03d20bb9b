// SQL conditions for text search. A search ignores case, accents and the like, by the rules in model/fields/folding.ts.

import { toSearchTerm, type MatchMode, type SearchTerm } from '../../database/dialects/search-term.js';
import { and, FALSE, or, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import { foldText } from '../../model/fields/folding.js';
import { parseKey } from '../../model/fields/keys.js';
import { builtInTypeOf, fieldTypes } from '../../model/fields/registry.js';
import { toDisplayText } from '../../model/fields/form-texts.js';
import type { Field, Input, Model, Reference } from '../../model/schema/description.js';
import { distinct } from '../../util/collections.js';
import { Session } from '../session.js';
import { whereEqual, whereIn, whereInRange } from './fragments.js';
import type { SortTerm } from './order.js';
import { whereTargetMatches } from './scope.js';

const MAX_WORDS = 10;

/** A word is a run of non-spaces, or a whole date as pages show it: "5 Mar 2024, 14:30 UTC". */
const WORD = /(\d\d? (?:jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec) \d{4})\b(?:, \d\d:\d\d \S+)?|\S+/gi;

/** A label may include the labels of referenced records, and so on. A search follows this many foreign keys. */
const MAX_LABEL_DEPTH = 2;

/** Records in which every word occurs somewhere: in a text field, as the id, or in the label of a referenced record. */
export function matchesSearch(db: Session, model: Model, search: string, inputs = model.inputs): Sql {
  const named = namingInputs(model);
  const searched = inputs.filter((input) => input.reference ?? (isTextInput(input) || named.includes(input)));
  const matches = (word: string): Sql =>
    or([...matchesWord(db, searched, word, MAX_LABEL_DEPTH), ...matchesId(model, word)]);
  return and(splitSearchWords(search).map(matches));
}

/** Drops the dashes, dots and commas that pages put between the pieces of a label, since no column holds them. */
export function splitSearchWords(search: string): string[] {
  const words = [...search.matchAll(WORD)].map(([word, day]) => day ?? word).filter((word) => !/^[–·]$/.test(word));
  return distinct(words.map((word) => word.replace(/(?<=.),$/, ''))).slice(0, MAX_WORDS);
}

/** Searches only what a picker shows (label and context). A match on anything else would look like a mistake. */
export function matchesName(db: Session, model: Model, search: string): Sql {
  return matchesSearch(db, model, search, namingInputs(model));
}

function namingInputs({ labels, context }: Model): Input[] {
  return [...labels.flat(), ...context];
}

export function isTextInput({ reference, fields: [field] }: Input): boolean {
  return !reference && field.type === 'String' && !field.list;
}

function matchesWord(db: Session, inputs: Input[], word: string, depth: number): Sql[] {
  const visible = distinct(inputs).filter((input) => db.viewer.canSee(input));
  const texts = visible.filter(isTextInput).map(({ fields: [field] }) => field);
  const others = visible.flatMap(({ reference, fields: [field] }) => {
    if (!reference) return matchesValue(field, word);
    if (depth <= 0) return [];
    return matchesReferenced(db, reference, matchesWord(db, reference.target.labels.flat(), word, depth - 1));
  });
  return texts.length > 0 ? [db.dialect.textSearch.matches(texts, toSearchTerm(word), 'anywhere'), ...others] : others;
}

function matchesReferenced(db: Session, reference: Reference, tests: Sql[]): Sql[] {
  return tests.length > 0 ? [whereTargetMatches(db, reference, or(tests))] : [];
}

/** An enum value matches by its displayed text, an integer by all its digits, and a date by its day or its year. */
function matchesValue(field: Field, word: string): Sql[] {
  if (field.list) return [];
  if (/Int/.test(field.type))
    return /^[1-9]\d{0,8}$/.test(word) ? [whereEqual([field], parseKey([field], word) ?? {})] : [];
  if (field.type !== 'DateTime') return matchesEnumValues(field, (shown) => shown.includes(foldText(word)));
  if (!/^(\d\d? \w+ )?[1-9]\d{3}$/.test(word) || builtInTypeOf(field) === fieldTypes.time) return [];
  const [firstDay, lastDay] = word.length === 4 ? [`1 Jan ${word}`, `31 Dec ${word}`] : [word, word];
  const zone = field.dateOnly ? ' UTC' : '';
  const [from, to] = [new Date(`${firstDay} 00:00${zone}`), new Date(`${lastDay} 23:59:59.999${zone}`)];
  return Number.isNaN(from.getTime()) ? [] : [whereInRange(field, from, to)];
}

function matchesEnumValues(field: Field, test: (shown: string) => boolean): Sql[] {
  const names = field.list ? [] : field.enumValues.map(({ name }) => name);
  const found = names.filter((name) => test(foldText(toDisplayText(field, name))));
  return found.length > 0 ? [whereIn(field, found)] : [];
}

/** A word matches the primary key when it is written "#key" or "(#key)", or is the bare number of an integer key. */
function matchesId({ key }: Model, word: string): Sql[] {
  const hasIntegerKey = key.length === 1 && key.every(({ type }) => type === 'Int' || type === 'BigInt');
  const [, afterHash] = /^\(?#(.+?)\)?$/.exec(word) ?? [];
  const text = afterHash ?? (hasIntegerKey && /^(0|[1-9]\d*)$/.test(word) ? word : undefined);
  const id = text === undefined || key.length === 0 ? undefined : parseKey(key, text);
  return id ? [whereEqual(key, id)] : [];
}

export function containsText(db: Session, field: Field, text: string): Sql {
  return db.dialect.textSearch.matches([field], toSearchTerm(text), 'anywhere');
}

/** Sorts exact matches of the label first, then labels that start with the search, then the rest. */
export function relevanceSortTerms(db: Session, model: Model, search: string): SortTerm[] {
  if (search === '') return [];
  const term = toPhraseTerm(search);
  const start = or(matchesLabel(db, model, term, 'start'));
  if (start === FALSE) return [];
  const exact = or(matchesLabel(db, model, term, 'whole'));
  return [{ rank: sql`CASE WHEN ${start} THEN CASE WHEN ${exact} THEN 0 ELSE 1 END ELSE 2 END` }];
}

export function labelStartsWith(db: Session, model: Model, search: string): Sql {
  const term = toPhraseTerm(search);
  const [only, other] = model.labels.flat();
  const isOneText = only && !other && isTextInput(only);
  const shortlist = isOneText ? db.dialect.textSearch.prefixPrefilter(only.fields[0], term) : TRUE;
  return and([shortlist, or(matchesLabel(db, model, term, 'start'))]);
}

function toPhraseTerm(search: string): SearchTerm {
  return toSearchTerm(search.replace(/\s+/g, ' '));
}

function matchesLabel(db: Session, model: Model, term: SearchTerm, mode: MatchMode, depth = MAX_LABEL_DEPTH): Sql[] {
  return model.labels.flatMap((label) => {
    const inputs = label.filter((input) => db.viewer.canSee(input));
    const [first] = inputs;
    if (!first) return [];
    const { reference } = first;
    if (reference && depth <= 0) return [];
    if (reference) return matchesReferenced(db, reference, matchesLabel(db, reference.target, term, mode, depth - 1));
    if (!isTextInput(first))
      return matchesEnumValues(first.fields[0], (shown) =>
        mode === 'whole' ? shown === term.folded : shown.startsWith(term.folded),
      );
    const fields = inputs.filter(isTextInput).map(({ fields: [field] }) => field);
    return [db.dialect.textSearch.matches(fields, term, mode)];
  });
}
