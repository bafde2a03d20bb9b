// What other programs do to the file while it is being served.

import { writeFileSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { toDataSource } from '../../src/database/connections/connect.js';
import { onSqlite } from '../support/database.js';
import { served } from '../support/foreign.js';

const TABLES = `CREATE TABLE note (id INTEGER PRIMARY KEY, title TEXT NOT NULL); INSERT INTO note VALUES (1, 'Memo')`;

describe.runIf(onSqlite)('a SQLite file', () => {
  it('is read once its lock is gone, with no long wait in the driver', async () => {
    const app = await served(TABLES);
    await app.listed('/note');
    const { reader } = toDataSource(app.opened).connection;
    expect(await reader.query('PRAGMA busy_timeout', [])).toEqual([{ timeout: 20 }]);

    const other = new Sqlite(app.database.file).exec(`BEGIN EXCLUSIVE; UPDATE note SET title = 'Theirs'`);
    onTestFinished(() => void other.close());
    const queries = vi.spyOn(reader, 'query');
    const listed = app.listed('/note');
    await vi.waitFor(() => expect(queries.mock.settledResults[0]?.type).toBe('rejected'), 10_000);
    other.exec('COMMIT');
    expect(await listed).toEqual(['Theirs']);
  });

  it('fails the health check once it is no database any more', async () => {
    const app = await served(TABLES);
    expect((await app.open('/_health')).status).toBe(200);
    writeFileSync(app.database.file, 'Something else. '.repeat(1000));
    expect((await app.open('/_health')).status).toBe(503);
  });
});
