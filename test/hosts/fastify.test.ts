import Fastify from 'fastify';
import { beforeEach, expect, it } from 'vitest';
import { projectFile } from '../../src/app/database.js';
import { joinery, joineryFastify } from '../../src/index.js';
import { useBundledApp } from '../support/apps.js';
import { addPosts } from '../support/fixtures.js';

const app = useBundledApp();
beforeEach(() => addPosts(app.prisma));

const base = () => ({ prisma: app.prisma, schema: projectFile('prisma/schema'), authorize: () => true });
const admin = (options) => joineryFastify({ ...base(), ...options });

it.each([
  [undefined, '/JobTag', ''],
  ['/admin/', '/admin/JobTag', '/admin'],
  ['/:tenant/admin', '/a%20b/admin/JobTag', '/a%20b/admin'],
  ['/admin', '//admin/JobTag', '/admin'],
])('links under the prefix %s', async (prefix, url, path) => {
  const routerOptions = { ignoreTrailingSlash: true, ignoreDuplicateSlashes: true };
  const fastify = Fastify({ routerOptions }).register(admin(), { prefix });
  expect((await fastify.inject(url)).body).toContain(`href="${path}/JobTag/Details/11"`);
});

it("keeps the cookies of the host's hooks beside its own", async () => {
  const fastify = Fastify().addHook('onRequest', async (_, reply) => void reply.header('set-cookie', 'session=1'));
  const { cookies } = await fastify.register(admin()).inject('/JobTag');
  expect(cookies.map(({ name }) => name)).toEqual(['session', 'joinery_csrf']);
});

it("adds to the Vary of the host's hooks", async () => {
  const fastify = Fastify().addHook('onRequest', async (_, reply) => void reply.header('Vary', 'Origin'));
  const { headers } = await fastify.register(admin()).inject('/_assets/css/base.css');
  expect(headers.vary).toBe('Origin, Accept-Encoding');
});

it("takes a proxy's word only where the host does", async () => {
  const headers = { 'X-Forwarded-Proto': 'https', 'X-Forwarded-Host': 'shop.example', 'X-Forwarded-For': '192.0.2.1' };
  const seenWith = async (trustProxy) => {
    let seen;
    const authorize = ({ secure, hostname, ip }) => Boolean((seen = [secure, hostname, ip]));
    await Fastify({ trustProxy }).register(admin({ authorize })).inject({ url: '/JobTag', headers });
    return seen;
  };
  expect(await seenWith(false)).toEqual([false, 'localhost', '127.0.0.1']);
  expect(await seenWith(true)).toEqual([true, 'shop.example', '192.0.2.1']);
});

it('leaves what `user` throws to the host', async () => {
  const user = () => Promise.reject(Object.assign(new Error('Sign in'), { statusCode: 401 }));
  expect((await Fastify().register(admin({ user })).inject('/JobTag')).statusCode).toBe(401);
});

it('does not start with joinery() as the plugin', async () => {
  await expect(Fastify().register(joinery(base())).ready()).rejects.toThrow('Use joineryFastify()');
});
