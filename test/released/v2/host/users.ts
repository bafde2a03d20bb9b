import type { Asker } from 'prisma-joinery';

export interface User {
  name: string;
  studioId: number;
  isOwner: boolean;
}

const USERS: Record<string, User | undefined> = {
  olga: { name: 'olga', studioId: 1, isOwner: true },
  hugo: { name: 'hugo', studioId: 1, isOwner: false },
  rita: { name: 'rita', studioId: 2, isOwner: true },
};

/** A header stands in for the host's sign-in. An account of Joinery's own works at the first studio. */
export function userOf({ request, account }: Asker): User {
  if (account) return { name: `${account.name} #${account.id}`, studioId: 1, isOwner: account.role === 'admin' };
  return USERS[request.get('X-User') ?? ''] ?? { name: 'nobody', studioId: 0, isOwner: false };
}
