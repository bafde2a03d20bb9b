import { split } from 'change-case';
import { LRUCache } from 'lru-cache';
import pluralize from 'pluralize';

const ACRONYMS = new Set(['api', 'html', 'id', 'ip', 'isbn', 'json', 'sku', 'sql', 'url', 'uuid', 'vat']);

/** `employerID` and `employer_id` both give `['employer', 'id']`. */
export function wordsOf(name: string): string[] {
  return split(name).map((word) => word.toLowerCase());
}

/** Describing a schema asks for the same few stems thousands of times. */
const stems = new LRUCache<string, string>({
  maxSize: 100_000,
  sizeCalculation: (_stem, name) => name.length + 1,
  memoMethod: (name) => wordsOf(name).map(singular).join(''),
});

/** A name with its case, separators and plurals taken out, for telling whether two names mean the same. */
export function stemOf(name: string): string {
  return stems.memo(name);
}

export function titleOf(name: string): string {
  const words = wordsOf(name).map((word) => (ACRONYMS.has(word) ? word.toUpperCase() : word));
  return raised(words.join(' ')) || name;
}

export function raised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A title as it reads within a sentence. An acronym keeps its capitals. */
export function lowered(title: string): string {
  return /^\p{Lu}{2}/u.test(title) ? title : title.charAt(0).toLowerCase() + title.slice(1);
}

export function singular(text: string): string {
  // "Data" would become "datum", which nobody calls their table.
  return /(data|media)$/i.test(text) ? text : pluralize.singular(text);
}

export function plural(text: string): string {
  // This "ch" sounds like a "k", and takes no "e".
  if (/(tech|epoch)$/i.test(text)) return `${text}s`;
  return /(data|media)$/i.test(text) ? text : pluralize.plural(text);
}

const grouped = new Intl.NumberFormat('en');
const conjunction = new Intl.ListFormat('en-GB');
const disjunction = new Intl.ListFormat('en-GB', { type: 'disjunction' });

export function numeral(count: number): string {
  return grouped.format(count);
}

/** "1 job post", "3,290 tracks". */
export function counted(count: number, title: string): string {
  return `${numeral(count)} ${lowered(count === 1 ? singular(title) : plural(title))}`;
}

export function allOf(items: string[]): string {
  return conjunction.format(items);
}

export function oneOf(items: string[]): string {
  return disjunction.format(items);
}

export function shortened(text: string, maxLength: number): string {
  if (text.length <= maxLength) return text;
  return `${text.slice(0, maxLength - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}
