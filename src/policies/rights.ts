import type { Input, Link, Model } from '../schema/description.js';

/** The person on whose behalf the database is used. */
export interface Viewer {
  /** Records of other models are never named to them. */
  canRead(model: Model): boolean;
}

export type Action = 'read' | 'create' | 'edit' | 'delete';

export const CHANGES: Action[] = ['create', 'edit', 'delete'];

/** What one person may see and do: what the app allows them, less what the schema allows nobody. */
export class Rights implements Viewer {
  constructor(private readonly isAllowed: (model: Model, action: Action) => boolean) {}

  canRead(model: Model): boolean {
    return !model.hidden && this.isAllowed(model, 'read');
  }

  can(model: Model, action: Action): boolean {
    return this.canRead(model) && this.whyImpossible(model, action) === undefined && this.isAllowed(model, action);
  }

  canAny(model: Model, actions: Action[]): boolean {
    return actions.some((action) => this.can(model, action));
  }

  /** A deleted record comes back whole, even where the form could not have created it. */
  canRestore(model: Model): boolean {
    return this.canRead(model) && this.isAllowed(model, 'create');
  }

  /** Why this cannot be done, whatever the app allows. */
  whyImpossible(model: Model, action: Action): string | undefined {
    if (action !== 'create') return action === 'read' ? undefined : model.whyReadOnly;
    const unseen = model.inputs.find((input) => input.required && !input.fillsItself && !this.canSee(input));
    const needsUnseen = unseen && 'New records cannot be added here: each needs a related record that you cannot see.';
    return model.whyNotCreatable ?? needsUnseen;
  }

  canSee({ reference }: Input): boolean {
    return !reference || this.canRead(reference.target);
  }

  inputsOf(model: Model): Input[] {
    return model.inputs.filter((input) => this.canSee(input));
  }

  /** Hiding a join model hides its own pages, not its links. */
  canSeeLink({ hidden, join, owner, target }: Link): boolean {
    const mayReadJoin = join.model.implicit || this.isAllowed(join.model, 'read');
    return !hidden && mayReadJoin && this.canRead(owner) && this.canRead(target) && target.key.length > 0;
  }

  linksOf(model: Model): Link[] {
    return model.links.filter((link) => this.canSeeLink(link));
  }

  payloadOf(link: Link): Input[] {
    return link.payload.filter((input) => this.canSee(input));
  }

  /** Given the right to create or edit the owner. */
  canChangeLinks(link: Link): boolean {
    const { model } = link.join;
    return this.canSeeLink(link) && !link.readOnly && (model.implicit || this.isAllowed(model, 'edit'));
  }
}

/** For Joinery's own work and the command line. */
export const ALL_RIGHTS = new Rights(() => true);
export const NO_RIGHTS = new Rights(() => false);
