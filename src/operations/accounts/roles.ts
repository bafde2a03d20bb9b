import type { Action } from '../../model/policies/resolved-policy.js';

export const ROLES = ['viewer', 'editor', 'admin'] as const;

/** An admin does what an editor does, and manages the accounts. A role that is not known may do nothing. */
export function roleAllows(role: string, action: Action): boolean {
  return role === 'admin' || role === 'editor' || (role === 'viewer' && action === 'read');
}
