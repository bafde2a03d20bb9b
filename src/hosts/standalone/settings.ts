import { BlockList, isIP } from 'node:net';
import { SetupError } from '../../util/setup-error.js';

export interface Settings {
  port: number;
  /** The address to listen on. */
  host: string;
  /** The names under which people reach the server, beside those of this computer. */
  publicHosts: string[];
  /** As Express takes it: a number of hops, or addresses and subnets. */
  trustProxy: number | string | false;
  production: boolean;
}

/** An empty variable counts as none, as it does in most deployment tools. */
export function readSettings(env: NodeJS.ProcessEnv): Settings {
  const setting = (name: string, otherwise = ''): string => (env[name]?.trim() ? env[name].trim() : otherwise);
  const [port, proxy] = [setting('PORT', '3000'), setting('TRUST_PROXY')];
  if (!/^\d{1,5}$/.test(port) || Number(port) > 65_535) {
    throw new SetupError(`The port is "${port}". Give a number from 0 to 65535.`);
  }
  return {
    port: Number(port),
    host: setting('HOST', '127.0.0.1'),
    publicHosts: setting('PUBLIC_HOST')
      .split(/[\s,]+/)
      .filter(Boolean)
      .map(hostNameOf),
    trustProxy: /^\d+$/.test(proxy) ? Number(proxy) : proxy || false,
    production: env.NODE_ENV === 'production',
  };
}

function hostNameOf(text: string): string {
  const url = text.includes('://') ? text : `http://${text}`;
  if (URL.canParse(url)) return new URL(url).hostname;
  throw new SetupError(`PUBLIC_HOST holds "${text}". Give a host name, such as admin.example.com.`);
}

const loopback = new BlockList();
loopback.addSubnet('127.0.0.0', 8);
loopback.addAddress('::1', 'ipv6');

export function isLoopback(host: string): boolean {
  const address = withoutBrackets(host);
  return (
    address === 'localhost' || (isIP(address) > 0 && loopback.check(address, isIP(address) === 6 ? 'ipv6' : 'ipv4'))
  );
}

/** A page on another site can point its own name at this server, but it cannot pass for an IP address. */
export function isKnownHost(name: string, { host, publicHosts }: Settings): boolean {
  return (
    isLoopback(name) ||
    publicHosts.includes(name) ||
    name === host.toLowerCase() ||
    (!isLoopback(host) && isIP(withoutBrackets(name)) > 0)
  );
}

function withoutBrackets(host: string): string {
  return host.replace(/^\[(.*)\]$/, '$1');
}

/** Why other people could reach a server with these settings, if they could. */
export function whyExposed({ host, publicHosts, trustProxy, production }: Settings): string | undefined {
  if (!isLoopback(host)) return `on ${host}`;
  if (production) return 'with NODE_ENV=production';
  return publicHosts.length > 0 || trustProxy !== false ? 'with PUBLIC_HOST or TRUST_PROXY set' : undefined;
}
