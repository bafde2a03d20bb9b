// The large data set. It is made by the database itself, as a million rows would take minutes to send.

import type { Prisma } from '../../../prisma/generated/client.js';
import type { SqlSyntax } from '../../database/dialects/dialect.js';
import { raw } from '../../database/dialects/sql.js';

type Db = Prisma.TransactionClient;

const POSTS_PER_STEP = 10_000;

/**
 * At scale 1: 100,000 posts, 50,000 tags and about 1,000,000 links. "Post 1" has 1,000 tags, "Post 2" none and every
 * other 10. "Tech 1" works at 200 of 2,000 locations. Ids continue after those already in use.
 */
export async function addLargeSet(db: Db, syntax: SqlSyntax, report: (line: string) => void, scale = 1): Promise<void> {
  if (await db.jobTag.findUnique({ where: { tag: 'Tag 1' } })) {
    report('Large set: already there');
    return;
  }
  const [posts, tags] = [100_000 * scale, 50_000 * scale];
  const run = (sql: string): Promise<number> => db.$executeRawUnsafe(syntax.textOf(raw(sql)));
  const numbers = (from: number, to: number): string =>
    `(WITH RECURSIVE c(i) AS (SELECT ${from} UNION ALL SELECT i + 1 FROM c WHERE i < ${to}) SELECT i FROM c)`;

  /** Gives the id that comes before the first new one. */
  async function addNamed(
    table: string,
    column: string,
    label: string,
    count: number,
    employer?: number,
  ): Promise<number> {
    const [columns, values] = employer === undefined ? ['', ''] : [', "employerId"', `, ${employer} + 1 + i % 100`];
    await run(
      `INSERT INTO "${table}" ("${column}"${columns}) SELECT concat('${label} ', i)${values} FROM ${numbers(1, count)} n`,
    );
    const [last] = await db.$queryRawUnsafe<{ id: unknown }[]>(syntax.printed(`SELECT max(id) AS id FROM "${table}"`));
    report(`Large set: ${count.toLocaleString('en')} × ${table}`);
    return Number(last?.id) - count;
  }

  const employer = await addNamed('Employer', 'fullName', 'Employer', 100);
  const tag = await addNamed('JobTag', 'tag', 'Tag', tags);
  const post = await addNamed('JobPost', 'title', 'Post', posts, employer);
  await run(`INSERT INTO "_JobPostToJobTag" ("A", "B") SELECT ${post} + 1, ${tag} + i FROM ${numbers(1, 1000)} n`);
  for (let done = 0; done < posts; done += POSTS_PER_STEP) {
    const upTo = Math.min(done + POSTS_PER_STEP, posts);
    await run(`INSERT INTO "_JobPostToJobTag" ("A", "B")
      SELECT ${post} + p.i, ${tag} + 1 + (p.i * 7919 + k.i * 4999) % ${tags}
      FROM ${numbers(Math.max(done + 1, 3), upTo)} p CROSS JOIN ${numbers(1, 10)} k`);
    report(`Large set: tagged ${Math.round((100 * upTo) / posts)}% of the posts`);
  }

  const tech = await addNamed('Tech', 'techName', 'Tech', 100);
  const location = await addNamed('Location', 'name', 'Location', Math.max(2000 * scale, 400));
  const job = await addNamed('Job', 'title', 'Job', 5);
  await run(`INSERT INTO "TechsLocations" ("techId", "locationId", "jobId", "ext")
    SELECT ${tech} + 1, ${location} + i, ${job} + 1 + i % 5, concat(1000 + i) FROM ${numbers(1, 200)} n`);
  for (const statement of syntax.analysing) await run(statement);
}
