// Works out which known column a heading in an imported file means, however the person has worded the heading.

import { distance } from 'fastest-levenshtein';
import { foldText } from '../../model/fields/folding.js';
import { toAsciiDigits } from '../../model/fields/number-parsing.js';
import type { Model } from '../../model/schema/description.js';
import { plural, singular, splitWords } from '../../model/schema/words.js';
import { distinct } from '../../util/collections.js';
import { isLinkEnd, type SheetColumn, type SheetSubject } from './columns.js';

export interface HeadingMatch {
  mapsTo: SheetColumn;
  /** Set for a heading such as `EmployerId`, whose cells are keys even if they are also some record's label. */
  keysOnly: boolean;
  /** The 2 of "Tag 2". */
  ordinal?: number;
}

type NamesOf = (column: SheetColumn) => (string | undefined)[];

const ORDINAL_SERIES = [
  'first second third fourth fifth sixth seventh eighth ninth tenth',
  'one two three four five six seven eight nine ten',
  'i ii iii iv v vi vii viii ix x',
  'a b c d e f g h',
  'primary secondary tertiary',
].map((series) => series.split(' '));
/** Words that accompany an ordinal, as in "2nd tag" or "Tag no. 2". */
const ORDINAL_AFFIXES = new Set('st nd rd th no nr number'.split(' '));
/** Words that people add to a heading without changing its meaning. */
const FILLER_WORDS = new Set([
  'name',
  'title',
  'label',
  'the',
  'of',
  'their',
  'list',
  'all',
  'linked',
  'assigned',
  'related',
]);
/** A remark that does not change the meaning, such as (€) or (dd/mm/yyyy). Remarks such as (old) or (cents) do. */
const HARMLESS_REMARK = /[([](\P{L}*|required|optional|[dmy/. -]{6,})[)\]]/iu;
const COUNT_WORDS = /^#(?=\s*\p{L})|\b(count|total|(number|no\.?|nr\.?|num|#) of)(?!\p{L})/iu;
const MAX_HEADING_LENGTH = 100;

export class HeadingMatcher {
  private readonly byName = new Map<string, HeadingMatch>();
  /** The significant words of each name of each column, for `guess`. */
  private readonly aliases: { column: SheetColumn; words: string[] }[] = [];

  /** Registers the names of each column, the surest first: if two columns share a name, the first keeps it. */
  constructor(
    readonly columns: SheetColumn[],
    private readonly subject: SheetSubject,
  ) {
    const { model, link } = subject;
    const [values, links] = [columns.filter((column) => !column.link), columns.filter((column) => column.link)];
    const hasOneColumn = (target: Model, candidates: SheetColumn[]): boolean =>
      candidates.filter(({ input }) => input.reference?.target === target).length === 1;
    this.register(values, false, ({ heading }) => [heading]);
    this.register(values, false, ({ input }) => [input.title]);
    this.register(values, true, ({ heading, input }) => [
      input.name,
      input.fields.length === 1 ? input.fields[0].column : undefined,
      input.reference && `${heading}Id`,
    ]);
    this.register(values, false, ({ input: { reference } }) => {
      const ofLink = link && reference === link.far ? [link.name, link.title, singular(link.title)] : [];
      return reference && hasOneColumn(reference.target, values)
        ? [...ofLink, reference.target.name, reference.target.title, reference.target.formerLabels[0]?.[0]?.name]
        : ofLink;
    });
    const relationNames = (column: SheetColumn): string[] => {
      if (!column.link) return [];
      const { formName, title, target } = column.link;
      const ofTarget = target !== model && hasOneColumn(target, columns) ? [target.name, target.title] : [];
      return [formName, title, ...ofTarget].flatMap((name) => [name, singular(name), plural(name)]);
    };
    this.register(links, false, relationNames);
    this.register(links, true, (column) => relationNames(column).flatMap((name) => [`${name}Id`, `${name}Ids`]));
  }

  private register(columns: SheetColumn[], keysOnly: boolean, namesOf: NamesOf): void {
    for (const column of columns) {
      for (const name of namesOf(column)) {
        if (!name || this.byName.has(normalizeHeading(name))) continue;
        this.byName.set(normalizeHeading(name), { mapsTo: column, keysOnly });
        if (!keysOnly) this.aliases.push({ column, words: significantWords(name) });
      }
    }
  }

  /** Matches a column's name in an export, in the schema or on the pages, in any case and spacing. */
  matchExact(heading: string): HeadingMatch | undefined {
    const exported = this.columns.find((column) => column.heading === heading);
    if (exported) return { mapsTo: exported, keysOnly: false };
    return heading.length > MAX_HEADING_LENGTH ? undefined : this.byName.get(normalizeHeading(heading));
  }

  /** Matches "Tag 2", "tag_2", "Tag #2", "2nd tag", "Second tag" and "Tag B". */
  matchNumbered(heading: string): HeadingMatch | undefined {
    const words = splitHeading(heading).filter((word) => !ORDINAL_AFFIXES.has(word));
    for (const [index, word] of words.length > 1 ? words.entries() : []) {
      const ordinal = /^\d+$/.test(word)
        ? Number(word)
        : ORDINAL_SERIES.map((series) => series.indexOf(word) + 1).find(Boolean);
      const rest = words.toSpliced(index, 1).join(' ');
      const match = ordinal === undefined ? undefined : (this.matchExact(rest) ?? this.guess(rest, this.columns));
      if (match) return { ...match, ordinal };
    }
    return undefined;
  }

  /** Matches "Student name" to Student, "Date" to Enrollment date, or a typo. If two columns fit, neither is taken. */
  guess(heading: string, available: SheetColumn[]): HeadingMatch | undefined {
    const { model, link } = this.subject;
    const withoutRemark = heading.replace(HARMLESS_REMARK, '');
    const words = significantWords(withoutRemark);
    const modelWords = significantWords((link?.join.model ?? model).title);
    const withoutModel = words.filter((word) => !modelWords.includes(word));
    const labelInputs = link ? [] : (model.formerLabels[0] ?? []);
    const meansLabel = withoutModel.length === 0 && splitHeading(withoutRemark).length > 0 && labelInputs.length === 1;
    const findByAlias = (test: (alias: string[]) => boolean): SheetColumn[] =>
      this.aliases.filter((alias) => alias.words.length > 0 && test(alias.words)).map(({ column }) => column);
    const text = words.join('');
    // The last word of a name says what the column is. A bare "ID", though, could be the ID of anything.
    const isShortFor = (alias: string[]): boolean =>
      alias.at(-1) === words.at(-1) && text !== 'id' && words.every((word) => alias.includes(word));
    const strategies = [
      () => findByAlias((alias) => alias.join('') === text),
      () => findByAlias((alias) => alias.join('') === withoutModel.join('')),
      () => (meansLabel ? this.columns.filter(({ input }) => input === labelInputs[0]) : []),
      () => findByAlias(isShortFor),
      () => findByAlias((alias) => isTypoFor(text, alias.join(''))),
    ];
    for (const strategy of strategies) {
      const [first, second] = distinct(strategy());
      if (first) return !second && available.includes(first) ? { mapsTo: first, keysOnly: false } : undefined;
    }
    return undefined;
  }

  /** Whether a heading is that of a number of links, such as "# Tags", "Tag count" or "No. of tags". */
  isCount(heading: string): boolean {
    const rest = heading.replace(COUNT_WORDS, '');
    const column = rest === heading ? undefined : this.matchExact(rest)?.mapsTo;
    return column !== undefined && isLinkEnd(column, this.subject);
  }

  /** How much a line looks like the header, for finding the header and the delimiter. Each column counts once. */
  score(cells: string[]): number {
    const scores = new Map<SheetColumn, number>();
    let previous: HeadingMatch | undefined;
    for (const cell of cells) {
      const exact = this.matchExact(cell);
      const match = exact ?? this.matchNumbered(cell) ?? this.guess(cell, this.columns);
      if (!match) continue;
      // "Post 7" and "Tag 12" may well be names of records, but "Tag 1" followed by "Tag 2" are headings.
      const isSeries = match.mapsTo === previous?.mapsTo && match.ordinal === (previous.ordinal ?? 1) + 1;
      const score = (exact ?? isSeries) ? 4 : match.ordinal === undefined ? 2 : 0;
      scores.set(match.mapsTo, Math.max(scores.get(match.mapsTo) ?? 0, score));
      previous = match;
    }
    return [...scores.values()].reduce((sum, score) => sum + score, 0);
  }
}

/** Allows one letter too many or too few. Allowing a changed letter would take "Height" for "Weight". */
function isTypoFor(text: string, name: string): boolean {
  if (text.length <= 5 || /\d/.test(text) || text[0] !== name[0]) return false;
  return text.length !== name.length && distance(text, name) === 1;
}

function normalizeHeading(name: string): string {
  return splitWords(name.normalize('NFC')).join('');
}

function splitHeading(heading: string): string[] {
  const spaced = heading.length > MAX_HEADING_LENGTH ? '' : toAsciiDigits(heading).replace(/\d+/g, ' $& ');
  return splitWords(spaced).map(foldText);
}

function significantWords(name: string): string[] {
  const words = splitHeading(name.replace(/['’]s\b/g, '')).map(singular);
  return words.filter((word) => !FILLER_WORDS.has(word));
}
