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

/** One of Joinery's own tables. No rule, extension or history applies to them. */
export class OwnTable<T extends object> {
  readonly model: Model;
  readonly name: Sql;

  constructor(
    private readonly db: Session,
    which: keyof OwnModels,
  ) {
    if (!db.schema.ownModels) throw new Error("This schema does not have Joinery's own models.");
    this.model = db.schema.ownModels[which];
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

  /** Whether a text holds this one, literally. */
  holds(name: keyof T, text: string): Sql {
    return sql`${this.column(name)} LIKE ${`%${likeLiteral(text)}%`} ESCAPE '!'`;
  }

  isBefore(name: keyof T, moment: Date): Sql {
    return within(this.field(name), undefined, moment);
  }

  async find(where = TRUE, rest: Omit<Selection, 'where'> = {}): Promise<T[]> {
    return (await select(this.db, this.model, this.model.fields, { where, ...rest })).map(plainRow) as T[];
  }

  /** Gives the id that the database chose. */
  async add(row: Omit<T, 'id'>): Promise<number> {
    const { counting } = this.db.dialect.syntax;
    if (counting) await this.addAll([row as T]);
    const [added] = await this.db.query(counting?.last ?? sql`${this.insertion([row])} RETURNING id AS "first"`);
    return Number(added?.first);
  }

  async addAll(rows: T[]): Promise<void> {
    for (const chunk of chunksOf(rows, ROWS_PER_INSERT)) await this.db.execute(this.insertion(chunk));
  }

  async update(where: Sql, values: Partial<T>): Promise<void> {
    await this.db.execute(sql`UPDATE ${this.name} SET ${assignments(this.fieldsOf(values), values)} WHERE ${where}`);
  }

  async delete(where: Sql): Promise<void> {
    await this.db.execute(sql`DELETE FROM ${this.name} WHERE ${where}`);
  }

  private insertion(rows: object[]): Sql {
    const fields = this.fieldsOf(rows[0] ?? {});
    return sql`INSERT INTO ${this.name} (${columnNames(fields)}) VALUES ${tuples(fields, rows as Row[])}`;
  }

  private fieldsOf(values: object): Field[] {
    return Object.keys(values).map((name) => this.field(name as keyof T));
  }
}
