import type { Rights } from '../policies/rights.js';
import type { Input, Link, Model, Reference } from '../schema/description.js';
import { inputOf } from '../schema/inputs.js';
import { isSubset } from '../schema/joins.js';
import { raised, singular, wordsOf } from '../schema/words.js';

/** What is imported or exported: the records of a model, or the links of one of its relations. */
export interface Target {
  model: Model;
  link: Link | undefined;
}

export interface Column {
  heading: string;
  input: Input;
}

/** The columns of an export, which are also all that an import knows. */
export function columnsOf({ model, link }: Target, rights: Rights): Column[] {
  if (!link) return named(rights.inputsOf(model).filter(isWritable));
  const { inputs, key } = link.join.model;
  const ends = [link.near, link.far].map((end) => inputOf(link, end));
  // Rows that may repeat can be told apart only by an id of their own.
  const ownKey =
    link.editor === 'rows' ? inputs.filter((input) => !input.reference && isSubset(input.fields, key)) : [];
  const columns = named([...new Set([...ends, ...rights.payloadOf(link).filter(isWritable), ...ownKey])]);
  return link.join.model.implicit
    ? columns.map((column, index) => ({ ...column, heading: implicitHeadings(link)[index] ?? '' }))
    : columns;
}

function isWritable({ fields: [field] }: Input): boolean {
  return field.type !== 'Bytes';
}

/** A foreign key's column holds a record's name, so it is `Employer` rather than `EmployerId`. */
function named(inputs: Input[]): Column[] {
  const preferred = inputs.map((input) => (input.reference ? raised(input.reference.name) : input.name));
  return inputs.map((input, index) => {
    const heading = preferred[index] ?? input.name;
    const isUsable = preferred.filter((other) => other === heading).length === 1 && !/_.*To[A-Z]/.test(heading);
    return { heading: isUsable ? heading : input.name, input };
  });
}

function implicitHeadings({ owner, target, formName }: Link): string[] {
  const far = target === owner ? singular(formName) : raised(target.name);
  return [raised(owner.name), far === raised(owner.name) ? `Other${far}` : far];
}

export interface Match {
  column: Column;
  /** Under `EmployerId`, a cell is a key even where it is also some record's label. */
  keysOnly: boolean;
}

/** Finds the column that a heading means: by its name in an export, in the schema or on the pages, in any spelling. */
export function matcherFor(columns: Column[], { link }: Target): (heading: string) => Match | undefined {
  const bySpelling = new Map<string, Match>();
  const offer = (keysOnly: boolean, namesOf: (column: Column) => (string | undefined)[]): void => {
    for (const column of columns) {
      for (const name of namesOf(column))
        if (name && !bySpelling.has(plain(name))) bySpelling.set(plain(name), { column, keysOnly });
    }
  };
  const isAlone = ({ target }: Reference): boolean =>
    columns.filter(({ input }) => input.reference?.target === target).length === 1;
  offer(false, ({ heading }) => [heading]);
  offer(false, ({ input }) => [input.title]);
  offer(true, ({ heading, input }) => [
    input.name,
    input.fields.length === 1 ? input.fields[0].column : undefined,
    input.reference && `${heading}Id`,
  ]);
  offer(false, ({ input: { reference } }) => {
    const asLink = link && reference === link.far ? [link.name, link.title, singular(link.title)] : [];
    return reference && isAlone(reference)
      ? [...asLink, reference.target.name, reference.target.formerLabels[0]?.[0]?.name]
      : asLink;
  });
  return (heading) => {
    const exact = columns.find((column) => column.heading === heading);
    return exact ? { column: exact, keysOnly: false } : bySpelling.get(plain(heading));
  };
}

function plain(name: string): string {
  return wordsOf(name.normalize('NFC')).join('');
}
