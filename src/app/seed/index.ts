import type { SqlSyntax } from '../../database/dialects/dialect.js';
import { dialectForProvider } from '../../database/dialects/index.js';
import type { OpenDatabase } from '../../index.js';
import { addLargeSet } from './large.js';
import { areas, type Area } from './samples.js';
import type { Prisma, PrismaClient } from '../../../prisma/generated/client.js';

export interface SeedOptions {
  reset?: boolean;
  /** Also adds the large data set, at this fraction of its full size. */
  large?: number;
  report?: (line: string) => void;
}

/** Adds the sample data in one transaction. An area that has records is skipped, so a second run changes nothing. */
export async function seed({ prisma, schema }: OpenDatabase<PrismaClient>, options: SeedOptions = {}): Promise<void> {
  const { reset, large, report = () => undefined } = options;

  const { syntax } = dialectForProvider(schema.provider);
  await prisma.$transaction(
    async (db) => {
      if (reset) {
        // The history is deleted too: ids restart from 1, so old entries would describe the wrong records.
        const tables = ['JoineryEntry', 'JoineryChange', ...areas.flatMap((area) => area.tables)];
        for (const statement of syntax.truncateTables(tables))
          await db.$executeRawUnsafe(syntax.toPrintable(statement));
        report('Deleted all records');
      }
      if (large) await addLargeSet(db, syntax, report, large);
      for (const area of areas) {
        const isInUse = await hasRecords(db, syntax, area);
        if (!isInUse) await area.fill(db);
        report(`${area.name}: ${isInUse ? 'has records, so no samples were added' : 'added sample records'}`);
      }
    },
    { timeout: 3_600_000, maxWait: 60_000 },
  );
}

async function hasRecords(db: Prisma.TransactionClient, syntax: SqlSyntax, { tables }: Area): Promise<boolean> {
  const anyRow = tables.map((table) => `EXISTS (SELECT 1 FROM "${table}")`).join(' OR ');
  const query = syntax.toPrintable(`SELECT 1 AS found FROM (SELECT 1) one WHERE ${anyRow}`);
  return (await db.$queryRawUnsafe<unknown[]>(query)).length > 0;
}
