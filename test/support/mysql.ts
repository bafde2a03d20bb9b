// A database on MariaDB or MySQL that takes the tests' SQL, which is written in what SQLite and PostgreSQL have in common.
// Only words in capitals are translated, so a test of MySQL's own types writes those in small letters.

import { randomUUID } from 'node:crypto';
import mariadb from 'mariadb';
import { toPoolConfig } from '../../src/database/dialects/mysql/url-parameters.js';

/** Joinery's own connections have none of these. */
const SETTINGS = `SET time_zone = '+00:00',
  /*M! max_recursive_iterations */ /*!80000 cte_max_recursion_depth */ = 1000000000,
  sql_mode = 'ANSI_QUOTES,PIPES_AS_CONCAT,NO_BACKSLASH_ESCAPES,STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO'`;

export function connectionTo(url) {
  return mariadb.createConnection({
    ...toPoolConfig({ url }),
    initSql: SETTINGS,
    multipleStatements: true,
    dateStrings: true,
    bigIntAsNumber: true,
    autoJsonMap: false,
  });
}

async function using(url, sql) {
  const connection = await connectionTo(url);
  return connection.query(sql).finally(() => connection.end());
}

export async function createMysql(serverUrl, settings) {
  const name = `joinery_${randomUUID().replaceAll('-', '')}`;
  const url = Object.assign(new URL(serverUrl), { pathname: name }).href;
  const keys = new Map();
  const send = (sql) => using(url, translated(sql, keys));
  await using(serverUrl, `CREATE DATABASE ${name} ${settings}`);
  const query = async (sql) => [...(await send(sql))];
  return {
    url,
    query,
    // The driver gives a list of results only for several statements.
    queryEach: async (queries) => (await send(['SELECT 1', ...queries, 'SELECT 1'].join(';'))).slice(1, -1),
    run: async (sql) => void (await send(sql)),
    tables: async () =>
      (await query(`SHOW FULL TABLES WHERE table_type = 'BASE TABLE'`)).map((row) => Object.values(row)[0]).sort(),
    drop: async () => void (await using(serverUrl, `SET foreign_key_checks = 0; DROP DATABASE ${name}`)),
  };
}

const NAME = String.raw`"[^"]+"|\w+`;
const UP_TO_COMMA = String.raw`(?:[^,;()]|\((?:[^()]|\([^()]*\))*\))*`;
const KEY = String.raw`REFERENCES (?:${NAME}) ?\([^)]*\)(?: ON \w+ (?:SET |NO )?\w+)*`;
/** MySQL 8 reads a foreign key beside its column, and then ignores it. */
const INLINE_KEY = new RegExp(
  String.raw`([(,]\s*|ADD (?:COLUMN )?)(?!FOREIGN|CONSTRAINT|ADD|COLUMN)(${NAME}) (${UP_TO_COMMA}?) (${KEY})(${UP_TO_COMMA})`,
  'g',
);

/** `keys` remembers the primary key of each table, which a foreign key must name here. */
function translated(script, keys) {
  return script
    .replace(new RegExp(String.raw`CREATE TABLE (${NAME}) \(([^;]*)`, 'g'), (whole, table, body) => {
      const [, own, listed] =
        new RegExp(String.raw`(?:^|,)\s*(${NAME}) [^,]*PRIMARY KEY(?! \()|PRIMARY KEY \((.*?)\)`).exec(body) ?? [];
      keys.set(table, own ?? listed);
      return whole.includes('`') ? whole : `CREATE TABLE ${table} (${withOwnTypes(body)}`;
    })
    .replace(
      new RegExp(String.raw`REFERENCES (${NAME})(?![\w"]| ?\()`, 'g'),
      (_, table) => `REFERENCES ${table} (${keys.get(table) ?? 'id'})`,
    )
    .replace(
      INLINE_KEY,
      (_, before, column, type, key, more) =>
        `${before}${column} ${type}${more}, ${before.includes('ADD') ? 'ADD ' : ''}FOREIGN KEY (${column}) ${key}`,
    )
    .replace(/ CONSTRAINT \w+ CHECK/g, (check, at, whole) =>
      /ADD COLUMN [^;]*$/.test(whole.slice(0, at)) ? `, ADD${check}` : check,
    )
    .replaceAll(' AS TEXT)', ' AS CHAR)')
    .replaceAll(' AS INTEGER)', ' AS SIGNED)')
    .replace(/;(\s*;)+/g, ';');
}

/** A TEXT cannot be part of a key here, and a TIMESTAMP is what others call one with a time zone. */
function withOwnTypes(body) {
  const keyed = [...body.matchAll(/(?:KEY|UNIQUE) \((.*?)\)/g)].flatMap(([, list]) => list.split(/, ?/));
  return body
    .replace(new RegExp(String.raw`(${NAME}) TEXT\b(?=([^,]*))`, 'g'), (_, column, rest) => {
      const isKeyed = keyed.includes(column) || /PRIMARY KEY|UNIQUE|REFERENCES|DEFAULT/.test(rest);
      return `${column} ${isKeyed ? 'varchar(191)' : 'longtext'}`;
    })
    .replace(/(\bTIMESTAMP\b[^,]*CURRENT_TIMESTAMP)/g, '$1(6)')
    .replace(/\bTIMESTAMP\b/g, 'datetime(6)');
}
