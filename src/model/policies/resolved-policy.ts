import type { Row } from '../fields/keys.js';
import type { Field, Link, Model, Reference } from '../schema/description.js';
import type { Condition } from './condition.js';

export type Action = 'read' | 'create' | 'edit' | 'delete';

export const CHANGES: Action[] = ['create', 'edit', 'delete'];

export type Restriction = 'hidden' | 'readOnly';

/** What can be restricted: a field, a foreign key from whichever end, or a join with all its links. */
export type Part = Field | Reference | Model;

export interface Choices {
  /** Missing where they depend on a field that the record was given without. */
  condition: Condition | undefined;
  dependsOn: Field[];
}

/** What an app's policies say about one person. What it does not mention is not restricted. */
export class ResolvedPolicy {
  /** Of a model that is among them, an action that is missing was not asked about, and is allowed for no row. */
  readonly rows = new Map<Model, Partial<Record<Action, Condition>>>();
  readonly restrictions = new Map<Part, Restriction>();
  readonly fills = new Map<Model, Row>();
  readonly choices = new Map<Reference | Link, (record: Row) => Promise<Choices>>();
  /** What turns the typed text of a write-only field into the stored one. */
  readonly secrets = new Map<Field, (typed: string) => Promise<string>>();
  /** Models whose policy failed. They have no rows. */
  readonly broken = new Set<Model>();
}
