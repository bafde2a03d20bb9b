// The large data set, for benchmarks. The database generates the rows, because sending a million would take minutes.

import type { Prisma } from '../../../prisma/generated/client.js';
import type { SqlSyntax } from '../../database/dialects/dialect.js';
import { raw } from '../../database/dialects/sql.js';

type Db = Prisma.TransactionClient;

const POSTS_PER_STEP = 10_000;

/**
 * At scale 1: 100,000 posts, 50,000 tags and about 1,000,000 links. "Post 1" has 1,000 tags, "Post 2" has none, and the
 * others have 10. "Tech 1" works at 200 of 2,000 locations. Ids continue after those already in use.
 */
export async function addLargeSet(db: Db, syntax: SqlSyntax, report: (line: string) => void, scale = 1): Promise<void> {
  if (await db.jobTag.findUnique({ where: { tag: 'Tag 1' } })) {
    report('Large set: already there');
    return;
  }
  const [postCount, tagCount] = [100_000 * scale, 50_000 * scale];
  const run = (sql: string): Promise<number> => db.$executeRawUnsafe(syntax.toDriverText(raw(sql)));
  /** A subquery with one row for each integer `i` from `from` to `to`. */
  const series = (from: number, to: number): string =>
    `(WITH RECURSIVE c(i) AS (SELECT ${from} UNION ALL SELECT i + 1 FROM c WHERE i < ${to}) SELECT i FROM c)`;

  /** Inserts rows labelled "Tag 1", "Tag 2" and so on, and returns the id just before the first of them. */
  async function addRows(
    table: string,
    column: string,
    label: string,
    count: number,
    employerBase?: number,
  ): Promise<number> {
    const columns = employerBase === undefined ? '' : ', "employerId"';
    const values = employerBase === undefined ? '' : `, ${employerBase} + 1 + i % 100`;
    await run(`INSERT INTO "${table}" ("${column}"${columns})
      SELECT concat('${label} ', i)${values} FROM ${series(1, count)} n`);
    const [last] = await db.$queryRawUnsafe<{ id: unknown }[]>(
      syntax.toPrintable(`SELECT max(id) AS id FROM "${table}"`),
    );
    report(`Large set: ${count.toLocaleString('en')} × ${table}`);
    return Number(last?.id) - count;
  }

  const employerBase = await addRows('Employer', 'fullName', 'Employer', 100);
  const tagBase = await addRows('JobTag', 'tag', 'Tag', tagCount);
  const postBase = await addRows('JobPost', 'title', 'Post', postCount, employerBase);
  await run(`INSERT INTO "_JobPostToJobTag" ("A", "B")
    SELECT ${postBase} + 1, ${tagBase} + i FROM ${series(1, 1000)} n`);
  for (let done = 0; done < postCount; done += POSTS_PER_STEP) {
    const upTo = Math.min(done + POSTS_PER_STEP, postCount);
    await run(`INSERT INTO "_JobPostToJobTag" ("A", "B")
      SELECT ${postBase} + p.i, ${tagBase} + 1 + (p.i * 7919 + k.i * 4999) % ${tagCount}
      FROM ${series(Math.max(done + 1, 3), upTo)} p CROSS JOIN ${series(1, 10)} k`);
    report(`Large set: tagged ${Math.round((100 * upTo) / postCount)}% of the posts`);
  }

  const techBase = await addRows('Tech', 'techName', 'Tech', 100);
  const locationBase = await addRows('Location', 'name', 'Location', Math.max(2000 * scale, 400));
  const jobBase = await addRows('Job', 'title', 'Job', 5);
  await run(`INSERT INTO "TechsLocations" ("techId", "locationId", "jobId", "ext")
    SELECT ${techBase} + 1, ${locationBase} + i, ${jobBase} + 1 + i % 5, concat(1000 + i) FROM ${series(1, 200)} n`);
  for (const statement of syntax.analyzeStatements) await run(statement);
}
