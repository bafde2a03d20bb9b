// What Joinery knows about a schema, as plain data. `describeSchema` builds it once, and nothing changes it after.

import type { ActualColumn, ActualTable, ForeignKey } from './catalogue.js';

/** The kind of database, as a datasource block names it. */
export type Provider = string;

export interface Schema {
  provider: Provider;
  models: Model[];
  /** The tables behind implicit joins, each described as the join model that could have been written for it. */
  implicitJoins: Model[];
  /** Not among `models`, so no page serves them. Missing in a schema without accounts and history. */
  ownModels: OwnModels | undefined;
  omissions: Omission[];
}

/** Something in the database that the pages do not serve, or not in full. */
export interface Omission {
  /** "The column film.fulltext" */
  what: string;
  reason: string;
  wayOut: string;
  /** The models that it gives away. None, for a table that has no model. */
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
  /** What a person may type in and never sees: the inputs of write-only fields. */
  secrets: Input[];
  /** What a record is called. Where the first entry is empty for a record, the next one is tried. */
  labels: Input[][];
  /** The same with none but the guesses of the first release. Files name records by these too. */
  formerLabels: Input[][];
  /** What tells apart records with one label. */
  context: Input[];
  /** Whether `@joinery.context` says so, rather than a guess. */
  declaresContext: boolean;
  /** The foreign keys that this model holds. */
  references: Reference[];
  /** The foreign keys that point at this model. Those that only the database has are hidden. */
  dependents: Reference[];
  /** The many-to-many relations as seen from this model, hidden ones included. */
  links: Link[];
  /** The one-to-many relations whose records can be edited as rows. */
  childLists: Link[];
  /** Set where the rows of this model are links between other records. */
  join: Join | undefined;
  exactlyOne: Input[][];
  /** The field that a delete sets, where rows are only put out of sight. It has no input. */
  softDelete: Field | undefined;
  hidden: boolean;
  /** Why records cannot be changed, if they cannot. */
  whyReadOnly: string | undefined;
  /** Why records cannot be created, if they cannot. */
  whyNotCreatable: string | undefined;
  /** Where that is the reason: the required fields that no form asks for. */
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
  /** The same as text, digit for digit: one for each item of a list. */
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
  /** Hidden too, but with an input among its model's `secrets`. */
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
  /** Which of the two the database sees to by itself. The rest is left to the writer. */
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
  /** The records that a row links: two, or more. */
  parties: Reference[];
  /** Whether `@joinery.join` says so, rather than a guess. */
  declared: boolean;
  /** Whether a row needs more than its two ends to be told from the others. */
  needsRowList: boolean;
  /** Each record of `within` has an order of its own. */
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
  /** What tells an owner's links apart: the linked record, or the join row's own key where a pair may be linked twice. */
  identity: 'target' | 'row';
  /** The widget that shows the links on the owner's form. */
  editor: EditorKind;
  /** The values of a link row that the editor shows. A row list counts the other parties among them. */
  payload: Input[];
  /** Among `payload` where this end decides the order of its links. */
  position: Input | undefined;
  /** Set for a list of children. */
  children?: {
    /** Whether it is on the owner's form, rather than on a page of its own. */
    areInline: boolean;
    /** Whether a child that is removed stays, without a parent. */
    areKept: boolean;
  };
  hidden: boolean;
  readOnly: boolean;
}
