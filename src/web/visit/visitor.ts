import { NO_RIGHTS, type Rights } from '../../model/policies/rights.js';
import type { Model } from '../../model/schema/description.js';
import type { Account } from '../../operations/accounts/accounts.js';

/** Who sent a request. */
export interface Visitor {
  /**
   * `hosted`: the host app has signed them in. `local`: there are no accounts, and they sit at this computer.
   * `member`: signed in to an account. `stranger`: there are accounts, and they are signed in to none.
   */
  kind: 'hosted' | 'local' | 'member' | 'stranger';
  account?: Account;
  /** What the history calls them. */
  name(): Promise<string> | string;
  /** Whether they may read each model, and whether they may change the models that the page could change. */
  rights(changeable: Model[]): Promise<Rights> | Rights;
}

export const ANONYMOUS: Visitor = { kind: 'stranger', name: () => 'Nobody', rights: () => NO_RIGHTS };
