// Never run: types.test.ts compiles it. Each line that is marked as an error must be one, and no other.

import type { Express } from 'express';
import Fastify, { type FastifyRequest } from 'fastify';
import type { Prisma, PrismaClient } from '../../../prisma/generated/client.js';
import {
  joinery,
  joineryFastify,
  joineryFetch,
  ModelController,
  openDatabase,
  Refused,
  serve,
  standalone,
  type Actions,
  type DatabaseUrl,
  type Form,
  type FormOf,
  type Hooks,
  type JoineryOptions,
  type Key,
  type Policies,
  type ServerOptions,
  type Visit,
  type Model,
} from '../../../src/index.js';

declare const prisma: PrismaClient;
declare const fromCasl: Prisma.JobPostWhereInput;
declare const isOwner: boolean;
const base = { prisma, schema: 'prisma/schema', authorize: () => true };

export const right: Express = joinery({
  ...base,
  policies: {
    JobPost: {
      rows: ({ action, request }) =>
        action === 'read' ? { employerId: Number(request.ip) } : { OR: [{ employer: { fullName: { in: ['a'] } } }, { jobTags: { some: { id: 1 } } }] },
      fields: async () => (isOwner ? {} : { title: 'readOnly', jobTags: 'hidden' }),
      choices: { jobTags: ({ record }) => ({ tag: { startsWith: record.title } }), employer: () => ({ id: { gt: 1 } }) },
      fill: ({ account }) => ({ employerId: account?.id ?? 0 }),
      secrets: { title: async (typed) => typed.trim() },
    },
    Tech: { choices: { techsLocations: () => ({ name: 'Depot' }) } },
    Enrollment: { rows: () => ({ enrollmentDate: { gte: new Date() } }) },
    Employer: { rows: () => ({ jobPosts: { some: fromCasl } }) },
  },
  hooks: {
    beforeCommit({ changes, prisma }) {
      for (const change of changes) if (change.model === 'JobPost' && change.after?.title.length) throw new Refused('No.', 'title');
      return prisma.jobPost.count();
    },
  },
  actions: {
    JobPost: {
      rename: {
        inputs: ['employer', { name: 'reason' }],
        async run({ records, update, inputs, on }) {
          await update(records, { title: records[0]?.title.toUpperCase(), employerId: inputs.employerId });
          await on('JobTag').create({ tag: String(inputs.reason) });
        },
      },
    },
  },
  columns: { JobPost: { size: { value: ({ record }) => record.title.length } } },
});

joinery({ ...base, policies: { JobPost: { rows: () => fromCasl } } });
joinery<PrismaClient>({ ...base, policies: isOwner ? {} : { JobPost: { rows: () => ({ id: 1 }) } } });
joinery({ ...base, policies: isOwner ? {} : { JobPost: { rows: () => ({ id: 1 }) } } });
joinery({ ...base, policies: { Enrollment: { fill: () => ({ grade: 5 }) } } });
joinery({ ...base, actions: { JobPost: { go: { inputs: [{ name: 'tag' }], run: ({ records, link, inputs }) => link(records, 'jobTags', { id: inputs.tag }) } } } });
declare function audit(transaction: Prisma.TransactionClient): void;
joinery({ ...base, hooks: { beforeCommit: ({ prisma }) => audit(prisma) } });

// @ts-expect-error: a model
joinery({ ...base, policies: { JobPots: {} } });
// @ts-expect-error: a model beside a right one
joinery({ ...base, policies: { JobPost: {}, JobPots: {} } });
// @ts-expect-error: a part of a policy
joinery({ ...base, policies: { JobPost: { fill: () => ({}), row: () => ({}) } } });
// @ts-expect-error: a field
joinery({ ...base, policies: { JobPost: { rows: () => ({ employerID: 1 }) } } });
// @ts-expect-error: a field beside a right one
joinery({ ...base, policies: { JobPost: { rows: ({ action }) => ({ title: action, employerID: 1 }) } } });
// @ts-expect-error: the same, deep within and awaited
joinery({ ...base, policies: { JobPost: { rows: async () => ({ OR: [{ jobTags: { some: { id: 1, tga: '' } } }] }) } } });
// @ts-expect-error: an operator
joinery({ ...base, policies: { JobPost: { rows: () => ({ id: { gt: 1, les: 5 } }) } } });
// @ts-expect-error: the type of a value
joinery({ ...base, policies: { JobPost: { rows: () => ({ employerId: 'one' }) } } });
// @ts-expect-error: a restricted field
joinery({ ...base, policies: { JobPost: { fields: () => (isOwner ? {} : { title: 'hidden', jobTag: 'hidden' }) } } });
// @ts-expect-error: a restriction
joinery({ ...base, policies: { JobPost: { fields: () => ({ title: 'readonly' }) } } });
// @ts-expect-error: a filled field
joinery({ ...base, policies: { JobPost: { fill: () => ({ title: '', employrId: 1 }) } } });
// @ts-expect-error: a relation with choices
joinery({ ...base, policies: { JobPost: { choices: { employer: () => ({}), tags: () => ({}) } } } });
// @ts-expect-error: a field of the choices
joinery({ ...base, policies: { JobPost: { choices: { employer: () => ({ id: 1, fulName: '' }) } } } });
// @ts-expect-error: a field of the record
joinery({ ...base, policies: { JobPost: { choices: { employer: ({ record }) => ({ id: record.di }) } } } });
// @ts-expect-error: a secret that is no text
joinery({ ...base, policies: { JobPost: { secrets: { employerId: (typed) => typed } } } });
// @ts-expect-error: the model of an action
joinery({ ...base, actions: { Post: {} } });
// @ts-expect-error: a field that an action sets
joinery({ ...base, actions: { JobPost: { go: { run: ({ records, update }) => update(records, { title: '', titel: '' }) } } } });
// @ts-expect-error: the input of an action
joinery({ ...base, actions: { JobPost: { go: { inputs: ['employee'], run() {} } } } });
// @ts-expect-error: a field in a column
joinery({ ...base, columns: { JobPost: { size: { value: ({ record }) => record.name } } } });
// @ts-expect-error: a model in a hook
joinery({ ...base, hooks: { afterCommit: ({ changes }) => changes.filter(({ model }) => model === 'Post') } });
// @ts-expect-error: in a function that may be missing
joinery({ ...base, policies: { JobPost: { rows: isOwner ? undefined : () => ({ id: 1, di: 1 }) } } });
// @ts-expect-error: a list as the input of an action
joinery({ ...base, actions: { JobPost: { go: { inputs: ['jobTags'], run() {} } } } });
// @ts-expect-error: a relation that an action links by
joinery({ ...base, actions: { JobPost: { go: { run: ({ records, link }) => link(records, 'tags', []) } } } });
// @ts-expect-error: also on its own
standalone({ prisma, schema: '', policies: { JobPost: { rows: () => ({ id: 1, di: 1 }) } } });

// Other hosts: `user` gets the host's request, and what it gives is known to `authorize` and `identify`.
declare const userOf: (token: string | null | undefined) => Promise<{ email: string; isStaff: boolean } | undefined>;
export const handler: (request: Request) => Promise<Response> = joineryFetch({
  ...base,
  basePath: '/admin',
  accent: '#c05',
  user: (request) => userOf(request.headers.get('cookie')),
  authorize: (request) => request.user?.isStaff === true && request.get('X-Team') === 'sales',
  identify: ({ user }) => user?.email,
  policies: { JobPost: { rows: ({ request }) => ({ title: request.hostname }) } },
});
joineryFetch({ ...base, basePath: '/', user: (request: Request & { nextUrl: URL }) => request.nextUrl.host });
Fastify().register(joineryFastify({ ...base, user: (request: FastifyRequest) => userOf(request.id), identify: ({ user }) => user?.email }), { prefix: '/admin' });
Fastify().register(joineryFastify({ ...base, user: (request) => userOf(request.headers.cookie) }));
// @ts-expect-error: no base path
joineryFetch(base);
// @ts-expect-error: a property of the user
joineryFetch({ ...base, basePath: '/', user: () => userOf(''), identify: ({ user }) => user?.mail });
// @ts-expect-error: a field in a policy for a Fetch host
joineryFetch({ ...base, basePath: '/', policies: { JobPost: { rows: () => ({ id: 1, di: 1 }) } } });
// @ts-expect-error: the same for Fastify
joineryFastify({ ...base, policies: { JobPost: { rows: () => ({ id: 1, di: 1 }) } } });
export const typedClient: PrismaClient = (await openDatabase<PrismaClient>({ schema: '', url: '' })).prisma;

// Apart from the call, and with an extended client.
const policies = { JobPost: { rows: ({ account }) => ({ id: account?.id ?? 0 }) } } satisfies Policies<PrismaClient>;
const actions: Actions<PrismaClient> = { JobPost: { go: { run: ({ records }) => records[0]?.title } } };
const hooks: Hooks<PrismaClient> = { afterCommit: ({ changes }) => changes.length };
const extended = prisma.$extends({ result: { jobPost: { shout: { compute: () => '!' } } } });
joinery({ ...base, policies, actions, hooks });
joinery({ ...base, prisma: extended, policies });
// @ts-expect-error: an extended client is as well typed
joinery({ ...base, prisma: extended, policies: { JobPost: { rows: () => ({ id: 1, di: 1 }) } } });

// A client without types takes any name.
const opened = await openDatabase({ schema: '', url: '' });
await serve({ ...opened, policies: { Any: { rows: () => ({ thing: 1 }), secrets: { word: (typed) => typed }, choices: { other: ({ record }) => ({ id: record.id }) } } } });
const loose: Policies = { JobPost: { rows: () => ({ id: 1 }) } };
joinery({ ...base, policies: loose });

class Typed extends ModelController<PrismaClient, 'JobPost'> {
  override readonly listColumns = ['title', 'jobTags'] as const;
  // @ts-expect-error: an editable field
  override readonly editable = ['title', 'tags'] as const;
  override async loadForm(form: FormOf<PrismaClient, 'JobPost'>): Promise<object> {
    // @ts-expect-error: a relation of the form
    await form.listbox('Tags');
    // @ts-expect-error: a field of the form
    form.values('Title', 'Titel');
    return form.values('Title', 'EmployerId');
  }
}

// As programs were written for version 1.
class Released extends ModelController {
  override readonly listColumns = ['title'];
  override readonly editable = ['title'];
  override loadForm(form: Form): Promise<object> {
    return Promise.resolve(form.values(String(isOwner)));
  }
  override delete(visit: Visit, model: Model, key: Key): Promise<void> {
    return super.delete(visit, model, key);
  }
}
const controllers: Record<string, ModelController> = { JobPost: new Released(), Tech: new Typed() };
const options: JoineryOptions = { ...base, controllers };
const serverOptions: ServerOptions = { ...opened, readOnly: true };
export const mount: (options: JoineryOptions) => Express = joinery;
export const parameter: Parameters<typeof joinery>[0] = options;
export const readBack: Record<string, ModelController> | undefined = options.controllers;
joinery(options);
joinery({ ...options, title: 'Mine' });
joinery({ ...options, prisma });
joinery({ ...options, prisma: extended });
standalone({ ...serverOptions, prisma });
joinery({ ...base, controllers });
joinery({ ...base, controllers: { JobPost: new Typed(), Tech: new Released() }, rules: { JobPost: [] } });
// eslint-disable-next-line @typescript-eslint/no-explicit-any
joinery({ ...base, prisma: prisma as any, controllers: { Any: new Released() } });
await serve(serverOptions);
export const generic = <P extends PrismaClient>(client: P): Express => joinery({ ...base, prisma: client, controllers: { JobPost: new Released() } });

// By URL, any name will do unless the client's type is given.
const byUrl = { url: process.env.DATABASE_URL, schema: '', authorize: () => true };
await joinery({ ...byUrl, hooks: { beforeCommit: ({ prisma }) => prisma.anything.count() } }).close();
await standalone({ url: byUrl.url, schema: '', policies: { Any: { rows: () => ({ thing: 1 }) } } }).close();
await joineryFetch({ ...byUrl, basePath: '/' }).close();
joinery<PrismaClient>({ ...byUrl, policies, actions, hooks });
// @ts-expect-error: a model, by the type argument
joinery<PrismaClient>({ ...byUrl, hooks: { beforeCommit: ({ prisma }) => prisma.anything.count() } });
const typedUrl = { ...byUrl, url: process.env.DATABASE_URL as DatabaseUrl<PrismaClient> };
joineryFastify({ ...typedUrl, user: () => userOf(''), identify: ({ user }) => user?.email, policies, hooks });
joinery({ ...typedUrl, hooks: { beforeCommit: ({ prisma }) => prisma.jobPost.count() } });
// @ts-expect-error: a field, by the URL's type
joinery({ ...typedUrl, policies: { JobPost: { rows: () => ({ id: 1, di: 1 }) } } });
