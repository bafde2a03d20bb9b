import { Rights } from '../../model/policies/rights.js';
import { roleAllows } from '../../operations/accounts/roles.js';
import { readSignInToken } from '../../web/controllers/sign-in.js';
import type { Authenticator } from '../../web/pages.js';
import { PageError } from '../../web/visit/page-error.js';
import type { Site } from '../../web/visit/site.js';
import { ANONYMOUS } from '../../web/visit/visitor.js';
import { askRights } from '../authorization.js';
import type { JoineryOptions } from '../hosted-pages.js';
import { isLoopback, whyExposed, type Settings } from './settings.js';

const PROXY_HEADER = /^(forwarded|via|x-forwarded-.*|x-real-ip|cf-connecting-ip|true-client-ip)$/;

/** Signs people in by Joinery's accounts. Each request asks whether any exists, as another process may add one. */
export function accountAuthenticator(settings: Settings, readOnly: boolean): Authenticator {
  const rightsOf = (role: string): Rights =>
    new Rights((_model, action) => roleAllows(role, action) && (!readOnly || action === 'read'));

  return async (request, site) => {
    const { team } = site;
    const token = readSignInToken(request);
    const account = token ? await team?.signIns.accountOf(token) : undefined;
    if (account) return { kind: 'member', account, name: () => account.name, rights: () => rightsOf(account.role) };
    if (await team?.accounts.exist()) return ANONYMOUS;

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

/** The options of a config file that only a host takes otherwise. */
export type AppChecks = Partial<Pick<JoineryOptions, 'authorize' | 'identify'>>;

/** Lets `authorize` narrow what an account's role allows, and `identify` name its owner in the history. */
export function withAppChecks(authenticate: Authenticator, { authorize, identify }: AppChecks): Authenticator {
  return async (request, site) => {
    const visitor = await authenticate(request, site);
    if (visitor.kind === 'stranger' || !(authorize ?? identify)) return visitor;
    const { id, name = 'Someone', role = 'editor' } = visitor.account ?? {};
    Object.assign(request, { user: { id, name, role } });
    return {
      ...visitor,
      name: async () => (await identify?.(request)) ?? visitor.name(),
      async rights(changeable) {
        const byRole = await visitor.rights(changeable);
        const byApp = authorize ? await askRights(authorize, request, site.schema, changeable) : byRole;
        return new Rights((model, action) => byRole.isAllowed(model, action) && byApp.isAllowed(model, action));
      },
    };
  };
}

export function howToAddAccount({ team }: Site): string {
  const add = '"npx prisma-joinery account add NAME --role admin"';
  return team
    ? `Create the first one with ${add}.`
    : `Run "npx prisma-joinery init", migrate the database, then run ${add}.`;
}
