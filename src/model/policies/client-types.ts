// What the type of a generated Prisma client says about its models. Where it says nothing, any name will do.

import type { Request } from 'express';

interface ModelTypes {
  payload: { name: string; scalars: object; objects: object };
  operations: { findMany: { args: { where?: unknown } } };
}

/** Prisma keeps a model's types under a symbol of its delegate, for extensions to use. */
type TypesOf<Delegate> = Delegate extends { [key: symbol]: { types: infer Types extends ModelTypes } } ? Types : never;

type ModelsOf<Client> = {
  [Key in keyof Client & string as TypesOf<Client[Key]>['payload']['name']]: TypesOf<Client[Key]>;
};

/** `string` itself is among the names where the client is `any`. */
type IfTyped<Client, Typed, Untyped> = [keyof ModelsOf<Client>] extends [never]
  ? Untyped
  : string extends keyof ModelsOf<Client>
    ? Untyped
    : Typed;

type Of<Client, Name> = Extract<ModelsOf<Client>[Name & keyof ModelsOf<Client>], ModelTypes>;

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- `unknown` would need a cast at every use.
export type Untyped = Record<string, any>;

export type ModelName<Client> = IfTyped<Client, keyof ModelsOf<Client> & string, string>;

/** The scalar fields of a record. */
export type RecordOf<Client, Name> = IfTyped<Client, Of<Client, Name>['payload']['scalars'], Untyped>;

export type RelationName<Client, Name> = IfTyped<Client, keyof Of<Client, Name>['payload']['objects'] & string, string>;

/** A field or a relation. */
export type PartName<Client, Name> = (keyof RecordOf<Client, Name> & string) | RelationName<Client, Name>;

type TargetOf<Client, Name, Relation> = Of<Client, Name>['payload']['objects'] extends infer Objects
  ? NameOf<Objects[Relation & keyof Objects]>
  : never;

type NameOf<Payload> = Payload extends (infer One)[]
  ? NameOf<One>
  : Payload extends { name: infer Name }
    ? Name
    : never;

/**
 * The model that a relation picks from. That of an explicit join is at one of its ends, and the types cannot say
 * which.
 */
export type TargetName<Client, Name, Relation> = Of<Client, Name>['payload']['objects'] extends infer Objects
  ? Objects[Relation & keyof Objects] extends { name: infer Listed; objects: infer Ends }[]
    ? Listed | NameOf<Exclude<Ends[keyof Ends], unknown[]>>
    : TargetOf<Client, Name, Relation>
  : never;

/** What a record has one of. */
export type InputName<Client, Name> = IfTyped<
  Client,
  Exclude<PartName<Client, Name>, ListNames<Of<Client, Name>['payload']['objects']>>,
  string
>;

type ListNames<Objects> = { [Key in keyof Objects]: Objects[Key] extends unknown[] ? Key : never }[keyof Objects];

/** Values to be stored. A decimal may be given as a number or a text, and JSON as one of Prisma's nulls. */
export type ValuesFor<Client, Name> = { [Key in keyof RecordOf<Client, Name>]?: Widened<RecordOf<Client, Name>[Key]> };

type Widened<Value> =
  | Value
  | (Value extends { toDecimalPlaces: unknown } ? number | string : never)
  | (string | boolean extends Value ? object : never);

/** The same as a form spells it, or as the schema does. */
export type FormName<Client, Name> = IfTyped<
  Client,
  PartName<Client, Name> | Capitalize<PartName<Client, Name>>,
  string
>;

export type WhereOf<Client, Name> = IfTyped<
  Client,
  NonNullable<Of<Client, Name>['operations']['findMany']['args']['where']>,
  Untyped
>;

/** A client within a transaction. */
export type TransactionOf<Client> = IfTyped<
  Client,
  Omit<Client, '$connect' | '$disconnect' | '$on' | '$use' | '$extends'>,
  Untyped
>;

/** Every function of an app's is told who is asking. */
export interface Asker {
  request: Request;
  /** Set where Joinery's own accounts are in use. */
  account?: { id: number; name: string; role: string };
}

export type Awaitable<T> = T | PromiseLike<T>;

/**
 * TypeScript would compare two of these by their clients, which differ as soon as one is extended or left out. Passing
 * a type through here makes it compare their members.
 */
export type ByMembers<T> = T extends unknown ? T : never;
