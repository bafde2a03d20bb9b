import { likeLiteral, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import type { Row } from '../../model/fields/keys.js';
import { plainRow } from '../../model/fields/stored.js';
import type { Field, Model, OwnModels } from '../../model/schema/description.js';
import { chunksOf } from '../../util/collections.js';
import type { Session } from '../session.js';
import { assignments, column, columnNames, equals, tuples, within } from '../sql/fragments.js';
import type { Selection } from '../sql/order.js';
import { select } from '../sql/select.js';

const ROWS_PER_INSERT = 500;

/** Typed access to one of Joinery's own tables (accounts, history). No policy, extension or history applies here. */
export class OwnTable<T extends object> {
  readonly model: Model;
  readonly name: Sql;

  constructor(
    private readonly db: Session,
    kind: keyof OwnModels,
  ) {
    if (!db.schema.ownModels) throw new Error("This schema does not have Joinery's own models.");
    this.model = db.schema.ownModels[kind];
    this.name = db.table(this.model);
  }

  field(name: keyof T): Field {
    const field = this.model.fields.find((candidate) => candidate.name === name);
    if (!field) throw new Error(`${this.model.name} lacks the field ${String(name)}.`);
    return field;
  }

  column(name: keyof T): Sql {
    return column(this.field(name));
  }

  is(values: Partial<T>): Sql {
    return equals(this.fieldsOf(values), values);
  }

  /** The text is matched literally: `%` and `_` are not wildcards. */
  whereContains(name: keyof T, text: string): Sql {
    return sql`${this.column(name)} LIKE ${`%${likeLiteral(text)}%`} ESCAPE '!'`;
  }

  whereBefore(name: keyof T, moment: Date): Sql {
    return within(this.field(name), undefined, moment);
  }

  async find(where = TRUE, options: Omit<Selection, 'where'> = {}): Promise<T[]> {
    return (await select(this.db, this.model, this.model.fields, { where, ...options })).map(plainRow) as T[];
  }

  /** Returns the id that the database chose. */
  async add(row: Omit<T, 'id'>): Promise<number> {
    const { counting } = this.db.dialect.syntax;
    if (counting) await this.addAll([row as T]);
    const [result] = await this.db.query(counting?.last ?? sql`${this.insertStatement([row])} RETURNING id AS "first"`);
    return Number(result?.first);
  }

  async addAll(rows: T[]): Promise<void> {
    for (const chunk of chunksOf(rows, ROWS_PER_INSERT)) await this.db.execute(this.insertStatement(chunk));
  }

  async update(where: Sql, values: Partial<T>): Promise<void> {
    await this.db.execute(sql`UPDATE ${this.name} SET ${assignments(this.fieldsOf(values), values)} WHERE ${where}`);
  }

  async delete(where: Sql): Promise<void> {
    await this.db.execute(sql`DELETE FROM ${this.name} WHERE ${where}`);
  }

  private insertStatement(rows: object[]): Sql {
    const fields = this.fieldsOf(rows[0] ?? {});
    return sql`INSERT INTO ${this.name} (${columnNames(fields)}) VALUES ${tuples(fields, rows as Row[])}`;
  }

  private fieldsOf(values: object): Field[] {
    return Object.keys(values).map((name) => this.field(name as keyof T));
  }
}
