// The types of the `policies` option, as an app writes it. docs/policies.md describes the option.

import type {
  Asker,
  Awaitable,
  Structural,
  ModelName,
  MemberName,
  RecordOf,
  RelationName,
  TargetName,
  ValuesFor,
  WhereOf,
} from './client-types.js';
import type { Action, Restriction } from './resolved-policy.js';

export type Policies<Client = unknown> = Structural<{ [Name in ModelName<Client>]?: Policy<Client, Name> }>;

export type Policy<Client = unknown, Name = string> = Structural<{
  /** The rows that this person may read, create, edit or delete, as a Prisma `where`. */
  rows?: (asked: Asker & { action: Action }) => Awaitable<WhereOf<Client, Name>>;
  /** The fields and relations that this person may not see, or may not change. */
  fields?: (asked: Asker) => Awaitable<{ [Member in MemberName<Client, Name>]?: Restriction | undefined }>;
  /** For each relation, the records that may be chosen, given the record's current values on its form. */
  choices?: {
    [Relation in RelationName<Client, Name>]?: (
      asked: Asker & { record: RecordOf<Client, Name> },
    ) => Awaitable<WhereOf<Client, TargetName<Client, Name, Relation>>>;
  };
  /** Values that are set on every new record, and that the form does not ask for. */
  fill?: (asked: Asker) => Awaitable<ValuesFor<Client, Name>>;
  /** Makes a text field write-only, and turns the typed text into what is stored, such as a password's hash. */
  secrets?: { [Field in StringFieldName<Client, Name>]?: (typed: string, asked: Asker) => Awaitable<string> };
}>;

type StringFieldName<Client, Name> = keyof {
  [Field in keyof RecordOf<Client, Name> as string extends RecordOf<Client, Name>[Field] ? Field : never]: true;
};

/**
 * Catches misspelt names in policies. TypeScript lets a function return extra properties, so a misspelt one beside a
 * correct one would pass. This type replaces each such function with an object type that names the mistake.
 */
export type CheckedPolicies<Client, Given> = {
  [Name in keyof Given]?: string extends Name
    ? unknown
    : Name extends ModelName<Client>
      ? CheckedCallbacks<NonNullable<Given[Name]>, Policy<Client, Name>>
      : never;
};

/**
 * Stops TypeScript from widening literals in policies. A callback without parameters is typed before the client is
 * inferred, so its `'GARDEN'` would become `string`. This contextual type accepts anything and keeps the literal.
 */
export type PreserveLiterals = Record<
  string,
  | (Partial<Record<'rows' | 'fields' | 'fill', (asked: never) => Literals>> & {
      secrets?: unknown;
      choices?: Record<string, ((asked: never) => Literals) | undefined>;
    })
  | undefined
>;

// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- `unknown` would swallow the others.
type Literals = '' | {} | null | undefined | { [name: string]: Literals } | Literals[] | PromiseLike<Literals>;

type CheckedCallbacks<Given, Expected> = {
  [Key in keyof Given]: string extends keyof Expected
    ? unknown
    : Key extends keyof Expected
      ? NonNullable<Given[Key]> extends (...args: never) => infer Result
        ? CheckedResult<Awaited<Result>, ResultOf<Expected[Key]>>
        : CheckedCallbacks<NonNullable<Given[Key]>, NonNullable<Expected[Key]>>
      : never;
};

type ResultOf<Callback> = Callback extends (...args: never) => infer Result ? Awaited<Result> : never;

type CheckedResult<Given, Expected> = [UnknownKeys<Given, Expected>] extends [never]
  ? [Given] extends [Expected]
    ? unknown
    : { 'gives a value of the wrong type': Given }
  : { 'names what is not in the schema': UnknownKeys<Given, Expected> };

type Items<T> = T extends readonly (infer Item)[] ? Item : T;
type Filters<T> = Exclude<Extract<Items<T>, object>, Date | Uint8Array | { toFixed: unknown }>;
type KeysOf<Union> = Union extends unknown ? keyof Union : never;
type ValuesOf<Union, Key> = Union extends unknown ? Union[Key & keyof Union] : never;

/** The keys in `Given` that `Expected` does not have, searched to a depth of eight. */
type UnknownKeys<Given, Expected, Depth extends unknown[] = []> = Depth['length'] extends 8
  ? never
  : Filters<Given> extends infer Filter
    ? Filter extends unknown
      ? // A value that already has one of Prisma's filter types was checked where it was written.
        string extends keyof Filter | KeysOf<Filters<Expected>>
        ? never
        : 'AND' | 'OR' | 'NOT' extends keyof Filter
          ? object extends Filter
            ? never
            : UnknownKeysIn<Filter, Filters<Expected>, Depth>
          : UnknownKeysIn<Filter, Filters<Expected>, Depth>
      : never
    : never;

type UnknownKeysIn<Filter, Expected, Depth extends unknown[]> = {
  [Key in keyof Filter]-?: Key extends KeysOf<Expected>
    ? UnknownKeys<Filter[Key], ValuesOf<Expected, Key>, [...Depth, 0]>
    : Key;
}[keyof Filter];
