// English text helpers: splitting the schema's names into words, and formatting titles, counts and lists.

import { split } from 'change-case';
import { LRUCache } from 'lru-cache';
import pluralize from 'pluralize';

const ACRONYMS = new Set(['api', 'html', 'id', 'ip', 'isbn', 'json', 'sku', 'sql', 'url', 'uuid', 'vat']);

/** `employerID` and `employer_id` both give `['employer', 'id']`. */
export function splitWords(name: string): string[] {
  return split(name).map((word) => word.toLowerCase());
}

/** Cached, because describing a schema asks for the same few stems thousands of times. */
const stems = new LRUCache<string, string>({
  maxSize: 100_000,
  sizeCalculation: (_stem, name) => name.length + 1,
  memoMethod: (name) => splitWords(name).map(singular).join(''),
});

/** A name without case, separators or plurals, for comparing names: `JobTags` and `job_tag` both give "jobtag". */
export function stemOf(name: string): string {
  return stems.memo(name);
}

/** `employerId` gives "Employer ID". */
export function humanize(name: string): string {
  const words = splitWords(name).map((word) => (ACRONYMS.has(word) ? word.toUpperCase() : word));
  return upperFirst(words.join(' ')) || name;
}

export function upperFirst(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Lower-cases the first letter of a title, for use within a sentence. An acronym keeps its capitals. */
export function lowerFirst(title: string): string {
  return /^\p{Lu}{2}/u.test(title) ? title : title.charAt(0).toLowerCase() + title.slice(1);
}

export function singular(text: string): string {
  // The library would turn "data" into "datum" and "media" into "medium".
  return /(data|media)$/i.test(text) ? text : pluralize.singular(text);
}

export function plural(text: string): string {
  // This "ch" sounds like a "k", so the plural is "techs" and not "teches".
  if (/(tech|epoch)$/i.test(text)) return `${text}s`;
  return /(data|media)$/i.test(text) ? text : pluralize.plural(text);
}

const numberFormat = new Intl.NumberFormat('en');
const conjunction = new Intl.ListFormat('en-GB');
const disjunction = new Intl.ListFormat('en-GB', { type: 'disjunction' });

export function formatNumber(count: number): string {
  return numberFormat.format(count);
}

/** A count with its noun: "1 job post", "3,290 tracks". */
export function formatCount(count: number, title: string): string {
  return `${formatNumber(count)} ${lowerFirst(count === 1 ? singular(title) : plural(title))}`;
}

export function joinAnd(items: string[]): string {
  return conjunction.format(items);
}

export function joinOr(items: string[]): string {
  return disjunction.format(items);
}

/** Cuts a text to `maxLength` including the ellipsis, without splitting a surrogate pair. */
export function truncate(text: string, maxLength: number): string {
  if (text.length <= maxLength) return text;
  return `${text.slice(0, maxLength - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}
