import type { Model } from '../model/schema/description.js';

export class RecordNotFound extends Error {
  override readonly name = 'RecordNotFound';

  constructor(readonly model: Model) {
    super(`There is no such ${model.name}.`);
  }
}

/** A Prisma client extension filters out rows that SQL finds, so a complete list of the model cannot be made. */
export class RowsWithheld extends Error {
  override readonly name = 'RowsWithheld';

  constructor(readonly model: Model) {
    super(`A Prisma client extension withholds rows of ${model.name}.`);
  }
}
