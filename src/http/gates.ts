import type { Request } from 'express';
import { roleAllows } from '../accounts/roles.js';
import { signInTokenOf } from '../controllers/sign-in.js';
import { Rights } from '../policies/rights.js';
import { PageError } from '../visits/page-error.js';
import type { Site } from '../visits/site.js';
import { STRANGER, type Visitor } from '../visits/visitor.js';
import { askRights } from './authorization.js';
import type { JoineryOptions } from './options.js';
import { isLoopback, whyExposed, type Settings } from './settings.js';

/** Finds out who sent a request. */
export type Gate = (request: Request, site: Site) => Promise<Visitor> | Visitor;

/** Mounted in another app, Joinery leaves signing in to that app. */
export function hostGate({ authorize, identify }: JoineryOptions): Gate {
  return (request, { schema }) => ({
    kind: 'hosted',
    name: async () => (await identify?.(request)) ?? 'Someone',
    rights: (inFocus) => askRights(authorize, request, schema, inFocus),
  });
}

const PROXY_HEADER = /^(forwarded|via|x-forwarded-.*|x-real-ip|cf-connecting-ip|true-client-ip)$/;

/** On its own, it has accounts. Whether any exists is asked anew each time, since another process may add the first. */
export function accountGate(settings: Settings, readOnly: boolean): Gate {
  const rightsOf = (role: string): Rights =>
    new Rights((_model, action) => roleAllows(role, action) && (!readOnly || action === 'read'));

  return async (request, site) => {
    const { team } = site;
    const token = signInTokenOf(request);
    const account = token ? await team?.signIns.accountOf(token) : undefined;
    if (account) return { kind: 'member', account, name: () => account.name, rights: () => rightsOf(account.role) };
    if (await team?.accounts.exist()) return STRANGER;

    const isRelayed = Object.keys(request.headers).some((name) => PROXY_HEADER.test(name));
    if (isRelayed || whyExposed(settings) || !isLoopback(request.socket.remoteAddress ?? '')) {
      const from = isRelayed ? 'that came through a proxy' : 'while other people could reach it';
      throw new PageError(
        403,
        'An account is needed first',
        `Joinery has no account yet, so it serves no request ${from}. ${howToAddAccount(site)}`,
      );
    }
    return { kind: 'local', name: () => 'Someone', rights: () => rightsOf('editor') };
  };
}

export function howToAddAccount({ team }: Site): string {
  const add = '"npx prisma-joinery account add NAME --role admin"';
  return team
    ? `Create the first one with ${add}.`
    : `Run "npx prisma-joinery init", migrate the database, then run ${add}.`;
}
