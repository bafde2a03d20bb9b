import type { Model } from '../schema/description.js';

export class RecordNotFound extends Error {
  override readonly name = 'RecordNotFound';

  constructor(readonly model: Model) {
    super(`There is no such ${model.name}.`);
  }
}
