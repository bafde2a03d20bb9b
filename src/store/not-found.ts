import type { Model } from '../model/schema/description.js';

export class RecordNotFound extends Error {
  override readonly name = 'RecordNotFound';

  constructor(readonly model: Model) {
    super(`There is no such ${model.name}.`);
  }
}

/** A client extension keeps back rows that SQL finds, so whatever lists them all would be short. */
export class RowsWithheld extends Error {
  override readonly name = 'RowsWithheld';

  constructor(readonly model: Model) {
    super(`A Prisma client extension withholds rows of ${model.name}.`);
  }
}
