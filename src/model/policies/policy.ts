// The `policies` option, as an app writes it. docs/policies.md describes it.

import type {
  Asker,
  Awaitable,
  ByMembers,
  ModelName,
  PartName,
  RecordOf,
  RelationName,
  TargetName,
  ValuesFor,
  WhereOf,
} from './client-types.js';
import type { Action, Restriction } from './resolved-policy.js';

export type Policies<Client = unknown> = ByMembers<{ [Name in ModelName<Client>]?: Policy<Client, Name> }>;

export type Policy<Client = unknown, Name = string> = ByMembers<{
  /** The rows that exist for this person, or that they may create, edit or delete, as a Prisma `where`. */
  rows?: (asked: Asker & { action: Action }) => Awaitable<WhereOf<Client, Name>>;
  /** The fields and relations that they may not see, or not change. */
  fields?: (asked: Asker) => Awaitable<{ [Part in PartName<Client, Name>]?: Restriction | undefined }>;
  /** For a relation: the records that may be chosen, given the record as its form has it now. */
  choices?: {
    [Relation in RelationName<Client, Name>]?: (
      asked: Asker & { record: RecordOf<Client, Name> },
    ) => Awaitable<WhereOf<Client, TargetName<Client, Name, Relation>>>;
  };
  /** Values for every new record, which nobody is asked for. */
  fill?: (asked: Asker) => Awaitable<ValuesFor<Client, Name>>;
  /** For a text field that is typed in and never shown: what to store for the typed text. */
  secrets?: { [Field in TextName<Client, Name>]?: (typed: string, asked: Asker) => Awaitable<string> };
}>;

type TextName<Client, Name> = keyof {
  [Field in keyof RecordOf<Client, Name> as string extends RecordOf<Client, Name>[Field] ? Field : never]: true;
};

/**
 * TypeScript lets a function return more properties than its type names, so a misspelt one beside a right one would
 * pass. This goes over what the functions of `Given` return, and puts a complaint in the place of each that does.
 */
export type Spellchecked<Client, Given> = {
  [Name in keyof Given]?: string extends Name
    ? unknown
    : Name extends ModelName<Client>
      ? CheckedParts<NonNullable<Given[Name]>, Policy<Client, Name>>
      : never;
};

/**
 * A function without parameters is typed before the client is known, and its `'GARDEN'` would become a `string`. Being
 * expected to give this, which takes anything, keeps such texts as they are written.
 */
export type KeepingLiterals = Record<
  string,
  | (Partial<Record<'rows' | 'fields' | 'fill', (asked: never) => Literals>> & {
      secrets?: unknown;
      choices?: Record<string, ((asked: never) => Literals) | undefined>;
    })
  | undefined
>;

// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- `unknown` would swallow the others.
type Literals = '' | {} | null | undefined | { [name: string]: Literals } | Literals[] | PromiseLike<Literals>;

type CheckedParts<Given, Expected> = {
  [Key in keyof Given]: string extends keyof Expected
    ? unknown
    : Key extends keyof Expected
      ? NonNullable<Given[Key]> extends (...args: never) => infer Result
        ? CheckedResult<Awaited<Result>, ResultOf<Expected[Key]>>
        : CheckedParts<NonNullable<Given[Key]>, NonNullable<Expected[Key]>>
      : never;
};

type ResultOf<Callback> = Callback extends (...args: never) => infer Result ? Awaited<Result> : never;

type CheckedResult<Given, Expected> = [Strays<Given, Expected>] extends [never]
  ? [Given] extends [Expected]
    ? unknown
    : { 'gives a value of the wrong type': Given }
  : { 'names what is not in the schema': Strays<Given, Expected> };

type Items<T> = T extends readonly (infer Item)[] ? Item : T;
type Filters<T> = Exclude<Extract<Items<T>, object>, Date | Uint8Array | { toFixed: unknown }>;
type KeysOf<Union> = Union extends unknown ? keyof Union : never;
type ValuesOf<Union, Key> = Union extends unknown ? Union[Key & keyof Union] : never;

/** The names in `Given`, to a depth of eight, that `Expected` has no place for. */
type Strays<Given, Expected, Depth extends unknown[] = []> = Depth['length'] extends 8
  ? never
  : Filters<Given> extends infer Filter
    ? Filter extends unknown
      ? // What has one of Prisma's own types has been checked where it was written.
        string extends keyof Filter | KeysOf<Filters<Expected>>
        ? never
        : 'AND' | 'OR' | 'NOT' extends keyof Filter
          ? object extends Filter
            ? never
            : StraysWithin<Filter, Filters<Expected>, Depth>
          : StraysWithin<Filter, Filters<Expected>, Depth>
      : never
    : never;

type StraysWithin<Filter, Expected, Depth extends unknown[]> = {
  [Key in keyof Filter]-?: Key extends KeysOf<Expected>
    ? Strays<Filter[Key], ValuesOf<Expected, Key>, [...Depth, 0]>
    : Key;
}[keyof Filter];
