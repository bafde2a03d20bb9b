import { distance } from 'fastest-levenshtein';
import { foldText } from '../../model/fields/folding.js';
import { withPlainDigits } from '../../model/fields/numbers.js';
import type { Model } from '../../model/schema/description.js';
import { plural, singular, wordsOf } from '../../model/schema/words.js';
import { distinct } from '../../util/collections.js';
import { isEnd, type Column, type Target } from './columns.js';

export interface Match {
  column: Column;
  /** Under `EmployerId`, a cell is a key even where it is also some record's label. */
  keysOnly: boolean;
  /** The 2 of "Tag 2". */
  ordinal?: number;
}

const ORDINALS = [
  'first second third fourth fifth sixth seventh eighth ninth tenth',
  'one two three four five six seven eight nine ten',
  'i ii iii iv v vi vii viii ix x',
  'a b c d e f g h',
  'primary secondary tertiary',
].map((names) => names.split(' '));
/** What people add to a heading without changing what it means. */
const FILLERS = new Set([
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
/** A remark that leaves the meaning alone, such as (€) or (dd/mm/yyyy). One such as (old) or (cents) does not. */
const REMARK = /[([](\P{L}*|required|optional|[dmy/. -]{6,})[)\]]/iu;
const COUNT = /^#(?=\s*\p{L})|\b(count|total|(number|no\.?|nr\.?|num|#) of)(?!\p{L})/iu;
const MAX_HEADING_LENGTH = 100;

/** Finds the column that a heading means. */
export class Headings {
  private readonly bySpelling = new Map<string, Match>();
  /** The words of each name for a column, less the fillers. */
  private readonly wordings: { column: Column; words: string[] }[] = [];

  constructor(
    readonly columns: Column[],
    private readonly target: Target,
  ) {
    const { model, link } = target;
    const [values, links] = [columns.filter((column) => !column.link), columns.filter((column) => column.link)];
    const isAlone = (other: Model, among: Column[]): boolean =>
      among.filter(({ input }) => input.reference?.target === other).length === 1;
    this.offer(values, false, ({ heading }) => [heading]);
    this.offer(values, false, ({ input }) => [input.title]);
    this.offer(values, true, ({ heading, input }) => [
      input.name,
      input.fields.length === 1 ? input.fields[0].column : undefined,
      input.reference && `${heading}Id`,
    ]);
    this.offer(values, false, ({ input: { reference } }) => {
      const asLink = link && reference === link.far ? [link.name, link.title, singular(link.title)] : [];
      return reference && isAlone(reference.target, values)
        ? [...asLink, reference.target.name, reference.target.title, reference.target.formerLabels[0]?.[0]?.name]
        : asLink;
    });
    const namesOf = ({ link: own }: Column): string[] => {
      const others =
        own && own.target !== model && isAlone(own.target, columns) ? [own.target.name, own.target.title] : [];
      return own ? [own.formName, own.title, ...others].flatMap((name) => [name, singular(name), plural(name)]) : [];
    };
    this.offer(links, false, namesOf);
    this.offer(links, true, (column) => namesOf(column).flatMap((name) => [`${name}Id`, `${name}Ids`]));
  }

  private offer(columns: Column[], keysOnly: boolean, namesOf: (column: Column) => (string | undefined)[]): void {
    for (const column of columns) {
      for (const name of namesOf(column)) {
        if (!name || this.bySpelling.has(plain(name))) continue;
        this.bySpelling.set(plain(name), { column, keysOnly });
        if (!keysOnly) this.wordings.push({ column, words: tellingWords(name) });
      }
    }
  }

  /** By its name in an export, in the schema or on the pages, in any case and spacing. */
  exactly(heading: string): Match | undefined {
    const column = this.columns.find((other) => other.heading === heading);
    return column
      ? { column, keysOnly: false }
      : heading.length > MAX_HEADING_LENGTH
        ? undefined
        : this.bySpelling.get(plain(heading));
  }

  /** "Tag 2", "tag_2", "Tag #2", "2nd tag", "Second tag", "Tag B". */
  numbered(heading: string): Match | undefined {
    const words = wordsOfHeading(heading).filter(
      (word) => !['st', 'nd', 'rd', 'th', 'no', 'nr', 'number'].includes(word),
    );
    for (const [index, word] of words.length > 1 ? words.entries() : []) {
      const ordinal = /^\d+$/.test(word)
        ? Number(word)
        : ORDINALS.map((names) => names.indexOf(word) + 1).find(Boolean);
      const rest = words.toSpliced(index, 1).join(' ');
      const match = ordinal === undefined ? undefined : (this.exactly(rest) ?? this.guessed(rest, this.columns));
      if (match) return { ...match, ordinal };
    }
    return undefined;
  }

  /** "Student name" for Student, "Date" for Enrollment date, or a slip of one letter. Never one of two that would fit. */
  guessed(heading: string, among: Column[]): Match | undefined {
    const { model, link } = this.target;
    const bare = heading.replace(REMARK, '');
    const words = tellingWords(bare);
    const owner = tellingWords((link?.join.model ?? model).title);
    const unowned = words.filter((word) => !owner.includes(word));
    const [label, ...otherParts] = link ? [] : (model.formerLabels[0] ?? []);
    const fitting = (test: (own: string[]) => boolean): Column[] =>
      this.wordings.filter((wording) => wording.words.length > 0 && test(wording.words)).map(({ column }) => column);
    const text = words.join('');
    const attempts = [
      () => fitting((own) => own.join('') === text),
      () => fitting((own) => own.join('') === unowned.join('')),
      () =>
        unowned.length === 0 && wordsOfHeading(bare).length > 0 && otherParts.length === 0
          ? this.columns.filter(({ input }) => input === label)
          : [],
      // The last word says what a thing is. An ID, though, could be anyone's.
      () => fitting((own) => own.at(-1) === words.at(-1) && text !== 'id' && words.every((word) => own.includes(word))),
      () => fitting((own) => isSlipFor(text, own.join(''))),
    ];
    for (const attempt of attempts) {
      const [column, rival] = distinct(attempt());
      if (column) return !rival && among.includes(column) ? { column, keysOnly: false } : undefined;
    }
    return undefined;
  }

  /** "# Tags", "Tag count", "No. of tags". */
  isCount(heading: string): boolean {
    const counted = heading.replace(COUNT, '');
    const column = counted === heading ? undefined : this.exactly(counted)?.column;
    return column !== undefined && isEnd(column, this.target);
  }

  /** For finding the header, and the delimiter. A column counts once, however many cells name it. */
  score(cells: string[]): number {
    const scores = new Map<Column, number>();
    let before: Match | undefined;
    for (const cell of cells) {
      const exact = this.exactly(cell);
      const match = exact ?? this.numbered(cell) ?? this.guessed(cell, this.columns);
      if (!match) continue;
      // "Post 7" and "Tag 12" may well be records. "Tag 1" and then "Tag 2" are headings.
      const isSeries = match.column === before?.column && match.ordinal === (before.ordinal ?? 1) + 1;
      const score = (exact ?? isSeries) ? 4 : match.ordinal === undefined ? 2 : 0;
      scores.set(match.column, Math.max(scores.get(match.column) ?? 0, score));
      before = match;
    }
    return [...scores.values()].reduce((sum, score) => sum + score, 0);
  }
}

/** A letter too many or too few. With another letter, "Height" would be "Weight". */
function isSlipFor(text: string, name: string): boolean {
  return (
    text.length > 5 &&
    !/\d/.test(text) &&
    text[0] === name[0] &&
    text.length !== name.length &&
    distance(text, name) === 1
  );
}

function plain(name: string): string {
  return wordsOf(name.normalize('NFC')).join('');
}

function wordsOfHeading(heading: string): string[] {
  const spaced = heading.length > MAX_HEADING_LENGTH ? '' : withPlainDigits(heading).replace(/\d+/g, ' $& ');
  return wordsOf(spaced).map(foldText);
}

function tellingWords(name: string): string[] {
  return wordsOfHeading(name.replace(/['’]s\b/g, ''))
    .map(singular)
    .filter((word) => !FILLERS.has(word));
}
