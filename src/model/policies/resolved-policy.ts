import type { Row } from '../fields/keys.js';
import type { Field, Link, Model, Reference } from '../schema/description.js';
import type { Condition } from './condition.js';

export type Action = 'read' | 'create' | 'edit' | 'delete';

export const WRITE_ACTIONS: Action[] = ['create', 'edit', 'delete'];

export type Restriction = 'hidden' | 'readOnly';

/** What a policy can hide or lock: a field, a foreign key (from both ends), or a join model with all its links. */
export type Restrictable = Field | Reference | Model;

/** The records that a picker may offer, and the fields of the edited record on which that depends. */
export interface Choices {
  /** Undefined if the choices depend on a field whose value is not known. */
  condition: Condition | undefined;
  dependsOn: Field[];
}

/** The results of calling an app's policies for one request. Whatever is not in these maps is unrestricted. */
export class ResolvedPolicy {
  /** The rows allowed for each action. If a model is listed but an action is not, that action is allowed on no row. */
  readonly rows = new Map<Model, Partial<Record<Action, Condition>>>();
  readonly restrictions = new Map<Restrictable, Restriction>();
  readonly fills = new Map<Model, Row>();
  readonly choices = new Map<Reference | Link, (record: Row) => Promise<Choices>>();
  /** For each write-only field, the function that turns the typed text into the stored text. */
  readonly secrets = new Map<Field, (typed: string) => Promise<string>>();
  /** The models whose policy threw. None of their rows are visible. */
  readonly failedModels = new Set<Model>();
}
