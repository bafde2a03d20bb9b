import type { Row } from '../fields/keys.js';
import type { Input, Link, Model, Reference } from '../schema/description.js';
import { formInputsOf, inputOf, isEditable } from '../schema/inputs.js';
import { allOfThem, EVERY_ROW, NO_ROW, type Condition } from './condition.js';
import { CHANGES, ResolvedPolicy, type Action, type Part } from './resolved-policy.js';

/** To `move` is to take a child from wherever it is. */
export type RowAction = 'add' | 'change' | 'move' | 'remove';

/** What one person may see and do: what the app allows them, less what the schema allows nobody. */
export class Rights {
  constructor(
    private readonly isAllowed: (model: Model, action: Action) => boolean,
    readonly policy = new ResolvedPolicy(),
    private readonly restrictions = policy.restrictions,
  ) {}

  under(ruling: ResolvedPolicy): Rights {
    return new Rights(this.isAllowed, ruling);
  }

  /** The same rights to models and rows, with no field hidden or locked. */
  get unlocked(): Rights {
    return new Rights(this.isAllowed, this.policy, new Map());
  }

  canRead(model: Model): boolean {
    return !model.hidden && this.isAllowed(model, 'read') && !this.isHidden(model);
  }

  /** To some of its records at least. `rowsOf` says which. */
  can(model: Model, action: Action): boolean {
    const isLocked = action !== 'read' && (this.isLocked(model) || this.policy.rows.get(model)?.[action] === NO_ROW);
    return (
      this.canRead(model) &&
      !isLocked &&
      this.whyImpossible(model, action) === undefined &&
      this.isAllowed(model, action)
    );
  }

  canAny(model: Model, actions: Action[]): boolean {
    return actions.some((action) => this.can(model, action));
  }

  /** A deleted record comes back whole, even where the form could not have created it. */
  canRestore(model: Model): boolean {
    return this.canRead(model) && !this.isLocked(model) && this.isAllowed(model, 'create');
  }

  /** Why this cannot be done, whatever `authorize` allows. */
  whyImpossible(model: Model, action: Action): string | undefined {
    if (action !== 'create') return action === 'read' ? undefined : model.whyReadOnly;
    const lacking = formInputsOf(model).find(
      (input) => input.required && !input.fillsItself && !this.isFilled(model, input) && !this.mayType(input),
    );
    const need =
      lacking?.reference && !this.canSee(lacking)
        ? 'a related record that you cannot see'
        : 'a value that you may not give';
    return this.whyNotInsertable(model) ?? (lacking && `New records cannot be added here: each needs ${need}.`);
  }

  /** The schema's reason, unless `fill` gives all that its pages do not ask for. */
  whyNotInsertable(model: Model): string | undefined {
    const fill = this.fillOf(model);
    const isMadeUpFor = model.unaskedFor.length > 0 && model.unaskedFor.every(({ name }) => name in fill);
    return isMadeUpFor ? undefined : model.whyNotCreatable;
  }

  /** The rows that the model's own policy allows. Nothing can be done to one that cannot be read. */
  rowsOf(model: Model, action: Action): Condition {
    const rows = this.policy.rows.get(model);
    return rows ? allOfThem([rows.read ?? NO_ROW, this.narrowingFor(model, action)]) : EVERY_ROW;
  }

  /** What an action asks of a row beyond that it can be read. */
  narrowingFor(model: Model, action: Action): Condition {
    const rows = this.policy.rows.get(model);
    return !rows || action === 'read' ? EVERY_ROW : (rows[action] ?? NO_ROW);
  }

  /** Whether any row is kept from them: by the model's own policy, or as a link to such a row. */
  isConfined(model: Model, path: Model[] = []): boolean {
    if (this.policy.rows.size === 0 || path.includes(model)) return false;
    const ends = model.join?.parties ?? [];
    return (
      this.rowsOf(model, 'read') !== EVERY_ROW || ends.some(({ target }) => this.isConfined(target, [...path, model]))
    );
  }

  isHidden(part: Part): boolean {
    return this.restrictions.get(part) === 'hidden';
  }

  isLocked(part: Part): boolean {
    return this.restrictions.has(part);
  }

  canSee({ reference, fields: [field] }: Input): boolean {
    return reference
      ? this.canRead(reference.target) && !this.isHidden(reference)
      : !field.writeOnly && !this.isHidden(field);
  }

  /** Given the right to create or edit the record. */
  canChange(model: Model, input: Input, isNew: boolean): boolean {
    return isEditable(input, isNew) && this.mayType(input) && !(isNew && this.isFilled(model, input));
  }

  private mayType(input: Input): boolean {
    const [field] = input.fields;
    return (field.writeOnly || this.canSee(input)) && !this.isLocked(input.reference ?? field);
  }

  fillOf(model: Model): Row {
    return this.policy.fills.get(model) ?? {};
  }

  isFilled(model: Model, { fields }: Input): boolean {
    const fill = this.policy.fills.get(model);
    return fill !== undefined && fields.every(({ name }) => name in fill);
  }

  inputsOf(model: Model): Input[] {
    return model.inputs.filter((input) => this.canSee(input));
  }

  /** Hiding a join model in the schema hides its own pages, not its links. */
  canSeeLink({ hidden, join, owner, target, near, far }: Link): boolean {
    const mayReadJoin = join.model.implicit || this.isAllowed(join.model, 'read');
    const isHidden = hidden || [join.model, near, far].some((part) => this.isHidden(part));
    return !isHidden && mayReadJoin && this.canRead(owner) && this.canRead(target) && target.key.length > 0;
  }

  linksOf(model: Model): Link[] {
    return model.links.filter((link) => this.canSeeLink(link));
  }

  /** The foreign keys by which other records point at this model, other than through its links. */
  childrenOf(model: Model): Reference[] {
    return model.dependents.filter(
      (reference) =>
        !model.links.some(({ near }) => near === reference) &&
        !reference.back.hidden &&
        !reference.hidden &&
        !this.isHidden(reference) &&
        this.canRead(reference.model),
    );
  }

  payloadOf(link: Link): Input[] {
    return link.payload.filter((input) => this.canSee(input));
  }

  /** Given the right to create or edit the owner. */
  canChangeLinks(link: Link): boolean {
    const { model } = link.join;
    const isLocked = link.readOnly || [model, link.near, link.far].some((part) => this.isLocked(part));
    const mayWrite = link.children ? this.canAny(model, CHANGES) : model.implicit || this.isAllowed(model, 'edit');
    return this.canSeeLink(link) && !isLocked && mayWrite;
  }

  /** Into a row of an editor. */
  canType(link: Link, input: Input, isNew: boolean): boolean {
    return this.canChange(link.join.model, input, isNew) && this.canChangeRows(link, isNew ? 'add' : 'change');
  }

  /** Given the right to change the links. Children are records, and each thing done to one takes a right to it. */
  canChangeRows(link: Link, action: RowAction): boolean {
    const { children, target: model, near } = link;
    if (!children) return action !== 'move';
    const mayPoint = (isNew: boolean): boolean => isEditable(inputOf(link, near), isNew);
    const needsSecret = model.secrets.some(
      (input) => input.required && !input.fillsItself && !this.isFilled(model, input),
    );
    const mayMove = this.can(model, 'edit') && mayPoint(false);
    const allowed = {
      add: this.can(model, 'create') && mayPoint(true) && !needsSecret,
      change: this.can(model, 'edit'),
      move: mayMove,
      remove: children.areKept ? mayMove : this.can(model, 'delete'),
    };
    return allowed[action];
  }
}

/** For Joinery's own work and the command line. */
export const ALL_RIGHTS = new Rights(() => true);
export const NO_RIGHTS = new Rights(() => false);
