// What Joinery knows about a schema, as plain data. `describeSchema` builds it once, and nothing changes it after.

import type { ActualColumn, ActualTable, ForeignKey } from './catalogue.js';

/** The kind of database, as a datasource block names it. */
export type Provider = string;

export interface Schema {
  provider: Provider;
  models: Model[];
  /** The tables behind implicit joins, each described as the join model that could have been written for it. */
  implicitJoins: Model[];
  /** Joinery's own tables, for accounts and history, if the schema has them. They are not among `models`. */
  ownModels: OwnModels | undefined;
  omissions: Omission[];
}

/** Something in the database that the pages do not serve, or not in full. */
export interface Omission {
  /** "The column film.fulltext" */
  what: string;
  reason: string;
  wayOut: string;
  /** The models that a mention of this omission would reveal. Empty for a table that has no model. */
  models: Model[];
}

export type OwnModels = Record<'account' | 'signIn' | 'attempt' | 'change' | 'entry', Model>;

export interface Model {
  name: string;
  title: string;
  pluralTitle: string;
  group: string | undefined;
  table: Table;
  /** Missing where the schema is described without its database, or the database lacks the table. */
  actual: ActualTable | undefined;
  /** True for the table of an implicit join, which Prisma's client has no model for. */
  implicit: boolean;
  /** Every column that the schema has a field for, hidden ones included. */
  fields: Field[];
  /** Columns of a type that Prisma cannot read. */
  unsupportedColumns: string[];
  /** Empty where rows cannot be told apart. Such a model has a list and no other page. */
  key: Field[];
  /** Every set of fields that is unique, the key included. */
  uniques: Field[][];
  /** Every index, unique or not. */
  indexes: Field[][];
  /** What a person sees of a record, in schema order. */
  inputs: Input[];
  /** The inputs of write-only fields, which a person may type into but never sees. */
  secrets: Input[];
  /** The inputs that make up a record's label. Where the first entry is empty for a record, the next is tried. */
  labels: Input[][];
  /** The labels as the first release guessed them. A file to be imported may name records by these too. */
  formerLabels: Input[][];
  /** The inputs that are shown to tell apart records with the same label. */
  context: Input[];
  /** Whether `context` comes from `@joinery.context`, and not from a guess. */
  declaresContext: boolean;
  /** The foreign keys that this model holds. */
  references: Reference[];
  /** The foreign keys that point at this model. A key that the database has and the schema lacks is marked hidden. */
  dependents: Reference[];
  /** The many-to-many relations as seen from this model, hidden ones included. */
  links: Link[];
  /** The one-to-many relations whose records can be edited as rows. */
  childLists: Link[];
  /** Set where the rows of this model are links between other records. */
  join: Join | undefined;
  /** Groups of inputs, of each of which a record must have exactly one filled in. */
  exactlyOne: Input[][];
  /** Where rows are soft-deleted: the field that a delete sets. This field has no input. */
  softDelete: Field | undefined;
  hidden: boolean;
  /** Why records cannot be changed, if they cannot. */
  whyReadOnly: string | undefined;
  /** Why records cannot be created, if they cannot. */
  whyNotCreatable: string | undefined;
  /** The required fields that no form asks for, where these are why records cannot be created. */
  unaskedFor: Field[];
}

export interface Table {
  name: string;
  /** The database's schema, where `@@schema` gives one. */
  namespace: string | undefined;
}

export type ScalarType =
  'String' | 'Int' | 'BigInt' | 'Float' | 'Decimal' | 'Boolean' | 'DateTime' | 'Json' | 'Bytes' | 'Enum';

export interface Field {
  name: string;
  modelName: string;
  column: string;
  actual: ActualColumn | undefined;
  title: string;
  provider: Provider;
  type: ScalarType;
  /** `@db.Decimal(5, 2)` is `{ name: 'Decimal', args: [5, 2] }`. */
  nativeType: { name: string; args: number[] } | undefined;
  enumName: string | undefined;
  enumValues: { name: string; stored: string }[];
  list: boolean;
  required: boolean;
  /** A default that the schema spells out, as Prisma reports it. */
  defaultValue: unknown;
  /** The default as text, with every digit kept. A list has one text for each item. */
  defaultTexts: string[] | undefined;
  /** What fills the field in when no value is given: `now`, `autoincrement`, `uuid`, `updatedAt`, ... */
  generatedBy: string | undefined;
  /** The 7 of `uuid(7)`. */
  generatorArgument: number | undefined;
  maxLength: number | undefined;
  /** Kept as text, since a bound may be too large or too fine for a float. */
  range: { min: string; max: string } | undefined;
  dateOnly: boolean;
  multiline: boolean;
  hidden: boolean;
  readOnly: boolean;
  /** A write-only field is also `hidden`, but has an input among its model's `secrets`. */
  writeOnly: boolean;
}

/** What happens to the rows that point at a record. */
export type DeleteRule = 'cascade' | 'restrict' | 'detach';

/** A foreign key. */
export interface Reference {
  /** The relation field on the model that holds the key. */
  name: string;
  title: string;
  model: Model;
  fields: Field[];
  target: Model;
  /** The columns pointed at, which need not be the target's primary key. */
  targetFields: Field[];
  required: boolean;
  onDelete: DeleteRule;
  /** Whether detaching gives the columns their defaults, rather than null. */
  detachesToDefault: boolean;
  /** What happens to the rows when the value that they point at changes. */
  onUpdate: DeleteRule;
  /** Which of the two rules the database applies by itself. Joinery's writer applies the others. */
  byDatabase: { onDelete: boolean; onUpdate: boolean };
  /** The database's own constraint. */
  actual: ForeignKey | undefined;
  acyclic: boolean;
  hidden: boolean;
  readOnly: boolean;
  /** The relation field on the target. */
  back: { name: string; title: string; list: boolean; hidden: boolean; readOnly: boolean };
}

/** One value on a form: a scalar field, or a foreign key of one or more columns. */
export interface Input {
  /** As it appears in form field names: `EmployerId`. */
  name: string;
  title: string;
  fields: [Field, ...Field[]];
  reference: Reference | undefined;
  required: boolean;
  /** Whether a new record gets a value although none is given. */
  fillsItself: boolean;
  editable: 'always' | 'onCreate' | 'never';
}

export interface Join {
  model: Model;
  /** The foreign keys to the records that a row links. There are two or more. */
  parties: Reference[];
  /** Whether the join comes from `@joinery.join`, and not from a guess. */
  declared: boolean;
  /** Whether two ends do not identify a row: the same pair may be linked again, or the join has a third end. */
  needsRowList: boolean;
  /** For an ordered join: the position field, and the end whose records each have an order of their own. */
  order: { field: Field; within: Reference } | undefined;
  symmetric: boolean;
  acyclic: boolean;
}

/** Each kind has a `Widget` in src/web/view-models/link-editors/widgets/. */
export type EditorKind = 'listbox' | 'table' | 'rows';

/**
 * A many-to-many relation as seen from one of its ends, the owner. A list of children is described as one too: each
 * child is a row of the join, and its own far end. So one editor and one save serve both.
 */
export interface Link {
  owner: Model;
  /** The relation field on the owner. */
  name: string;
  /** As it appears in form field names: `JobTags`. */
  formName: string;
  title: string;
  target: Model;
  join: Join;
  /** From a link row to the owner. */
  near: Reference;
  /** From a link row to the target. */
  far: Reference;
  /** What identifies one of an owner's links: the linked record, or the join row's key where a pair may repeat. */
  identity: 'target' | 'row';
  /** The widget that shows the links. Only the registry of widgets reads this; other code asks `postedShapeOf`. */
  editor: EditorKind;
  /** The inputs of a link's own columns. Where `identity` is 'row', the far end and any third party are among them. */
  payload: Input[];
  /** The input in `payload` that holds a link's position, where this end decides the order of its links. */
  position: Input | undefined;
  /** Set for a list of children. */
  children?: {
    /** Whether the list is on the owner's form, rather than on a page of its own. */
    areInline: boolean;
    /** Whether a removed child is kept without a parent, rather than deleted. */
    areKept: boolean;
  };
  hidden: boolean;
  readOnly: boolean;
}
