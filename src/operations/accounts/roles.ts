import type { Action } from '../../model/policies/resolved-policy.js';

export const ROLES = ['viewer', 'editor', 'admin'] as const;

/** An admin has an editor's rights to the data, and also manages the accounts. An unknown role may do nothing. */
export function roleAllows(role: string, action: Action): boolean {
  return role === 'admin' || role === 'editor' || (role === 'viewer' && action === 'read');
}
