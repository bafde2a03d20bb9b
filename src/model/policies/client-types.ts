// Type-level helpers that derive model, field and relation names from the type of a generated Prisma client, so that an
// app's options are type-checked. With an untyped client, each helper accepts any name.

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

/** Picks `Typed` for a generated client and `Untyped` otherwise. If the client is `any`, its names are `string`. */
type IfTyped<Client, Typed, Untyped> = [keyof ModelsOf<Client>] extends [never]
  ? Untyped
  : string extends keyof ModelsOf<Client>
    ? Untyped
    : Typed;

type TypesOfModel<Client, Name> = Extract<ModelsOf<Client>[Name & keyof ModelsOf<Client>], ModelTypes>;

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- `unknown` would need a cast at every use.
export type Untyped = Record<string, any>;

type RelationsOf<Client, Name> = TypesOfModel<Client, Name>['payload']['objects'];

export type ModelName<Client> = IfTyped<Client, keyof ModelsOf<Client> & string, string>;

/** The scalar fields of a record. */
export type RecordOf<Client, Name> = IfTyped<Client, TypesOfModel<Client, Name>['payload']['scalars'], Untyped>;

export type RelationName<Client, Name> = IfTyped<Client, keyof RelationsOf<Client, Name> & string, string>;

/** The name of a field or a relation. */
export type MemberName<Client, Name> = (keyof RecordOf<Client, Name> & string) | RelationName<Client, Name>;

type PayloadName<Payload> = Payload extends (infer Item)[]
  ? PayloadName<Item>
  : Payload extends { name: infer Name }
    ? Name
    : never;

/**
 * The model that a relation's picker offers. For an explicit join that is one of the join's ends, and the types cannot
 * tell which, so this is a union of them all.
 */
export type TargetName<Client, Name, Relation> =
  RelationsOf<Client, Name> extends infer Objects
    ? Objects[Relation & keyof Objects] extends { name: infer Listed; objects: infer Ends }[]
      ? Listed | PayloadName<Exclude<Ends[keyof Ends], unknown[]>>
      : PayloadName<Objects[Relation & keyof Objects]>
    : never;

/** The name of a scalar field or a to-one relation. */
export type InputName<Client, Name> = IfTyped<
  Client,
  Exclude<MemberName<Client, Name>, ListRelationNames<RelationsOf<Client, Name>>>,
  string
>;

type ListRelationNames<Objects> = {
  [Key in keyof Objects]: Objects[Key] extends unknown[] ? Key : never;
}[keyof Objects];

/** Values to store. A decimal may also be given as a number or a string, and JSON as one of Prisma's nulls. */
export type ValuesFor<Client, Name> = { [Key in keyof RecordOf<Client, Name>]?: Widened<RecordOf<Client, Name>[Key]> };

type Widened<Value> =
  | Value
  | (Value extends { toDecimalPlaces: unknown } ? number | string : never)
  | (string | boolean extends Value ? object : never);

/** The name of a field or relation, as the schema spells it or capitalized as a form does. */
export type FormName<Client, Name> = IfTyped<
  Client,
  MemberName<Client, Name> | Capitalize<MemberName<Client, Name>>,
  string
>;

export type WhereOf<Client, Name> = IfTyped<
  Client,
  NonNullable<TypesOfModel<Client, Name>['operations']['findMany']['args']['where']>,
  Untyped
>;

/** The client's type inside a transaction. */
export type TransactionOf<Client> = IfTyped<
  Client,
  Omit<Client, '$connect' | '$disconnect' | '$on' | '$use' | '$extends'>,
  Untyped
>;

/** Who is making the request. Every callback in an app's options receives this. */
export interface Asker {
  request: Request;
  /** The signed-in account, if the app uses Joinery's own accounts. */
  account?: { id: number; name: string; role: string };
}

export type Awaitable<T> = T | PromiseLike<T>;

/**
 * Makes TypeScript compare a generic type by its members. It would otherwise compare the `Client` arguments, which
 * differ as soon as one client is extended or left out.
 */
export type Structural<T> = T extends unknown ? T : never;
