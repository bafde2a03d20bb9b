import { hashPassword } from '../../src/accounts/passwords.js';

export const PASSWORD = 'correct horse';
const passwordHash = await hashPassword(PASSWORD);

export function addAccounts(prisma, roles = { vic: 'viewer', eddy: 'editor', ada: 'admin' }) {
  return prisma.joineryAccount.createMany({
    data: Object.entries(roles).map(([name, role]) => ({ name, role, passwordHash })),
  });
}

export async function trySignIn(person, Name, Password = PASSWORD) {
  return (await person.open('/_account/sign-in')).fill({ Name, Password }).submit();
}

export async function signedIn(person, name) {
  const { status } = await trySignIn(person, name);
  if (status !== 303) throw new Error(`Signing in gave ${status}.`);
  return person;
}
