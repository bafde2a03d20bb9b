import type { Row } from '../fields/keys.js';
import type { Input, Link, Model, Reference } from '../schema/description.js';
import { formInputsOf, inputForEnd, isEditable } from '../schema/inputs.js';
import { andConditions, EVERY_ROW, NO_ROW, type Condition } from './condition.js';
import { WRITE_ACTIONS, ResolvedPolicy, type Action, type Restrictable } from './resolved-policy.js';

/** What can be done to a row of a link editor. To `move` is to take a child from its current parent, if it has one. */
export type RowAction = 'add' | 'change' | 'move' | 'remove';

/** What one person may see and do. This combines `authorize` (as `isAllowed`), the policies and the schema's limits. */
export class Rights {
  constructor(
    readonly isAllowed: (model: Model, action: Action) => boolean,
    readonly policy = new ResolvedPolicy(),
    private readonly restrictions = policy.restrictions,
  ) {}

  withPolicy(policy: ResolvedPolicy): Rights {
    return new Rights(this.isAllowed, policy);
  }

  /** The same rights to models and rows, but with no field or relation hidden or locked. */
  get withoutFieldRestrictions(): Rights {
    return new Rights(this.isAllowed, this.policy, new Map());
  }

  canRead(model: Model): boolean {
    return !model.hidden && this.isAllowed(model, 'read') && !this.isHidden(model);
  }

  /** Whether the action is allowed on at least some of the model's records. `allowedRows` says which. */
  can(model: Model, action: Action): boolean {
    const isLocked = action !== 'read' && (this.isLocked(model) || this.policy.rows.get(model)?.[action] === NO_ROW);
    if (!this.canRead(model) || isLocked) return false;
    return this.whyImpossible(model, action) === undefined && this.isAllowed(model, action);
  }

  canAny(model: Model, actions: Action[]): boolean {
    return actions.some((action) => this.can(model, action));
  }

  /** A deleted record is restored with all its values, so this holds even if the form could not create the record. */
  canRestore(model: Model): boolean {
    return this.canRead(model) && !this.isLocked(model) && this.isAllowed(model, 'create');
  }

  /** The reason that the action is impossible even if `authorize` allows it, or undefined if it is possible. */
  whyImpossible(model: Model, action: Action): string | undefined {
    if (action !== 'create') return action === 'read' ? undefined : model.whyReadOnly;
    const missingInput = formInputsOf(model).find((input) => this.needsValue(model, input) && !this.canEnter(input));
    const isTargetHidden = missingInput?.reference && !this.canSee(missingInput);
    const need = isTargetHidden ? 'a related record that you cannot see' : 'a value that you may not give';
    return this.whyNotInsertable(model) ?? (missingInput && `New records cannot be added here: each needs ${need}.`);
  }

  /** The schema's reason against creating records, unless the policy's `fill` supplies every value that forms omit. */
  whyNotInsertable(model: Model): string | undefined {
    const fill = this.fillValuesOf(model);
    const isCoveredByFill = model.unaskedFor.length > 0 && model.unaskedFor.every(({ name }) => name in fill);
    return isCoveredByFill ? undefined : model.whyNotCreatable;
  }

  /** The rows on which the model's policy allows the action. A row must be readable for any action to be allowed. */
  allowedRows(model: Model, action: Action): Condition {
    const rows = this.policy.rows.get(model);
    return rows ? andConditions([rows.read ?? NO_ROW, this.extraConditionFor(model, action)]) : EVERY_ROW;
  }

  /** The condition that the action adds to the one for reading. */
  extraConditionFor(model: Model, action: Action): Condition {
    const rows = this.policy.rows.get(model);
    return !rows || action === 'read' ? EVERY_ROW : (rows[action] ?? NO_ROW);
  }

  /** Whether some rows are hidden, by the model's own policy or because they link to hidden rows of another model. */
  hasHiddenRows(model: Model, visited: Model[] = []): boolean {
    if (this.policy.rows.size === 0 || visited.includes(model)) return false;
    const ends = model.join?.parties ?? [];
    if (this.allowedRows(model, 'read') !== EVERY_ROW) return true;
    return ends.some(({ target }) => this.hasHiddenRows(target, [...visited, model]));
  }

  isHidden(member: Restrictable): boolean {
    return this.restrictions.get(member) === 'hidden';
  }

  /** Whether a policy hides the field, relation or join, or makes it read-only. */
  isLocked(member: Restrictable): boolean {
    return this.restrictions.has(member);
  }

  canSee({ reference, fields: [field] }: Input): boolean {
    if (reference) return this.canRead(reference.target) && !this.isHidden(reference);
    return !field.writeOnly && !this.isHidden(field);
  }

  /** Whether the input can be changed, assuming that the person may create or edit the record. */
  canChange(model: Model, input: Input, isNew: boolean): boolean {
    return isEditable(input, isNew) && this.canEnter(input) && !(isNew && this.isFilled(model, input));
  }

  private canEnter(input: Input): boolean {
    const [field] = input.fields;
    return (field.writeOnly || this.canSee(input)) && !this.isLocked(input.reference ?? field);
  }

  private needsValue(model: Model, input: Input): boolean {
    return input.required && !input.fillsItself && !this.isFilled(model, input);
  }

  /** The values that the policy's `fill` sets on every new record. */
  fillValuesOf(model: Model): Row {
    return this.policy.fills.get(model) ?? {};
  }

  isFilled(model: Model, { fields }: Input): boolean {
    const fill = this.policy.fills.get(model);
    return fill !== undefined && fields.every(({ name }) => name in fill);
  }

  inputsOf(model: Model): Input[] {
    return model.inputs.filter((input) => this.canSee(input));
  }

  /** `@joinery.hidden` on a join model hides only that model's own pages, so it is not checked here. */
  canSeeLink({ hidden, join, owner, target, near, far }: Link): boolean {
    const mayReadJoin = join.model.implicit || this.isAllowed(join.model, 'read');
    const isHidden = hidden || [join.model, near, far].some((member) => this.isHidden(member));
    return !isHidden && mayReadJoin && this.canRead(owner) && this.canRead(target) && target.key.length > 0;
  }

  linksOf(model: Model): Link[] {
    return model.links.filter((link) => this.canSeeLink(link));
  }

  /** The visible foreign keys that point at this model, apart from those of its many-to-many relations. */
  childrenOf(model: Model): Reference[] {
    return model.dependents
      .filter((reference) => !model.links.some(({ near }) => near === reference))
      .filter((reference) => !reference.back.hidden && !reference.hidden && !this.isHidden(reference))
      .filter((reference) => this.canRead(reference.model));
  }

  payloadOf(link: Link): Input[] {
    return link.payload.filter((input) => this.canSee(input));
  }

  /** Whether the links can be changed, assuming that the person may create or edit their owner. */
  canChangeLinks(link: Link): boolean {
    const { model } = link.join;
    const isLocked = link.readOnly || [model, link.near, link.far].some((member) => this.isLocked(member));
    const mayWrite = link.children
      ? this.canAny(model, WRITE_ACTIONS)
      : model.implicit || this.isAllowed(model, 'edit');
    return this.canSeeLink(link) && !isLocked && mayWrite;
  }

  /** Whether an input can be changed in a new or existing row of a link editor. */
  canChangeRowInput(link: Link, input: Input, isNew: boolean): boolean {
    return this.canChange(link.join.model, input, isNew) && this.canChangeRows(link, isNew ? 'add' : 'change');
  }

  /** Assumes `canChangeLinks`. Children are records of their own, so each action also needs a right to their model. */
  canChangeRows(link: Link, action: RowAction): boolean {
    const { children, target: model, near } = link;
    if (!children) return action !== 'move';
    const canSetParent = (isNew: boolean): boolean => isEditable(inputForEnd(link, near), isNew);
    const needsSecret = model.secrets.some((input) => this.needsValue(model, input));
    const mayMove = this.can(model, 'edit') && canSetParent(false);
    const allowed = {
      add: this.can(model, 'create') && canSetParent(true) && !needsSecret,
      change: this.can(model, 'edit'),
      move: mayMove,
      remove: children.areKept ? mayMove : this.can(model, 'delete'),
    };
    return allowed[action];
  }
}

/** For Joinery's internal work and for the command line. */
export const ALL_RIGHTS = new Rights(() => true);
export const NO_RIGHTS = new Rights(() => false);
